"""Forwards to `completion`, for `worker/runner.py` alone."""

from loadplan.jobs.completion import fail_attempt, finish_cut, finish_task

__all__ = ["fail_attempt", "finish_cut", "finish_task"]
