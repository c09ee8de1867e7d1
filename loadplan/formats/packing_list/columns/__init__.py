"""Stage 3: deciding which column holds which field."""
