"""Fills in each `"library": NAME` of a request, before the request is validated."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from loadplan.errors import Fault, InputTooLargeError, InvalidInputError
from loadplan.model.container import Container
from loadplan.model.document import quote
from loadplan.model.item import Item
from loadplan.model.library import MAX_SUPPLIED_BYTES, Entry, Kind, Library
from loadplan.model.library_units import converted
from loadplan.model.limits import MAX_FAULTS
from loadplan.model.pallet import Pallet
from loadplan.model.presets import PRESETS
from loadplan.model.units import Units, units_or_default

Names = Mapping[Kind, set[str]]
Found = Mapping[Kind, Mapping[str, Entry]]

_LINE_FIELDS = {
    Kind.ITEMS: Item.model_fields,
    Kind.CONTAINERS: Container.model_fields,
    Kind.PALLETS: Pallet.model_fields,
}
# A container has one of the two, so either replaces the other.
_RIVALS = {"axles": "vehicle", "vehicle": "axles"}


def fields_in(kind: Kind, entry: Entry, units: Units) -> dict[str, Any]:
    """The fields that an entry gives a line of a request in these units, as JSON, with its id."""
    fields = converted(kind, entry, units)
    return {name: value for name, value in fields.items() if name in _LINE_FIELDS[kind]}


def with_library(document: object, library: Library) -> object:
    """The document with the fields of each entry that it names, in place of the name.

    It is decoded JSON: a request, a batch with `jobs`, or a body with a `request`. It is left as
    it was. Raises InvalidInputError with each name that the library lacks.
    """
    return with_entries(document, look_up(names_in(document), library))


def names_in(document: object) -> Names:
    names = defaultdict(set)
    for _, request in _requests(document):
        for kind, _, name in _references(request):
            if (text := _as_id(name)) is not None:
                names[kind].add(text)
    return dict(names)


def look_up(names: Names, library: Library) -> Found:
    return {kind: library.find(kind, ids) for kind, ids in names.items()}


def with_entries(document: object, found: Found) -> object:
    """As `with_library`, once the entries have been looked up."""
    if not isinstance(document, Mapping):
        return document
    filler = _Filler(found)
    filled = {place: filler.fill(request, place) for place, request in _requests(document)}
    if filler.faults:
        raise InvalidInputError(filler.faults)
    whole = filled.pop("")
    if "request." in filled:
        return {**whole, "request": filled["request."]}
    if filled:
        jobs = enumerate(document["jobs"])
        return {**whole, "jobs": [filled.get(f"jobs[{index}].", job) for index, job in jobs]}
    return whole


def _requests(document: object) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Yields each part that may be a request, after the start of its faults' places."""
    if not isinstance(document, Mapping):
        return
    yield "", document
    if isinstance(request := document.get("request"), Mapping):
        yield "request.", request
    elif isinstance(jobs := document.get("jobs"), list | tuple):
        for index, job in enumerate(jobs):
            if isinstance(job, Mapping):
                yield f"jobs[{index}].", job


def _references(request: Mapping[str, Any]) -> Iterator[tuple[Kind, int, object]]:
    for kind in Kind:
        if isinstance(lines := request.get(kind), list | tuple):
            for index, line in enumerate(lines):
                if isinstance(line, dict) and "library" in line:
                    yield kind, index, line["library"]


def _as_id(name: object) -> str | None:
    """An article number may be written as a number, as an id may."""
    return str(name) if type(name) in (str, int) else None


class _Supply(NamedTuple):
    fields: dict[str, Any]
    size: int  # Bytes of JSON.


class _Filler:
    """Fills in the requests of one body, and gathers their faults."""

    def __init__(self, found: Found) -> None:
        self.faults: list[Fault] = []
        self._found = found
        self._supplies: dict[tuple[Kind, str, Units], _Supply] = {}
        self._supplied_bytes = 0

    def fill(self, request: Mapping[str, Any], place: str) -> Mapping[str, Any]:
        if not (references := list(_references(request))):
            return request
        units = units_or_default(request.get("units", {}))
        lists = {kind.value: list(request[kind]) for kind in {kind for kind, _, _ in references}}
        for kind, index, name in references:
            entry = self._found.get(kind, {}).get(_as_id(name) or "")
            if entry or name is None:
                supplied = self._supply(kind, entry, units) if entry else {}
                lists[kind][index] = _overridden(supplied, lists[kind][index])
            elif len(self.faults) < MAX_FAULTS:
                self.faults.append(Fault(f"{place}{kind}[{index}].library", _unknown(kind, name)))
        return {**request, **lists}

    def _supply(self, kind: Kind, entry: Entry, units: Units) -> dict[str, Any]:
        key = kind, entry["id"], units
        if (supply := self._supplies.get(key)) is None:
            fields = fields_in(kind, entry, units)
            supply = self._supplies[key] = _Supply(fields, len(json.dumps(fields)))
        self._supplied_bytes += supply.size
        if self._supplied_bytes > MAX_SUPPLIED_BYTES:
            rule = f"must take at most {MAX_SUPPLIED_BYTES >> 20} MB of fields from the library"
            raise InputTooLargeError.at("", f"{rule}, got more")
        return supply.fields


def _overridden(supplied: Mapping[str, Any], line: Mapping[str, Any]) -> dict[str, Any]:
    """A null counts as unwritten, as it does beside a preset."""
    lacking = {
        name: value
        for name, value in supplied.items()
        if line.get(name) is None and line.get(_RIVALS.get(name, name)) is None
    }
    return {name: value for name, value in line.items() if name != "library"} | lacking


def _unknown(kind: Kind, name: object) -> str:
    if _as_id(name) is None:
        return f"must be text, got {quote(name)}"
    advice = '; that is a preset, so write it as "preset"' * (
        kind != Kind.ITEMS and name in PRESETS
    )
    return f"must be the id of one of the library's {kind}, got {quote(name)}{advice}"
