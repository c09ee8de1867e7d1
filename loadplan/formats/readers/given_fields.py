"""Completing a file's requests with the containers, pallets, options and units of its user."""

from collections.abc import Iterable
from functools import cache

from loadplan.errors import Fault, InvalidInputError
from loadplan.formats.draft import Fields, RequestDraft
from loadplan.formats.overrides import Overrides
from loadplan.formats.readers.equipment_option import CONTAINER, PALLET, EquipmentOption
from loadplan.model.units import LengthUnit, Units, WeightUnit, units_or_default


class GivenFields:
    """Applies overrides to drafts. Each text is read, and sought in the library, only once."""

    def __init__(self, overrides: Overrides) -> None:
        self._overrides = overrides
        self._bare = Units(
            length=overrides.length_unit or LengthUnit.MM,
            weight=overrides.weight_unit or WeightUnit.KG,
        )
        self._lines: dict[tuple[str, str, Units], Fields | InvalidInputError] = {}
        self._listed_in = cache(lambda cell: CONTAINER.listed_in(cell, overrides.library))

    def applied_to(
        self, draft: RequestDraft, cells: Iterable[tuple[str, str]] = ()
    ) -> RequestDraft:
        """Returns the draft with the user's equipment and options, and units if it has none.

        `cells` name a shipment's own containers, each with its place. They come before the user's.
        """
        overrides, fields, places = self._overrides, dict(draft.fields), dict(draft.places)
        # A part of the wrong shape is left as it is, for the model to refuse.
        if isinstance(stated := fields.get("units", {}), dict):
            assumed = {"length": overrides.length_unit, "weight": overrides.weight_unit}
            fields["units"] = {kind: unit for kind, unit in assumed.items() if unit} | stated
        if isinstance(options := fields.get("options", {}), dict):
            fields["options"] = options | dict(overrides.options)
        own = [(text, place) for cell, place in cells for text in self._listed_in(cell)]
        units = units_or_default(fields["units"])
        from_options, faults = dict[str, str](), list[Fault]()
        for option, texts in (
            (CONTAINER, own or [(text, "") for text in overrides.containers]),
            (PALLET, [(text, "") for text in overrides.pallets]),
        ):
            lines: list[Fields] = []
            for text, cell_place in texts:
                line = self._line(option, text, units)
                if isinstance(line, InvalidInputError):
                    faults += (
                        Fault(cell_place, f.message) if cell_place else f for f in line.faults
                    )
                elif not (cell_place and line in lines):
                    path = f"{option.kind}[{len(lines)}]"
                    places[path] = cell_place or option.place(text)
                    from_options |= {} if cell_place else {path: option.name}
                    lines.append(line)
            if texts:
                fields[option.kind.value] = lines
        if faults:
            raise InvalidInputError(faults)
        return RequestDraft(fields, places, from_options)

    def _line(self, option: EquipmentOption, text: str, units: Units) -> Fields | InvalidInputError:
        if (key := (option.name, text, units)) not in self._lines:
            try:
                self._lines[key] = option.parse(text, self._bare, units, self._overrides.library)
            except InvalidInputError as invalid:
                self._lines[key] = invalid
        return self._lines[key]
