"""Counting boxes by their numbers, as in 1-10, 11-30, 31."""

import re
from collections.abc import Sequence
from itertools import pairwise

from loadplan.formats.table.sheet import Cell, text_of
from loadplan.formats.table.wording import fold

_MARK = r"(?:[a-z#/.]{1,6}[ -]?)?"
_NUMBERS = re.compile(
    rf"({_MARK})(\d{{1,7}})#?(?: ?(?:-+|[~\u2013\u2014]|to|bis|al?) ?\1?(\d{{1,7}})#?)?"
)


def numbers_in(cell: Cell) -> range:
    """Empty if the cell holds neither a box's number nor a run of them."""
    match = _NUMBERS.fullmatch(fold(text_of(cell)))
    return range(int(match[2]), int(match[3] or match[2]) + 1) if match else range(0)


def numbers_each_box_once(cells: Sequence[Cell]) -> bool:
    """Not so for "1-3, 2-3, 3-3", nor for a column of only the first numbers, as "1, 11, 31"."""
    runs = sorted(map(numbers_in, cells), key=lambda run: run.start)
    if not all(runs):
        return False
    if any(len(run) > 1 for run in runs):
        return all(before.stop <= after.start for before, after in pairwise(runs))
    return len(runs) > 1 and all(before.stop == after.start for before, after in pairwise(runs))
