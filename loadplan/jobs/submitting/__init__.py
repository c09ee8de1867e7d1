"""Accepts new jobs and batches, once each and within their owner's limits."""
