"""The Redis broker, which only tells workers that a task is ready."""
