"""Forwards to `retry`, for `worker/runner.py` alone."""

from .retry import patiently

__all__ = ["patiently"]
