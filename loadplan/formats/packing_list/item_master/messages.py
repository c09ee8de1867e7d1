"""Wording the item master's faults and warnings, so that they are not taken for the order's."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import replace

from loadplan.errors import Fault, Remedy
from loadplan.formats.packing_list.cells.sheet import Sheet
from loadplan.model.reading_report import ReadingWarning
from loadplan.rewording import faults_reworded

_OPTIONS = {"column": "master_column", "sheet": "master_sheet"}
_PLACE = "item master"


class LibrarySheet(Sheet):
    """Articles of a library, written as an item master. Nobody has seen its rows."""


def name_of(master: Sheet) -> str:
    return "library" if isinstance(master, LibrarySheet) else _PLACE


def faults_of_master() -> AbstractContextManager[None]:
    """Places each fault that the block raises in the item master."""
    return faults_reworded(fault_of_master)


def faults_as_own_file() -> AbstractContextManager[None]:
    """Undoes `faults_of_master`, for an item master that is sent without an order."""
    return faults_reworded(_fault_of_own_file)


def _fault_of_own_file(fault: Fault) -> Fault:
    place = fault.field.removeprefix(_PLACE).removeprefix(", ").removeprefix("master_")
    remedies = (
        replace(each, option=each.option.removeprefix("master_")) for each in fault.remedies
    )
    option = fault.option and fault.option.removeprefix("master_")
    return Fault(place, fault.message, *remedies, option=option)


def fault_of_master(fault: Fault) -> Fault:
    remedies = _remedies(fault.remedies)
    if fault.option:
        option = _OPTIONS.get(fault.option, fault.option)
        place = option + fault.field.removeprefix(fault.option)
        return Fault(place, fault.message, *remedies, option=option)
    within = "" if fault.field in ("", "items") else f", {fault.field}"
    return Fault(f"{_PLACE}{within}", fault.message, *remedies)


def warning_of_master(warning: ReadingWarning) -> ReadingWarning:
    message = f"Item master: {warning.message[:1].lower()}{warning.message[1:]}"
    return ReadingWarning(code=warning.code, message=message, remedies=_remedies(warning.remedies))


def _remedies(remedies: Iterable[Remedy]) -> tuple[Remedy, ...]:
    return tuple(
        replace(each, option=_OPTIONS.get(each.option, each.option))
        for each in remedies
        if each.option != "item_master"
    )
