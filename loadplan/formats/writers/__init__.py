"""A plan as a spreadsheet: CSV and XLSX."""
