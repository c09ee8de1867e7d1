"""Counting boxes by their numbers, as in 1-10, 11-30, 31, in one column or in two."""

import re
from collections.abc import Sequence
from itertools import pairwise

from loadplan.formats.table.sheet import Cell, is_blank, text_of
from loadplan.formats.table.vocabulary import RUN_ENDS
from loadplan.formats.table.wording import Wording, fold, wording_of, words_in

_MARK = r"(?:[a-z#/.]{1,6}[ -]?)?"
_NUMBERS = re.compile(
    rf"({_MARK})(\d{{1,7}})#?(?: ?(?:-+|[~\u2013\u2014]|to|bis|al?) ?\1?(\d{{1,7}})#?)?"
)
_NUMBERED = {"carton", "cartons", "pallet", "pallets", "box_number"}


def apart_from_ends(header: str) -> Wording:
    return wording_of(" ".join(word for word in words_in(header) if word not in RUN_ENDS))


def may_head_run(header: str) -> bool:
    """As "Ctn No. from", "Carton range" and "Bis" may, and "Serial no. from" may not."""
    words = apart_from_ends(header)
    is_plain = not words.sides and {*words.meanings} <= _NUMBERED | {"number"}
    return is_plain and (words.has(*_NUMBERED) or not words.unknown)


def end_of_run(header: str) -> str | None:
    """Whether a header may be that of the "first" or of the "last" box's number."""
    ends = {RUN_ENDS.get(word) for word in words_in(header)}
    end = next((each for each in ("last", "first") if each in ends), None)
    return end if end and may_head_run(header) else None


def run_of(first: Cell, last: Cell) -> Cell:
    """Two cells as one. The last is often left empty for a single box."""
    return first if is_blank(last) else f"{text_of(first)}-{text_of(last)}"


def numbers_in(cell: Cell) -> range:
    """Empty if the cell holds neither a box's number nor a run of them."""
    match = _match(cell)
    return range(int(match[2]), int(match[3] or match[2]) + 1) if match else range(0)


def follow_on(runs: Sequence[range]) -> bool:
    """Whether each run starts where the one before it ends, as other numbers hardly do."""
    is_telling = len(runs) > 1 or (bool(runs) and runs[0].start == 1)
    return is_telling and all(before.stop == after.start for before, after in pairwise(runs))


def numbers_each_box_once(cells: Sequence[Cell]) -> bool:
    """Not so for "1-3, 2-3, 3-3", nor for a column of only the first numbers, as "1, 11, 31"."""
    runs = sorted(map(numbers_in, cells), key=lambda run: run.start)
    if not all(runs):
        return False
    if any(match and match[3] for match in map(_match, cells)):
        return all(before.stop <= after.start for before, after in pairwise(runs))
    return len(runs) > 1 and follow_on(runs)


def _match(cell: Cell) -> re.Match[str] | None:
    return _NUMBERS.fullmatch(fold(text_of(cell)))
