"""What a reader is told of a plan. The page, the print, the workbook and the terminal show it."""
