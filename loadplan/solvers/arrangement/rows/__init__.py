"""Loads pallets as a driver does: from the front wall, row against row.

A layout is a sequence of pieces, each of which starts a row, joins one, or goes on top of the last.
`stacks.py` turns that into places, `cost.py` rates them, and `annealing.py` changes the sequence.
"""
