"""Prints how a file was read, so that a misreading is seen before the truck is loaded."""

from collections.abc import Sequence

from loadplan.cli.input_files import Source
from loadplan.cli.remedies import warning_with_flags
from loadplan.cli.terminal import tell
from loadplan.formats.presentation.figures import figure, volume_unit
from loadplan.model.document import quote
from loadplan.model.group import Group, Groups
from loadplan.model.reading_report import MasterReport, ReadingReport, UsedColumn

_MOST_LISTED = 20


def tell_reading(source: Source, report: ReadingReport, groups: Groups) -> None:
    volume = volume_unit(report.units.length, report.volume).write(report.volume)
    shipments = f"shipments {report.shipments:,}, " if report.shipments else ""
    tell(
        f"Read {source} ({_kind(report)}): {shipments}"
        f"lines {report.lines:,}, boxes {report.boxes:,}, "
        f"{volume}, {figure(report.weight)} {report.units.weight}; sizes in {report.units.length}."
    )
    _tell_details(report, groups)


def tell_master_reading(source: Source, report: ReadingReport) -> None:
    tell(f"Read {source} ({_kind(report)}): articles {report.lines:,}.")
    _tell_details(report, {})


def _tell_details(report: ReadingReport, groups: Groups) -> None:
    _tell_list("Columns", [_column(each) for each in report.columns], len(report.columns))
    _tell_list("Groups", [_group(name, group) for name, group in groups.items()])
    _tell_list("Ignored", [quote(header) for header in report.ignored_columns])
    _tell_list("Skipped", [f"row {each.row} ({each.reason})" for each in report.skipped_rows])
    master = report.item_master
    if master and master.format == "json":  # No file of articles has that format.
        tell("  Item master: the library")
    elif master:
        columns = [_column(each) for each in master.columns]
        _tell_list(f"Item master ({_kind(master)})", columns, len(columns))
        _tell_list("Ignored there", [quote(header) for header in master.ignored_columns])
    for warning in report.warnings:
        message = warning.reason or warning.message  # A server words the remedies as fields.
        tell(f"  Warning: {warning_with_flags(message, warning.remedies)}")


def _kind(report: ReadingReport | MasterReport) -> str:
    sheet = report.sheet and f"sheet {quote(report.sheet)}"
    return ", ".join(filter(None, (report.format, report.encoding, sheet)))


def _column(column: UsedColumn) -> str:
    unit = f" in {column.unit}" if column.unit else ""
    return f"{column.field} = {quote(column.header)}{unit}"


def _group(name: str, group: Group) -> str:
    rules = [rule for rule in ("together", "complete") if getattr(group, rule)]
    if group.apart_from:
        rules.append(f"apart from {' and '.join(map(quote, group.apart_from))}")
    return f"{quote(name)} ({', '.join(rules) or 'no rule'})"


def _tell_list(label: str, entries: Sequence[str], most: int = _MOST_LISTED) -> None:
    if entries:
        more = f", and {len(entries) - most:,} more" if len(entries) > most else ""
        tell(f"  {label}: {', '.join(entries[:most])}{more}")
