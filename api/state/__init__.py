"""The objects that live as long as an API process, and that all its requests share."""
