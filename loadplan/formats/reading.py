"""The one door from a file's bytes to a request."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from loadplan.errors import InvalidInputError
from loadplan.formats.classic import is_classic, parse_classic
from loadplan.formats.container_text import parse_container
from loadplan.formats.draft import Draft, Fields
from loadplan.formats.json_text import parse_json
from loadplan.formats.text import decode
from loadplan.model.document import quote
from loadplan.model.reading_report import ReadingReport
from loadplan.model.request import Request
from loadplan.model.units import LengthUnit, WeightUnit


@dataclass(frozen=True)
class Overrides:
    """What is said beside a file."""

    containers: Sequence[str] = ()
    """These replace the file's containers."""
    length_unit: LengthUnit | None = None
    """For sizes that state no unit."""
    weight_unit: WeightUnit | None = None
    """For weights that state no unit."""
    options: Mapping[str, object] = field(default_factory=dict)
    """Each replaces the file's option of that name."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """For a table: the header of the column that holds each of these fields."""
    sheet: str | None = None


@dataclass(frozen=True)
class Reading:
    requests: tuple[Request, ...]
    report: ReadingReport


def read_file(data: bytes, overrides: Overrides | None = None) -> Reading:
    request = read_request(data, overrides)
    items = request.items
    report = ReadingReport(
        format="classic" if is_classic(decode(data)) else "json",
        units=request.units,
        lines=len(items),
        boxes=sum(i.quantity for i in items),
        volume=float(sum(i.quantity * i.length * i.width * i.height for i in items)),
        weight=float(sum(i.quantity * i.weight for i in items)),
    )
    return Reading((request,), report)


def read_request(data: bytes, overrides: Overrides | None = None) -> Request:
    """Read a file in whichever format its content shows. Raises InvalidInputError."""
    return _overridden(_draft(decode(data)), overrides or Overrides()).validate()


def _draft(text: str) -> Draft:
    start = text.lstrip()[:80].partition("\n")[0]
    if start.startswith(("{", "[")):
        document = parse_json(text)
        if not isinstance(document, dict):
            raise InvalidInputError.at("", f"must be an object, got {quote(document)}")
        return Draft(document)
    if is_classic(text):
        return parse_classic(text)
    raise InvalidInputError.at(
        "",
        'must be JSON, which begins with "{", or the classic text format, which begins with '
        f"three sizes, got {quote(start) if start else 'an empty file'}",
    )


def _overridden(draft: Draft, overrides: Overrides) -> Draft:
    fields, places = dict(draft.fields), dict(draft.places)
    # A part of the wrong shape is left as it is, for the model to refuse.
    if isinstance(units := fields.get("units", {}), dict):
        assumed = {"length": overrides.length_unit, "weight": overrides.weight_unit}
        fields["units"] = {kind: unit for kind, unit in assumed.items() if unit} | units
    if isinstance(options := fields.get("options", {}), dict):
        fields["options"] = options | dict(overrides.options)
    if overrides.containers:
        fields["containers"] = [
            parse_container(text, overrides.length_unit or LengthUnit.MM, _length_unit(fields))
            for text in overrides.containers
        ]
        for index, text in enumerate(overrides.containers):
            places[f"containers[{index}]"] = f"--container {text}"
    return Draft(fields, places)


def _length_unit(fields: Fields) -> LengthUnit:
    units = fields["units"]
    stated = units.get("length") if isinstance(units, dict) else None
    return next((unit for unit in LengthUnit if unit == stated), LengthUnit.MM)
