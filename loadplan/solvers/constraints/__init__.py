"""The loading rules, one module each. No algorithm states a rule: it asks here.

`item_rules` lists the rules that items carry. `box_by_box` applies them for algorithms that place
one box at a time, and `block_by_block` for the block search.
"""
