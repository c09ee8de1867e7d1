"""Packing lists: from a spreadsheet's cells to the items of a request.

The stages are `cells`, `table`, `columns`, `rows`, `values` and `items`. Each imports only earlier
ones, and takes its words from `languages`. `pipeline` runs them on a table that has been found.
"""
