"""From what single lines say of their groups to the request's `groups`."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from loadplan.errors import Remedy
from loadplan.formats.draft import Fields
from loadplan.formats.packing_list.columns.column import MOST_OFFERED, Column, Columns
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.values.line import Line
from loadplan.model.document import quote

_ANSWERED = ("together", "complete")
# Commas come second, since a name such as "Smith, Leeds" may hold one.
_SEPARATORS = (re.compile(r"[;\uff1b|\r\n]"), re.compile(r"[,\uff0c、/]"))


def gather_groups(lines: Sequence[Line], columns: Columns, log: ReadingLog) -> dict[str, Fields]:
    """Returns the rules by group, and sets each line's `group` to the name that it has there.

    A line that has a rule but no group, or whose id another line shuns, is a group of its own.
    """
    names = _Names(lines)
    for line in lines:
        is_ruled = any(line.planning.get(rule) for rule in (*_ANSWERED, "apart_from"))
        if is_ruled and "group" not in line.planning:
            names.set_apart(line)
            log.warn("rule_assumed", "no group, so taken as one of its own", row=line.row.number)
    groups = defaultdict[str, Fields](dict)
    for rule in _ANSWERED:
        for name in _groups_that_say_yes(rule, lines, columns, log):
            groups[name][rule] = True
    for name, others in _shunned_by_group(lines, names, columns, log).items():
        groups[name]["apart_from"] = list(others)
    return dict(groups)


def require_groups(
    rule: str, lines: Sequence[Line], columns: Columns, unused: Sequence[Column], log: ReadingLog
) -> None:
    """Refuses a `rule` on every group if the list has no groups, and warns of lines in none."""
    if "group" not in columns:
        orders = [each for each in unused if each.words.has("order") and not each.role]
        remedies = [each.read_as("group") for each in orders if not each.words.has("other")]
        offered = remedies[:MOST_OFFERED] or [Remedy("column", field="group")]
        log.fault(rule, "needs a column that names each line's group", *offered, option=rule)
        return
    for line in lines:
        if "group" not in line.planning:
            message = f"nothing under {columns['group'].label}, so in no group"
            log.warn("rule_ignored", message, row=line.row.number)


class _Names:
    """The groups of a list, whatever the case that a cell writes them in."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self._groups: dict[str, str] = {}
        self._ungrouped = defaultdict[str, list[Line]](list)
        for line in lines:
            if name := line.planning.get("group"):
                line.planning["group"] = self._groups.setdefault(_key(name), name)
            elif line.label:
                self._ungrouped[_key(line.label)].append(line)
        self._stated = dict(self._groups)

    def set_apart(self, line: Line) -> str:
        """Returns the line's group, which is made for it if it has none."""
        if "group" not in line.planning:
            name = line.label or f"row {line.row.number}"
            while _key(name) in self._groups:
                name = f"row {line.row.number}" if name == line.label else f"{name}+"
            line.planning["group"] = self._groups[_key(name)] = name
        return str(line.planning["group"])

    def meant_by(self, name: str) -> list[str]:
        """Returns the group of this name, or else those of the ungrouped lines with this id."""
        if group := self._stated.get(_key(name)):
            return [group]
        return [self.set_apart(line) for line in self._ungrouped.get(_key(name), ())]

    def listed_in(self, text: str, separators: Sequence[re.Pattern[str]]) -> Iterator[str]:
        if not separators or _key(text) in self._stated or _key(text) in self._ungrouped:
            yield " ".join(text.split())
            return
        for part in filter(str.strip, separators[0].split(text)):
            yield from self.listed_in(part, separators[1:])


def _key(name: str) -> str:
    return " ".join(name.casefold().split())


def _groups_that_say_yes(
    rule: str, lines: Sequence[Line], columns: Columns, log: ReadingLog
) -> list[str]:
    first_to_say: dict[str, Line] = {}
    for line in lines:
        if rule not in line.planning or "group" not in line.planning:
            continue
        column, group = columns[rule], line.planning["group"]
        first = first_to_say.setdefault(group, line)
        if first.planning[rule] != line.planning[rule]:
            said, got = (quote(each.said[rule]) for each in (first, line))
            log.fault(
                column.place(line.row.number),
                f"must agree with {column.place(first.row.number)}, which says {said} of the "
                f"same group {quote(group)}, got {got}",
            )
    return [group for group, line in first_to_say.items() if line.planning[rule]]


def _shunned_by_group(
    lines: Sequence[Line], names: _Names, columns: Columns, log: ReadingLog
) -> dict[str, dict[str, None]]:
    """Lists for each group those that its lines name under `apart_from`, in their order."""
    shunned = defaultdict[str, dict[str, None]](dict)
    for line in (line for line in lines if "apart_from" in line.planning):
        column, group, row = columns["apart_from"], line.planning["group"], line.row.number
        for name in names.listed_in(line.planning["apart_from"], _SEPARATORS):
            if not (others := names.meant_by(name)):
                message = f"{quote(name)} under {column.label} is no group of this list"
                log.warn("rule_ignored", message, row=row)
            elif group in others:
                log.fault(column.place(row), f"must name other groups, got its own, {quote(name)}")
            else:
                shunned[group] |= dict.fromkeys(others)
    return shunned
