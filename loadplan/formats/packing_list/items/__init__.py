"""Stage 6: checking the lines against the list's own totals, and making items of them."""
