"""Changes the state of a stored job: ends, cancels, retries, recovers and deletes it."""
