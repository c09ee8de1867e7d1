"""Plans from a start: keeps its boxes where they are, and loads the rest around them."""
