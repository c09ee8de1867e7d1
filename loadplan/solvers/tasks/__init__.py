"""Cuts a job into tasks and runs them. This is the only way into the solvers."""
