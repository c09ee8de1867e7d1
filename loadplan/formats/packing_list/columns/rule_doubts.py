"""Columns of rules that must not be read as their headers seem to say."""

from collections.abc import Sequence

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.sheet import Row, text_of
from loadplan.formats.packing_list.columns.column import Candidates, Column, Columns
from loadplan.formats.packing_list.columns.rule_headers import YES_OR_NO_FIELDS, rule_header
from loadplan.formats.packing_list.columns.rule_wording import asks_another_thing, permission_in
from loadplan.formats.packing_list.languages.vocabulary import answer_in
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.table.planner_headers import heads_stack_classes
from loadplan.model.document import quote

_STACKING = ("stackable", "unstackable", "max_load_on_top", "max_stack")


def drop_implied_rules(candidates: Candidates, named: Columns, body: Sequence[Row]) -> None:
    """Leaves out a "Fragile" column where another one says how the boxes are stacked."""
    found = [column for field in _STACKING for column in candidates[field]]
    is_stated = any(column.sample(body) and not column.says_only_fragile for column in found)
    if is_stated or named.keys() & _STACKING:
        for field in _STACKING:
            candidates[field] = [each for each in candidates[field] if not each.says_only_fragile]


def refuse_doubtful_rules(chosen: Columns, body: Sequence[Row], log: ReadingLog) -> None:
    """Logs a fault for each column of yes and no whose header does not say what a yes means."""
    for field, column in chosen.items():
        if field not in YES_OR_NO_FIELDS or column.is_named or heads_stack_classes(column.header):
            continue
        if (header := rule_header(column.header)) and header.is_sure:
            continue
        texts = dict.fromkeys(text_of(row.at(column.index)) for row in body)
        if answer := next(filter(_is_bare_answer, texts), None):
            log.header_fault(
                column.label,
                f"must say what yes means, got {quote(answer)} below it",
                *_readings(column, field),
                Remedy("column", "", "rotation" if field == "fixed" else field, "to leave it out"),
            )


def _is_bare_answer(text: str) -> bool:
    """Whether a cell needs its header to be understood, as "yes" does and "forbidden" does not."""
    return answer_in(text) is not None and permission_in(text) is None


def _readings(column: Column, field: str) -> tuple[Remedy, ...]:
    """Offers a remedy for each thing that a yes may mean."""
    if asks_another_thing(column.header):
        return ()
    if field in ("stackable", "unstackable"):
        return (
            column.read_as("unstackable", "if yes means that nothing goes on top"),
            column.read_as("stackable", "if yes means that boxes may go on top"),
        )
    if field == "floor_only":
        return (
            column.read_as(field, "if yes means that it must stand on the floor"),
            column.read_as_opposite(field, "if yes means that it may stand on other boxes"),
        )
    upright = column.read_as("upright", "if yes means this side up")
    if field in ("upright", "tiltable"):
        return upright, column.read_as("tiltable", "if yes means that it may be tilted")
    return (
        column.read_as_opposite("rotation", "if yes means that it must not be turned"),
        column.read_as("rotation", "if yes means that it may be turned any way"),
        upright,
    )
