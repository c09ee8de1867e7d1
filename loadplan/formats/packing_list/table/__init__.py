"""Stage 2: finding the sheet or separator, and the header rows, of the table of cargo."""
