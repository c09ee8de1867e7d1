"""Choosing the column that counts the measured boxes, and not their contents or their pallets."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.box_numbers import numbers_each_box_once, numbers_in
from loadplan.formats.packing_list.cells.sheet import Row, is_blank, looks_numeric, text_of
from loadplan.formats.packing_list.columns.column import Candidates, Column, Columns, best_of
from loadplan.formats.packing_list.columns.packaging import names_cartons
from loadplan.formats.packing_list.languages.label_parser import CARTONS, PALLETS
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.table.header_roles import (
    COUNTS_BOXES,
    SIZE_FIELDS,
    Role,
    may_count_one_carton,
    names_stock,
)
from loadplan.model.document import quote

_COUNT_OF_CARTONS = ("quantity", "per", "cartons")
_SAME_IN_PLURAL = re.compile(LANGUAGES.pattern("same_in_plural"), re.IGNORECASE)
_REMEDIES = (
    Remedy("column", field="quantity", purpose="to name the count of boxes"),
    Remedy("column", "", "quantity", "to take each line as one box"),
)


def choose_quantity(
    candidates: Candidates, named: Columns, body: Sequence[Row], log: ReadingLog
) -> None:
    """Narrows `candidates` to the columns that count and weigh the boxes that were measured.

    Box numbers stand in for a count where they can. Where the count is in doubt, a fault is logged.
    """

    def refuse(column: Column, reason: str, *remedies: Remedy) -> None:
        log.header_fault(column.label, reason, *remedies, *_REMEDIES)

    numbers, multipliers = candidates.pop("box_numbers", []), candidates.pop("boxes_per_piece", [])
    sizes = [
        size for field in SIZE_FIELDS if (size := named.get(field) or best_of(candidates[field]))
    ]
    is_of_pallets = any(size.words.has("pallet") for size in sizes)
    is_of_cartons = any(size.words.has("carton") for size in sizes)
    unmeasured = CARTONS if is_of_pallets else PALLETS if is_of_cartons else ()
    counts = candidates["quantity"]
    counts = [column for column in counts if column.sample(body)] or counts
    counts = [column for column in counts if not names_stock(column.header)] or counts
    # As the only count, "Menge / Cartons" is in two languages.
    counts = counts or [
        each for each in candidates["pieces_per_box"] if each.words.meanings == _COUNT_OF_CARTONS
    ]
    candidates["quantity"] = _without(unmeasured, counts)
    candidates["weight"] = _without(unmeasured, candidates["weight"])
    if any(map(_has_vague_packages, candidates["pieces_per_box"])):
        # Beside 每箱件数, which is what a carton holds, 件数 counts pieces too.
        candidates["quantity"] = [
            replace(each, role=Role("quantity", (1,))) if _has_vague_packages(each) else each
            for each in candidates["quantity"]
        ]
    count = best_of(candidates["quantity"])
    is_of_others = count is not None and _counts_others(count, sizes)
    may_be_pieces = count is not None and (0,) <= count.rank < COUNTS_BOXES
    if "quantity" in named or not may_be_pieces:
        candidates["pieces_per_box"] = []
    if named.keys() & {"quantity", "pieces_per_box"}:
        return
    if count and not may_be_pieces and not is_of_others:
        if len(counts) > 1 and _may_be_numbers(count, body):
            refuse(count, "may count boxes or number them")
        return
    lines = [row for row in body if any(looks_numeric(row.at(size.index)) for size in sizes)]
    own = [column for column in numbers if column.words.has(*PALLETS) == is_of_pallets]
    holds_contents = is_of_others or not count or count.words.has("pieces")
    is_divided = bool(candidates["pieces_per_box"])
    if len(own) == 1:
        cells = [cell for row in lines if not is_blank(cell := own[0].numbering(row))]
        has_ends = own[0].run or _has_runs(own[0], lines)
        is_evident = has_ends or (holds_contents and not is_divided)
        if is_evident and numbers_each_box_once(cells):
            candidates["quantity"] = [replace(own[0], numbers_boxes=True)]
            candidates["pieces_per_box"] = []
            return

    is_several = count is not None and _is_above_one(count, lines)
    doubts = [
        column
        for column in (numbers if holds_contents else own)
        if column.sample(lines) and (is_several or column.run or _has_runs(column, lines))
    ]
    if count and is_of_others:
        refuse(count, f"counts other things than {sizes[0].label} measures")
    elif several := [column for column in multipliers if _is_above_one(column, lines)]:
        refuse(several[0], "gives a piece several boxes, which no column counts")
    elif doubts and not is_divided:
        refuse(
            doubts[0],
            f"numbers boxes, which no column plainly counts{_numbering_flaw(doubts[0], lines)}",
            doubts[0].read_as("box_numbers", "to count their numbers"),
        )


def keep_only_pieces_per_box(candidates: Candidates) -> None:
    """Drops an item master's counts. There, a "Carton qty" is what one carton holds."""
    packs = [each for each in candidates["quantity"] if may_count_one_carton(each.words)]
    candidates["pieces_per_box"] = candidates["pieces_per_box"] or packs
    for field in ("quantity", "box_numbers", "boxes_per_piece"):
        candidates[field] = []


def has_pieces_in_boxes(columns: Sequence[Column]) -> bool:
    """Whether the list tells pieces from boxes, so that a column may speak of either."""
    roles = [column.role for column in columns if column.role]
    counted = {role.rank >= COUNTS_BOXES for role in roles if role.field == "quantity"}
    return len(counted) > 1 or any(role.field == "pieces_per_box" for role in roles)


def _has_vague_packages(column: Column) -> bool:
    return column.words.is_vague and column.words.has("cartons")


def _may_be_numbers(count: Column, body: Sequence[Row]) -> bool:
    """Whether counts under a bare "Pallet" or "Box" may be its numbers, as 1, 1, 2 may."""
    if count.rank != COUNTS_BOXES or _SAME_IN_PLURAL.search(count.header):
        return False
    numbers = [run.start for run in map(numbers_in, count.sample(body)) if run]
    rises = all(after - before in (0, 1) for before, after in pairwise(numbers))
    return rises and numbers[:1] == [1] and numbers[-1] > 1


def _counts_others(count: Column, sizes: Sequence[Column]) -> bool:
    """Whether the column counts cartons where pallets are measured, or the reverse."""
    kinds = {
        (column.words.has(*PALLETS), names_cartons(column.header)) for column in (count, *sizes[:1])
    }
    return kinds == {(True, False), (False, True)}


def _without(meanings: tuple[str, ...], columns: list[Column]) -> list[Column]:
    """Keeps the columns whose headers have none of these meanings, or all if none is left."""
    return [column for column in columns if not column.words.has(*meanings)] or columns


def _numbering_flaw(column: Column, lines: Sequence[Row]) -> str:
    """Words the end of a message, naming the first row whose box numbers cannot be counted."""
    before = range(0)
    for row in lines:
        if is_blank(cell := column.numbering(row)):
            continue
        run = numbers_in(cell)
        if not run or (run.start < before.stop and before.start < run.stop):
            flaw = "repeats a number" if run else "is no rising run of numbers"
            return f", and {quote(cell)} in row {row.number} {flaw}"
        before = run
    return ""


def _has_runs(column: Column, lines: Sequence[Row]) -> bool:
    return any(len(numbers_in(column.numbering(row))) > 1 for row in lines)


def _is_above_one(column: Column, lines: Sequence[Row]) -> bool:
    return any(text_of(row.at(column.index)) not in ("", "0", "1") for row in lines)
