"""The commands, in modules by what they need to import."""
