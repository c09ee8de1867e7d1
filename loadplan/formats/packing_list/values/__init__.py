"""Stage 5: reading each line's sizes, weights, counts and rules, with their units."""
