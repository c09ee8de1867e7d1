"""The block search: a beam search that places blocks of boxes into maximal free spaces.

Its kernels hold lengths as floats. These are whole numbers far below 2**53, so they stay exact.
"""
