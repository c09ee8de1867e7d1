"""Forwards to `periodic`, for `worker/runner.py` alone."""

from loadplan.jobs.periodic import run_periodically as repeating

__all__ = ["repeating"]
