"""Words the library's faults and warnings with the flags that would settle them."""

import shlex

from loadplan.errors import Fault, Remedy, with_remedies

_VERB = "pass"
_PLACEHOLDERS = {
    **dict.fromkeys(("column", "master_column", "split_by"), "HEADER"),
    **dict.fromkeys(("sheet", "master_sheet"), "NAME"),
    **dict.fromkeys(("length_unit", "weight_unit"), "UNIT"),
    "item_master": "FILE",
}


def fault_with_flags(fault: Fault) -> Fault:
    """Rewords a fault so that its place and its message name flags."""
    place = fault.field
    if fault.option:
        place = flag_for(fault.option) + place.removeprefix(fault.option)
    return Fault(place, fault.advice(_VERB, _as_flag))


def warning_with_flags(message: str, remedies: tuple[Remedy, ...]) -> str:
    return with_remedies(message, remedies, _VERB, _as_flag)


def flag_for(option: str) -> str:
    return f"--{option.replace('_', '-')}"


def _as_flag(remedy: Remedy) -> str:
    if remedy.value is None:
        value = _PLACEHOLDERS.get(remedy.option, "VALUE")
    else:
        value = remedy.value and shlex.quote(remedy.value)
    if remedy.names_column:
        value = f"{remedy.field or 'FIELD'}={value}"
    return f"{flag_for(remedy.option)} {value}"
