"""The embedded stack: a broker, the API, workers and Flower as child processes."""
