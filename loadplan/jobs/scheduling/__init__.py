"""Decides which task runs next, which worker holds it, and how long it may take."""
