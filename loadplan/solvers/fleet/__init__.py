"""The block search across containers: what to book, and how to load each one."""
