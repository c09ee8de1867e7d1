"""The servers, faults, orders and checks that tests and benchmarks share. It is not installed."""
