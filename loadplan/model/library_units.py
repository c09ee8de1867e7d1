"""Converts the figures of a library's entry to other units, each rounded to its safe side."""

from collections.abc import Callable, Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from functools import partial
from typing import Any

from loadplan.model.item import SIDES
from loadplan.model.library import Kind
from loadplan.model.numbers import TICK, Number, plain
from loadplan.model.units import Units, convert_length, convert_weight

_FINEST = Decimal("1e-9")  # A request keeps no more of any figure.

Conversion = Callable[[Any, Units, Units], Any]
"""Takes a field's value, its units and the units wanted."""


def _exact(figure: Number) -> Decimal:
    return Decimal(str(figure)).quantize(_FINEST)


def _length(rounding: str, figure: Number, source: Units, target: Units) -> Number:
    exact = convert_length(_exact(figure), source.length, target.length)
    return plain(exact.quantize(TICK, rounding))


def _weight(rounding: str, figure: Number, source: Units, target: Units) -> Number:
    exact = convert_weight(_exact(figure), source.weight, target.weight)
    return plain(exact.quantize(_FINEST, rounding))


_LENGTH_UP, _LENGTH_DOWN = partial(_length, ROUND_CEILING), partial(_length, ROUND_FLOOR)
_WEIGHT_UP, _WEIGHT_DOWN = partial(_weight, ROUND_CEILING), partial(_weight, ROUND_FLOOR)
_POSITION = partial(_length, ROUND_HALF_EVEN)  # An axle has no safe side.


def _fields(**conversions: Conversion) -> Conversion:
    """For an object, or a list of them. A field that is not named has no unit."""

    def convert(value: Any, source: Units, target: Units) -> Any:
        if not isinstance(value, Mapping):
            return [convert(each, source, target) for each in value]
        return dict(value) | {
            name: conversion(value[name], source, target)
            for name, conversion in conversions.items()
            if value.get(name) is not None
        }

    return convert


def _obstacles(obstacles: list[dict[str, Any]], source: Units, target: Units) -> Any:
    """Both ends of each side are rounded outward."""
    converted = _fields(weight=_WEIGHT_UP)(obstacles, source, target)
    for obstacle in converted:
        for axis in "xyz":
            far = plain(_exact(obstacle[axis]) + _exact(obstacle[f"d{axis}"]))
            obstacle[axis] = _LENGTH_DOWN(obstacle[axis], source, target)
            extent = _exact(_LENGTH_UP(far, source, target)) - _exact(obstacle[axis])
            obstacle[f"d{axis}"] = plain(extent)
    return converted


def _contour(corners: list[list[Number]], source: Units, target: Units) -> Any:
    return [[_LENGTH_DOWN(figure, source, target) for figure in corner] for corner in corners]


_OUTER_SIZES: dict[str, Conversion] = dict.fromkeys(SIDES, _LENGTH_UP)
_INNER_SIZES: dict[str, Conversion] = dict.fromkeys(SIDES, _LENGTH_DOWN)
_AXLE = _fields(x=_POSITION, max_load=_WEIGHT_DOWN)

# A new field with a unit needs a line here. A test fails until it has one.
_CONVERSIONS = {
    Kind.ITEMS: _fields(
        **_OUTER_SIZES, diameter=_LENGTH_UP, weight=_WEIGHT_UP, max_load_on_top=_WEIGHT_DOWN
    ),
    Kind.CONTAINERS: _fields(
        **_INNER_SIZES,
        max_weight=_WEIGHT_DOWN,
        max_line_load=_WEIGHT_DOWN,
        door=_fields(**_INNER_SIZES, depth=_LENGTH_UP),
        clearance=_fields(**_OUTER_SIZES),
        obstacles=_obstacles,
        contour=_contour,
        out_of_gauge=_fields(**_INNER_SIZES),
        axles=_fields(front=_AXLE, rear=_AXLE),
        vehicle=_fields(
            axles=_fields(x=_POSITION, empty=_WEIGHT_UP, max_total=_WEIGHT_DOWN),
            kingpin=_POSITION,
            max_gross=_WEIGHT_DOWN,
        ),
    ),
    Kind.PALLETS: _fields(
        **_INNER_SIZES,
        max_weight=_WEIGHT_DOWN,
        deck_height=_LENGTH_UP,
        tare=_WEIGHT_UP,
        overhang=_LENGTH_DOWN,
    ),
}


def converted(kind: Kind, entry: Mapping[str, Any], units: Units) -> dict[str, Any]:
    """The entry, or some of its fields with its `units`, as it would be written in these units."""
    wanted = {"length": units.length.value, "weight": units.weight.value}
    if (own := entry.get("units", {})) == wanted:
        return dict(entry)
    return {**_CONVERSIONS[kind](entry, Units.parse(own), units), "units": wanted}
