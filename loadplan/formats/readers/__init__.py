"""Text formats that hold a whole request, text encodings, and options given as text."""
