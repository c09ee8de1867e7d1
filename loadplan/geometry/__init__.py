"""Cuboids, and which of them touch. Nothing here knows a loading rule."""
