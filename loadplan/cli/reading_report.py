"""Prints how a file was read, so that a misreading is seen before the truck is loaded."""

from collections.abc import Sequence

from loadplan.cli.figures import figure
from loadplan.cli.input_files import Source
from loadplan.cli.plan_summary import volume_unit
from loadplan.cli.remedies import warning_with_flags
from loadplan.cli.terminal import tell
from loadplan.model.document import quote
from loadplan.model.reading_report import ReadingReport, UsedColumn

_MOST_LISTED = 20


def tell_reading(source: Source, report: ReadingReport) -> None:
    sheet = report.sheet and f"sheet {quote(report.sheet)}"
    kind = ", ".join(filter(None, (report.format, report.encoding, sheet)))
    volume = volume_unit(report.units.length, report.volume).write(report.volume)
    tell(
        f"Read {source} ({kind}): lines {report.lines:,}, boxes {report.boxes:,}, {volume}, "
        f"{figure(report.weight)} {report.units.weight}; sizes in {report.units.length}."
    )
    _tell_list("Columns", [_column(each) for each in report.columns])
    _tell_list("Ignored", [quote(header) for header in report.ignored_columns])
    _tell_list("Skipped", [f"row {each.row} ({each.reason})" for each in report.skipped_rows])
    for warning in report.warnings:
        tell(f"  Warning: {warning_with_flags(warning.message, warning.remedies)}")


def _column(column: UsedColumn) -> str:
    unit = f" in {column.unit}" if column.unit else ""
    return f"{column.field} = {quote(column.header)}{unit}"


def _tell_list(label: str, entries: Sequence[str]) -> None:
    if entries:
        more = f", and {len(entries) - _MOST_LISTED:,} more" if len(entries) > _MOST_LISTED else ""
        tell(f"  {label}: {', '.join(entries[:_MOST_LISTED])}{more}")
