"""Stage 1: from a file to a grid of cells, and the syntax of the numbers in a cell."""
