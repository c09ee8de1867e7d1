"""The words of each language, in a TOML file each, and the parser that looks them up."""
