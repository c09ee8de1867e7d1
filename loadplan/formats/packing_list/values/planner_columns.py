"""Which of the unused columns hold a planner's rules, and what is assumed of those that do.

A supplier's column must never get a list refused. So one that the user has not named is read only
if every line's cell suits its field, and is otherwise left with a warning.
"""

import re
from collections.abc import Mapping, Sequence

from loadplan.errors import Remedy
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.cells.number_parser import UnreadableError
from loadplan.formats.packing_list.cells.sheet import Row, is_blank, looks_numeric
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.formats.packing_list.columns.field_mapping import settled_by
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.language_files import HAZARD_FIELDS
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.table.planner_headers import heads_stack_classes, planner_header
from loadplan.formats.packing_list.values.hazard_columns import MEANINGS, settle_hazards
from loadplan.formats.packing_list.values.rule_values import planner_value
from loadplan.model.document import quote
from loadplan.model.group import Group

_GROUP_RULES = Group.model_fields.keys()
_HIGHER_FIRST = re.compile(LANGUAGES.pattern("higher_first"))
_HIGHER_BELOW = re.compile(LANGUAGES.pattern("higher_below"))
_MEANINGS = {
    "priority": "if higher goes first",
    "priority_rank": "if 1 goes first",
    "filler": "if it marks what only fills spare room",
    "stack_class": "if higher classes go below",
    "group": "if it names the groups",
    "together": "if it keeps a group in one container",
    "complete": "if it means all of a group or none",
    "apart_from": "if it names groups to share no container with",
    "forklift": "if it marks what a forklift sets down",
    "shape": "if it tells cylinders from boxes",
    **MEANINGS,
}


class PlannerColumns:
    """Claims columns by their headers and by their cells on the `lines` of cargo."""

    def __init__(
        self, lines: Sequence[Row], failures: Mapping[tuple[int, int], str], log: ReadingLog
    ) -> None:
        self._lines, self._failures, self._log = lines, failures, log

    def added_to(self, chosen: Columns, unused: Sequence[Column], overrides: Overrides) -> Columns:
        """Returns the chosen columns, with those of the unused ones that are claimed."""
        columns, settled = dict(chosen), settled_by(overrides.columns)
        vague: Columns = {}
        hazards: list[Column] = []
        for column in unused:
            header = planner_header(column.header)
            if header is None or header.field in settled:
                continue
            misfit = self._misfit(header.field, column)
            if header.is_plain:
                self._claim(columns, header.field, column, misfit)
            elif header.field in HAZARD_FIELDS:
                hazards += [] if misfit else [column]
            elif not misfit and self._is_filled(column):
                vague.setdefault(header.field, column)
        settle_hazards(columns, hazards, settled | columns.keys(), self._lines, self._log)
        settled = settled_by(columns)
        vague = {field: column for field, column in vague.items() if field not in settled}
        self._settle_vague(columns, vague, is_group_needed=bool(overrides.group_rules))
        self._warn_of_directions(columns)
        if "filler" in columns and not columns["filler"].is_named:
            self._warn_of_filler(columns["filler"])
        return columns

    def _claim(self, columns: Columns, field: str, column: Column, misfit: str | None) -> None:
        if misfit:
            remedy = column.read_as(field, "to see every such cell")
            message = f"Column {column.label} is not applied: {misfit}"
            self._log.warn("rule_ignored", message, remedy)
        elif field not in settled_by(columns):
            columns[field] = column
        elif self._is_filled(column):
            self._warn_of_ignoring(field, column)

    def _settle_vague(self, columns: Columns, vague: Columns, *, is_group_needed: bool) -> None:
        """Takes a vague "Group" or "Complete" where a rule of groups stands beside it."""
        ruled = [columns[rule] for rule in _GROUP_RULES if rule in columns]
        is_headed = any(not column.is_named for column in ruled)
        has_groups = "group" in columns or "group" in vague
        for field, column in vague.items():
            is_rule = field in _GROUP_RULES
            if (field == "group" and (ruled or is_group_needed)) or (is_rule and is_headed):
                columns[field] = column
                message = f"Column {column.label} is taken as the rule {field}"
                if not is_rule:
                    message = f"Column {column.label} is taken to name the groups"
                self._log.warn("rule_assumed", message, Remedy("column", "", field, "if not"))
            elif field != "group" and (has_groups or not is_rule):
                self._warn_of_ignoring(field, column)

    def _warn_of_ignoring(self, field: str, column: Column) -> None:
        is_either = field == "priority" and not self._misfit("priority_rank", column)
        fields = (field, "priority_rank") if is_either else (field,)
        remedies = (column.read_as(each, _MEANINGS[each]) for each in fields)
        self._log.warn("rule_ignored", f"Column {column.label} is not applied", *remedies)

    def _warn_of_directions(self, columns: Columns) -> None:
        """Says which way numbers are taken to run, unless the header does. Planners use both."""
        column = columns.get("priority")
        if column and self._has_numbers(column) and not _HIGHER_FIRST.search(fold(column.header)):
            message = f"Under {column.label}, higher numbers are taken to go first"
            remedy = column.read_as("priority_rank", _MEANINGS["priority_rank"])
            self._log.warn("rule_assumed", message, *(() if column.is_named else (remedy,)))
        column = columns.get("stack_class")
        if column and self._has_numbers(column) and not _HIGHER_BELOW.search(fold(column.header)):
            message = f"Under {column.label}, higher classes are taken to go below lower ones"
            self._log.warn("rule_assumed", message)
        column = columns.get("stackable")
        is_doubtful = column and not column.is_named and heads_stack_classes(column.header)
        if column and is_doubtful and self._has_numbers(column):
            message = f"Under {column.label}, 1 is taken as stackable and 0 as not"
            remedy = column.read_as("stack_class", _MEANINGS["stack_class"])
            self._log.warn("rule_assumed", message, remedy)

    def _warn_of_filler(self, column: Column) -> None:
        """Names the lines taken as filler, which to a supplier may be the paper in a carton."""
        message = f"marked under {column.label}, so loaded only where room is left"
        for row in self._lines:
            if not is_blank(cell := row.at(column.index)) and planner_value("filler", cell):
                remedy = Remedy("column", "", "filler", "if not")
                self._log.warn("rule_assumed", message, remedy, row=row.number)

    def _misfit(self, field: str, column: Column) -> str | None:
        """Words what is wrong with the first cell that does not suit the field."""
        for row in self._lines:
            cell = row.at(column.index)
            if failure := self._failures.get((row.number, column.index)):
                return f"row {row.number} must have a value, got {quote(failure)}"
            try:
                if not is_blank(cell):
                    planner_value(field, cell)
            except UnreadableError as error:
                return f"row {row.number} {error.rule}, got {quote(cell)}"
        return None

    def _is_filled(self, column: Column) -> bool:
        return not all(is_blank(row.at(column.index)) for row in self._lines)

    def _has_numbers(self, column: Column) -> bool:
        return any(looks_numeric(row.at(column.index)) for row in self._lines)
