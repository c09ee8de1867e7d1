"""Reading cargo files and writing plans.

`reading` and `writing` are the entry points. They choose among `readers`, `packing_list`,
`writers` and `html` by a file's content or extension.
"""
