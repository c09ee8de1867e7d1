"""Turns "how many fit?" into a request with one line of filler and one space to fill."""

import re
from dataclasses import dataclass
from decimal import Decimal
from math import prod
from typing import Annotated

import typer

from loadplan.cli.remedies import flag_for
from loadplan.errors import Fault, InvalidInputError
from loadplan.formats.draft import Fields, RequestDraft
from loadplan.formats.packing_list.languages.cylinders import is_slender
from loadplan.formats.readers import setting_values as values
from loadplan.formats.readers.equipment_option import CONTAINER, PALLET, EquipmentOption
from loadplan.model.document import quote
from loadplan.model.limits import MAX_BOXES
from loadplan.model.presets import PALLET_PRESETS
from loadplan.model.request import Container, Request
from loadplan.model.units import LengthUnit, Units, WeightUnit

_IMPERIAL_WEIGHT = re.compile(rf"(?:{WeightUnit.LB}|{WeightUnit.OZ})\s*$", re.IGNORECASE)
_CARTON = "items[0]"


@dataclass(frozen=True)
class FitFlags:
    pallet: Annotated[
        str | None,
        typer.Option(
            metavar="PRESET|LxWxH",
            help="The cartons go onto pallets, as in eur-pallet,height=1.4m,stackable. The height "
            f"is the load's. Keys: {', '.join(PALLET.settings)}.",
        ),
    ] = None
    weight: Annotated[
        str | None, typer.Option("--weight", metavar="WEIGHT", help="Of one carton, as in 8kg.")
    ] = None
    upright: Annotated[
        bool, typer.Option("--upright", help="The carton's height, its last size, stays vertical.")
    ] = False
    lying: Annotated[bool, typer.Option("--lying", help="A cylinder lies on its side.")] = False
    max_stack: Annotated[
        int | None, typer.Option(metavar="N", help="The most cartons on top of each other.")
    ] = None
    max_load_on_top: Annotated[
        str | None, typer.Option(metavar="WEIGHT", help="The most weight that one carton bears.")
    ] = None
    length_unit: Annotated[
        LengthUnit, typer.Option(help="For sizes that state none.", case_sensitive=False)
    ] = LengthUnit.MM
    weight_unit: Annotated[
        WeightUnit, typer.Option(help="For weights that state none.", case_sensitive=False)
    ] = WeightUnit.KG
    min_support: Annotated[
        float | None, typer.Option(help="Share of a base that must be held.")
    ] = None
    time_limit: Annotated[float, typer.Option(help="Seconds of solving.")] = 2


def fit_requests(carton: str, space: str | None, flags: FitFlags) -> list[Request]:
    """Makes the requests to try in turn until one loads anything, in the carton's unit of length.

    They differ in how much of a preset's allowance out of gauge they use. Raises InvalidInputError.
    """
    sizes = values.Sizes.read(carton, may_be_round=True)
    if sizes is None:
        rule = (
            "must be length x width x height as in 60x40x30cm, or a cylinder's diameter x height "
            "as in d585x880mm, with an optional unit"
        )
        raise InvalidInputError.at(
            "carton", f"{rule} ({', '.join(LengthUnit)}), got {quote(carton)}"
        )
    assumed = Units(length=flags.length_unit, weight=flags.weight_unit)
    is_imperial = _IMPERIAL_WEIGHT.search(flags.weight or "")
    target = Units(
        length=sizes.unit or assumed.length, weight=WeightUnit.LB if is_imperial else assumed.weight
    )
    units = values.SettingUnits(assumed, target, assumed.length)
    options = {"time_limit": flags.time_limit, "min_support": flags.min_support}
    fields: Fields = {
        "units": target,
        "items": [
            sizes.by_side(assumed.length, target.length)
            | _shape(sizes, flags)
            | _carton_rules(flags, units)
        ],
        "options": {name: value for name, value in options.items() if value is not None},
    }
    places = {}
    try:
        for position, (option, text) in enumerate(_equipment(space, flags.pallet)):
            line = option.parse(text, assumed, target)
            fields[f"{option.name}s"] = [line if position else _just_one(line, option.place(text))]
            places[f"{option.name}s[0]"] = option.place(text)
        request = RequestDraft(fields, places).validate()
    except InvalidInputError as invalid:
        raise InvalidInputError(map(_as_typed, invalid.faults)) from None
    is_typed = any("out_of_gauge" in line for line in fields.get("containers", ()))
    requests = [request] if is_typed else _with_ever_more_allowance(request)
    return [with_quantity(each, _ample_quantity(each)) for each in requests]


def space_of(request: Request) -> Container:
    """Returns what is filled: the container, or else the room above the pallet's deck."""
    return request.containers[0] if request.containers else request.pallets[0].room


def with_quantity(request: Request, quantity: int) -> Request:
    carton = request.items[0].model_copy(update={"quantity": quantity})
    return request.model_copy(update={"items": (carton,)})


def _with_ever_more_allowance(request: Request) -> list[Request]:
    """A preset's allowance is an estimate, for pieces that cannot travel within the gauge."""
    container = space_of(request)
    if (most := container.out_of_gauge) is None:
        return [request]
    heights, widths = (dict.fromkeys((Decimal(0), reach)) for reach in (most.height, most.width))
    allowances = (
        most.model_copy(update={"width": w, "height": h}) for h in heights for w in widths
    )
    containers = (container.model_copy(update={"out_of_gauge": each}) for each in allowances)
    return [request.model_copy(update={"containers": (each,)}) for each in containers]


def _ample_quantity(request: Request) -> int:
    """Returns one more than volume or payload allows, so that a leftover tells what ran out."""
    space, carton = space_of(request), request.items[0]
    reach = prod(high - low for low, high in zip(*space.envelope, strict=True))
    most = (reach if space.out_of_gauge else space.volume) // carton.volume
    if carton.weight and space.max_weight is not None:
        most = min(most, int(space.max_weight / carton.weight))
    return min(most + 1, MAX_BOXES)


def _shape(sizes: values.Sizes, flags: FitFlags) -> Fields:
    """Names the piece, and says how it may be turned."""
    if flags.lying and (flags.upright or not sizes.is_round):
        rule = "is for a cylinder, such as d585x880mm, that is not --upright"
        raise InvalidInputError.at("--lying", rule)
    if not sizes.is_round:
        return {"id": "carton", "rotation": "upright" if flags.upright else "any"}
    unstated = "any" if is_slender(*sizes.figures) and not flags.upright else "upright"
    return {"id": "cylinder", "shape": "cylinder", "rotation": "lying" if flags.lying else unstated}


def _carton_rules(flags: FitFlags, units: values.SettingUnits) -> Fields:
    rules: Fields = {"filler": True, "max_stack": flags.max_stack}
    for name, text in (("weight", flags.weight), ("max_load_on_top", flags.max_load_on_top)):
        try:
            rules |= {} if text is None else {name: values.weight(text, units)}
        except values.SettingError as error:
            raise InvalidInputError.at(flag_for(name), f"{error}, got {quote(text)}") from None
    return rules


def _equipment(space: str | None, pallet: str | None) -> list[tuple[EquipmentOption, str]]:
    """Lists what is filled, and then the pallets that go into it, if any do."""
    if space is not None and pallet is not None:
        return [(CONTAINER, space), (PALLET, pallet)]
    if space is not None:
        is_pallet = space.partition(",")[0].strip().lower() in PALLET_PRESETS
        return [(PALLET if is_pallet else CONTAINER, space)]
    if pallet is not None:
        return [(PALLET, pallet)]
    rule = "is required after the carton, such as 40hc or eur-pallet, unless there is --pallet"
    raise InvalidInputError.at("SPACE", rule)


def _just_one(line: Fields, place: str) -> Fields:
    if (quantity := line.get("quantity", 1)) != 1:
        raise InvalidInputError.at(
            f"{place}, quantity", f"must be 1, since one is filled, got {quantity}"
        )
    return line | {"quantity": 1}


def _as_typed(fault: Fault) -> Fault:
    """Renames a fault after the argument or the flag that caused it."""
    part, _, key = fault.field.partition(".")
    if part in (_CARTON, "options"):
        is_flag = key in FitFlags.__annotations__
        return Fault(flag_for(key) if is_flag else f"carton, {key}", fault.message)
    return Fault(*fault)  # Without its option, since there is no --container here.
