"""Which containers to book, and which boxes each of them gets."""
