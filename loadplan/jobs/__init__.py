"""Keeps jobs in the database and publishes their tasks. No other package runs SQL."""
