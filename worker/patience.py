"""Forwards to `retry`, for `worker/runner.py` alone."""

from .retry import retry_during_outage as patiently

__all__ = ["patiently"]
