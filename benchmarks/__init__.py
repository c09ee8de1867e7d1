"""One module for each table in docs/benchmarks.md. Run one as `python -m benchmarks.NAME`."""
