"""Cells that hold the numbers written on boxes, as in 1-10, 11-30 and 31."""

import re
from collections.abc import Sequence
from itertools import pairwise

from loadplan.formats.packing_list.cells.sheet import Cell, is_blank, text_of
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES, LETTER

_PREFIX = rf"(?:(?:{LETTER}|[#/.]){{1,6}}[ -]?)?"
_TO = rf"(?:-+|[~÷\u2013\u2014]|{LANGUAGES.word_pattern('range')})"
_NUMBERS = re.compile(rf"({_PREFIX})(\d{{1,7}})#?(?: ?{_TO} ?\1?(\d{{1,7}})#?)?")


def joined_range(first: Cell, last: Cell) -> Cell:
    """Joins a "from" and a "to" cell into a range. For one box, the second is often empty."""
    return first if is_blank(last) else f"{text_of(first)}-{text_of(last)}"


def numbers_in(cell: Cell) -> range:
    """Returns the box numbers in a cell, or an empty range if it holds anything else."""
    match = _match(cell)
    return range(int(match[2]), int(match[3] or match[2]) + 1) if match else range(0)


def are_consecutive(runs: Sequence[range]) -> bool:
    """Whether each range starts where the one before it ends. A lone one must start at 1."""
    is_telling = len(runs) > 1 or (bool(runs) and runs[0].start == 1)
    return is_telling and all(before.stop == after.start for before, after in pairwise(runs))


def numbers_each_box_once(cells: Sequence[Cell]) -> bool:
    """Whether the cells give every box one number, so that they can be counted.

    "1-3, 2-3, 3-3" do not, and nor does a column of only the first numbers, as "1, 11, 31".
    """
    runs = sorted(map(numbers_in, cells), key=lambda run: run.start)
    if not all(runs):
        return False
    if any(match and match[3] for match in map(_match, cells)):
        return all(before.stop <= after.start for before, after in pairwise(runs))
    return len(runs) > 1 and are_consecutive(runs)


def _match(cell: Cell) -> re.Match[str] | None:
    return _NUMBERS.fullmatch(fold(text_of(cell)))
