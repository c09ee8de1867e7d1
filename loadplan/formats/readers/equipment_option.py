"""The `container` and `pallet` options: a preset, a saved name or sizes, then any settings.

Examples are `40hc`, `120x80x150cm` and `eur-pallet,height=1.4m,stackable`.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from loadplan.errors import Fault, InvalidInputError
from loadplan.formats.draft import Fields
from loadplan.formats.readers import setting_values as values
from loadplan.model.container import Body
from loadplan.model.document import nearest, quote
from loadplan.model.item import SIDES
from loadplan.model.library import Entry, Kind, Library
from loadplan.model.library_fields import fields_in
from loadplan.model.limits import MAX_ID_LENGTH
from loadplan.model.outline import OutOfGauge
from loadplan.model.presets import PALLET_PRESETS, PRESETS, Preset
from loadplan.model.rate import Rate
from loadplan.model.units import LengthUnit, Units
from loadplan.model.vehicle_presets import VEHICLE_PRESETS

# Only a quote that opens a value protects commas, so that `id=48" deck` needs none.
_SETTING = re.compile(rf",([^,=]*+)(?:=(\s*+{values.QUOTED}\s*+(?![^,])|[^,]*+))?")
# The surest first. After a comma, KEY=VALUE is a setting, and digits alone are part of a number.
_OUTSIDE_QUOTES = r'(?=[^"]*+(?:"[^"]*+"[^"]*+)*+$)'
_BETWEEN_LINES = tuple(
    re.compile(sign + _OUTSIDE_QUOTES)
    for sign in ("[;|]", "[/+]", r",(?![^,=]*+=|\d++(?:[,x×*]|$))")
)

_SHARED_SETTINGS: dict[str, values.Reader] = {
    "id": values.name,
    **dict.fromkeys(SIDES, values.length),
    "max_weight": values.weight,
    "quantity": values.number,
}
_OTHER_NAMES = {"payload": "max_weight"}
_CLEARANCE_SIDES = {f"clearance_{side}": side for side in SIDES}
_VEHICLE_PARTS = {"vehicle": "preset", "max_gross": "max_gross"}
_RATE_PARTS = {price: price for price in Rate.model_fields}
_GAUGE_PARTS = {f"out_of_gauge_{side}": side for side in OutOfGauge.model_fields}


@dataclass(frozen=True)
class EquipmentOption:
    """An option that describes a line of the request's containers or pallets."""

    name: str
    kind: Kind
    presets: Mapping[str, Preset]
    sizes: str
    """What its three sizes are, for a message."""
    settings: Mapping[str, values.Reader]
    """How to read each field that may follow the preset or the sizes."""

    def parse(
        self, text: str, assumed: Units, target: Units, library: Library | None = None
    ) -> Fields:
        """Reads the line's fields, in `target` units. Figures without one are in `assumed`.

        Raises InvalidInputError for what cannot be read. The limits are left to the request.
        """
        start = text.partition(",")[0].strip().lower()
        units = values.SettingUnits(assumed, target, assumed.length)
        if library and (entry := self._saved(text, library)):
            settings = self._read_settings(text, units, text.index(entry["id"]) + len(entry["id"]))
            return _with_whole_gauge(
                _overridden(fields_in(self.kind, entry, target), settings), target
            )
        if start in self.presets:
            return _with_whole_gauge({"preset": start} | self._read_settings(text, units), target)
        sizes = values.Sizes.read(start)
        if sizes is None:
            rule = self._start_rule(start, text, has_library=library is not None)
            raise InvalidInputError.at(self.name, rule, option=self.name)
        units = values.SettingUnits(assumed, target, sizes.unit or assumed.length)
        return sizes.by_side(assumed.length, target.length) | self._read_settings(text, units)

    def place(self, text: str) -> str:
        """Names one use of the option in a fault, without its settings."""
        return f"{self.name} {text.partition(',')[0]}"

    def listed_in(self, cell: str, library: Library | None, level: int = 0) -> list[str]:
        """Splits a cell such as `40hc,quantity=2; 20ft` into the texts of its lines."""
        cell = cell.strip()
        if level == len(_BETWEEN_LINES):
            return [cell]
        parts = [part for part in _BETWEEN_LINES[level].split(cell) if part.strip()]
        entry = self._saved(cell, library) if library and len(parts) > 1 else None
        if entry and not _BETWEEN_LINES[level].search(cell.removeprefix(entry["id"])):
            parts = [cell]  # The sign is part of a name.
        return [text for part in parts for text in self.listed_in(part, library, level + 1)]

    def _saved(self, text: str, library: Library) -> Entry | None:
        """Finds the entry with the longest name that stands before a comma or the text's end."""
        text = text.strip()
        ends = (at for at, sign in enumerate(f"{text},"[: MAX_ID_LENGTH + 1]) if sign == ",")
        names = {text[:end].strip() for end in ends}
        if text.partition(",")[0].strip().lower() in self.presets:  # A preset's name wins.
            names = {name for name in names if "," in name and "=" not in name}
        found = library.find(self.kind, names) if names else {}
        return found[max(found, key=len)] if found else None

    def _start_rule(self, start: str, text: str, *, has_library: bool) -> str:
        if start in PRESETS:
            hint = f"; the presets for a {self.name} are {', '.join(self.presets)}"
        else:
            hint = "" if re.search("[x×*]", text.lower()) else f"; {nearest(start, self.presets)}"
        if has_library:
            hint = f", which the library does not have either{hint}"
        return (
            f"must be a preset, or {self.sizes} as in 120x80x150cm, with an optional "
            f"unit ({', '.join(LengthUnit)}), got {quote(text)}{hint}"
        )

    def _read_settings(self, text: str, units: values.SettingUnits, start: int = 0) -> Fields:
        fields: Fields = {}
        faults = []
        for match in _SETTING.finditer(text, start):
            written, value = match[1].strip(), (match[2] and match[2].strip())
            key = written.lower().replace("-", "_")
            field = _OTHER_NAMES.get(key, key)
            if field not in self.settings:
                faults.append((self.place(text), self._key_rule(written)))
            elif field in fields:
                rule = f"must give {field} once, got {quote(match[0][1:])} too"
                faults.append((self.place(text), rule))
            else:
                try:
                    fields[field] = self.settings[field](value, units)
                except values.SettingError as error:
                    got = quote(value) if value else "no value"
                    faults.append((f"{self.place(text)}, {key}", f"{error}, got {got}"))
        if vehicle := _take_parts(fields, _VEHICLE_PARTS):
            fields["vehicle"] = vehicle
            if "preset" not in vehicle and not (faults or start):  # A saved one may have it.
                faults.append((self.place(text), "must give vehicle beside max_gross, got none"))
        for field, parts in (("rate", _RATE_PARTS), ("out_of_gauge", _GAUGE_PARTS)):
            if given := _take_parts(fields, parts):
                fields[field] = given
        sides = _take_parts(fields, _CLEARANCE_SIDES)
        if sides and fields.setdefault("clearance", sides) is not sides:
            faults.append((self.place(text), "must give clearance whole or by side, got both"))
        if faults:
            raise InvalidInputError(Fault(*fault, option=self.name) for fault in faults)
        return fields

    def _key_rule(self, key: str) -> str:
        if key[:1].isalpha():
            return f"unknown key {quote(key)}; {nearest(key, [*self.settings, *_OTHER_NAMES])}"
        hint = "; write numbers without commas, as in 1800 or 1.4" if key[:1].isdigit() else ""
        return f"must have KEY=VALUE after each comma, got {quote(key)}{hint}"


def _overridden(saved: Fields, settings: Fields) -> Fields:
    """A setting replaces a saved field or, as `max_gross` does, only one part of it."""
    fields = saved | settings
    for name, parts in settings.items():
        if isinstance(parts, dict) and isinstance(saved.get(name), dict) and "preset" not in parts:
            fields[name] = saved[name] | parts
    if "vehicle" in settings:
        fields.pop("axles", None)
    return fields


def _with_whole_gauge(fields: Fields, units: Units) -> Fields:
    """An allowance that is set for one direction leaves the preset's for the other."""
    preset = PRESETS.get(fields.get("preset", ""))
    if not (preset and fields.get("out_of_gauge")) or fields.get("body") not in (None, preset.body):
        return fields
    typical = preset.fields_in(units).get("out_of_gauge", {})
    return fields | {"out_of_gauge": typical | fields["out_of_gauge"]}


def _take_parts(fields: Fields, parts: Mapping[str, str]) -> Fields:
    """Removes the settings that are parts of one field, and returns them by their names there."""
    return {part: fields.pop(key) for key, part in parts.items() if key in fields}


CONTAINER = EquipmentOption(
    "container",
    Kind.CONTAINERS,
    PRESETS,
    "length x width x height",
    _SHARED_SETTINGS
    | {"cost": values.number, "clearance": values.clearance}
    | dict.fromkeys(_CLEARANCE_SIDES, values.length)
    | {"body": values.one_of(Body), "max_line_load": values.weight}
    | {"vehicle": values.one_of(VEHICLE_PRESETS), "max_gross": values.weight}
    | dict.fromkeys(_RATE_PARTS, values.number)
    | dict.fromkeys(_GAUGE_PARTS, values.length),
)
PALLET = EquipmentOption(
    "pallet",
    Kind.PALLETS,
    PALLET_PRESETS,
    "the deck's length x width x the load's height",
    _SHARED_SETTINGS
    | {
        "deck_height": values.length,
        "tare": values.weight,
        "overhang": values.length,
        "stackable": values.yes_or_no,
        "cage": values.yes_or_no,
    },
)
