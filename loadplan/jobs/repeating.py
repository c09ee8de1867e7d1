"""Forwards to `periodic`, for `worker/runner.py` alone."""

from loadplan.jobs.periodic import repeating

__all__ = ["repeating"]
