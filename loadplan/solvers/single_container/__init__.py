"""Algorithms that place boxes in one container."""
