"""Reads what is typed, pasted and dropped into a form, by the rules for packing lists."""
