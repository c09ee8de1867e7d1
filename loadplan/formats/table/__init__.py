"""Packing lists: from a sheet's cells to the items of a request."""
