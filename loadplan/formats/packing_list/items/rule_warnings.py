"""Warnings of rules that a list speaks of, but that are not applied or may be misread."""

import re
import unicodedata
from functools import cache

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.sheet import looks_numeric, text_of
from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.columns.loose_column import mentions_loose
from loadplan.formats.packing_list.columns.rule_headers import rule_header
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.label_parser import parse_label
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.table.header_roles import RULE_WORDS
from loadplan.formats.packing_list.table.planner_headers import heads_stack_classes
from loadplan.formats.packing_list.values.cargo import CargoTable

# A description needs the very phrase, since an "Upright freezer" or a "Stacking chair" is no rule.
_RULE_IN_TEXT = re.compile(LANGUAGES.pattern("rule_in_text"))
_LONGEST_TEXT = 2000
_MOST_USUAL_LAYERS = 30
_GIVE_IT_A_COLUMN = "is not applied; give it a column"


def speaks_of_a_rule(column: Column) -> bool:
    """Whether a column's header has a word of a rule or of a limit."""
    words = column.words
    is_of_layers = words.has("layers") and not words.has("per")  # Unlike "Cases per layer".
    is_ban = words.has("negation") and not mentions_loose(column.header)  # That needs pallets.
    return is_of_layers or is_ban or words.has(*RULE_WORDS, "rotation", "floor", "limit")


def warn_of_rules(cargo: CargoTable) -> None:
    """Warns of rules that are only implied, and of those in unused columns, texts and notes."""
    log = cargo.log
    _warn_of_implied_rules(cargo)
    for column in cargo.unused:
        if not speaks_of_a_rule(column):
            _warn_of_cells(column, cargo)
        elif not heads_stack_classes(column.header):  # It has a warning of its own.
            message = f"Column {column.label} is not applied"
            log.warn("rule_ignored", message, *_remedies(column, cargo))
    described = (line for line in cargo.lines if not line.rules and "description" in line.names)
    has_phrase = cache(_has_rule_phrase)
    rows = [line.row for line in described if has_phrase(line.names["description"])]
    rows += [
        row for row in cargo.body.notes if any(_states_a_rule(text_of(cell)) for cell in row.filled)
    ]
    for row in rows:
        log.warn("rule_ignored", f"a rule in its text {_GIVE_IT_A_COLUMN}", row=row.number)


def _warn_of_implied_rules(cargo: CargoTable) -> None:
    for field, column in cargo.columns.items():
        if column.is_named:
            continue
        for line in cargo.lines if column.says_only_fragile else ():
            if "stackable" in line.rules:
                message = f"fragile by column {column.label}, so nothing is put on top"
                remedies = (
                    Remedy("column", "", field, "if fragile means that boxes may still go on top"),
                    column.read_as(field, "if fragile means that nothing goes on top"),
                )
                cargo.log.warn("rule_assumed", message, *remedies, row=line.row.number)
        may_weigh = field == "max_stack" and not column.words.has("layers")
        counts = (line.counts.get(field, 0) for line in cargo.lines)
        if may_weigh and max(counts, default=0) > _MOST_USUAL_LAYERS:
            message = f"Column {column.label} is taken to count boxes"
            remedy = column.read_as("max_load_on_top", "if it is a weight")
            cargo.log.warn("rule_assumed", message, remedy)


def _remedies(column: Column, cargo: CargoTable) -> list[Remedy]:
    """Offers ways to apply an unused column, unless that would displace one that is used."""
    words, used = column.words, cargo.columns.keys()
    header = rule_header(column.header) if column.says_only_fragile and column.role else None
    if header and header.is_sure and used.isdisjoint(("stackable", "unstackable")):
        return [column.read_as(header.field, "to put nothing on what is fragile")]
    is_measure = words.length_unit or words.weight_unit or words.has("per")
    if words.has("layers", "max_stack") and not is_measure and "max_stack" not in used:
        return [column.read_as("max_stack", "if it is the most boxes in a stack")]
    return []


def _warn_of_cells(column: Column, cargo: CargoTable) -> None:
    """Warns of rules in a column's cells: of a rule's word in remarks, else only of a phrase."""
    cells = {line.row.at(column.index) for line in cargo.lines}
    if column.words.has("remark"):
        ruled = {cell for cell in cells if _states_a_rule(text_of(cell))}
    else:
        texts = {cell for cell in cells if cell and not looks_numeric(cell)}
        ruled = {cell for cell in texts if _has_rule_phrase(text_of(cell))}
    for line in cargo.lines if ruled else ():
        if line.row.at(column.index) in ruled:
            message = f"the rule under {column.label} {_GIVE_IT_A_COLUMN}"
            cargo.log.warn("rule_ignored", message, row=line.row.number)


def _has_rule_phrase(text: str) -> bool:
    text = unicodedata.normalize("NFC", text[:_LONGEST_TEXT])
    return any(map(_RULE_IN_TEXT.search, {text.lower(), fold(text)}))


def _states_a_rule(note: str) -> bool:
    return bool(note) and (parse_label(note).has(*RULE_WORDS) or _has_rule_phrase(note))
