"""Adds to faults and warnings the names of the form's fields that would settle them."""

from dataclasses import replace

from loadplan.errors import Fault, Remedy, with_remedies
from loadplan.formats.reading import Reading
from loadplan.model.reading_report import ReadingWarning

_VERB = "send"


def message_with_form_fields(fault: Fault) -> str:
    return fault.advice(_VERB, _as_form_field)


def reading_with_form_fields(reading: Reading) -> Reading:
    """Returns the reading with each warning's remedies in its message."""
    warnings = tuple(map(_worded, reading.report.warnings))
    return replace(reading, report=reading.report.model_copy(update={"warnings": warnings}))


def _worded(warning: ReadingWarning) -> ReadingWarning:
    if not warning.remedies:
        return warning
    message = with_remedies(warning.message, warning.remedies, _VERB, _as_form_field)
    return warning.model_copy(update={"message": message, "reason": warning.message})


def _as_form_field(remedy: Remedy) -> str:
    value = remedy.value
    if remedy.names_column:
        value = f"{remedy.field or 'FIELD'}={'HEADER' if value is None else value}"
    return f"the field {remedy.option}" + ("" if value is None else f' as "{value}"')
