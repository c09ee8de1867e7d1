"""The block search: a beam search that places blocks of boxes into maximal free spaces.

It follows Araya and Riff (2014) and Araya, Guerrero and Núñez (2017). `search` is the way in.
`block_generation` and `block_list` prepare the blocks, `beam` explores, `block_choice` picks each
block, and `load` places it.

Its kernels hold lengths as floats. These are whole numbers far below 2**53, so they stay exact.
"""
