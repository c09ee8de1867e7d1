"""Puts boxes onto pallets, and the pallets into containers.

`search` is the way in. It tries `policies`, which set the `limits` of a pallet. `building` makes
pallets within those, of `one_line` or by `mixing`, and `spare_payload` adds lighter ones.
"""
