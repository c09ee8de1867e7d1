"""Stores what workers find, and reads the state and the plans of jobs and batches."""
