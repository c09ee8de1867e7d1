"""Databases in which each release stored jobs, batches and uploads under keys."""
