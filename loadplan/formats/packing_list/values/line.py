"""A line of cargo, as its row states it."""

from dataclasses import dataclass, field
from decimal import Decimal
from math import prod
from sys import float_info

from loadplan.formats.draft import Fields
from loadplan.formats.packing_list.cells.sheet import Cell, Row
from loadplan.model.item import ROUNDNESS, SIDES
from loadplan.model.limits import MAX_ID_LENGTH
from loadplan.model.units import LengthUnit, WeightUnit, convert_length

_DECIMETRES = {unit: float(convert_length(Decimal(1), unit, LengthUnit.DM)) for unit in LengthUnit}

Sizes = dict[str, tuple[Decimal, LengthUnit]]


@dataclass(slots=True)
class Line:
    """One row of cargo, in the units that it states."""

    row: Row
    sizes: Sizes = field(default_factory=dict)
    weights: dict[str, tuple[Decimal, WeightUnit]] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    rules: Fields = field(default_factory=dict)
    planning: Fields = field(default_factory=dict)
    """What its cells under `PLANNER_FIELDS` say."""
    said: dict[str, Cell] = field(default_factory=dict)
    """Its filled cells under rules and `PLANNER_FIELDS`, also those that only state a default."""
    share: Decimal = Decimal(1)
    """Its part of a total weight that is merged over several lines."""
    axis: str = ""
    """The side that a cylinder's height was given as, if it was named."""

    def copy_for(self, row: Row) -> "Line":
        """Returns a line that says the same in another row."""
        return Line(
            row,
            self.sizes.copy(),
            self.weights.copy(),
            self.counts.copy(),
            self.names.copy(),
            self.rules.copy(),
            self.planning.copy(),
            self.said.copy(),
            axis=self.axis,
        )

    @property
    def label(self) -> str:
        """The line's id, or else the start of its description, or else an empty text."""
        return self.names.get("id") or self.names.get("description", "")[:MAX_ID_LENGTH]

    @property
    def is_cylinder(self) -> bool:
        """If so, its sizes are its diameter and its height."""
        return "diameter" in self.sizes

    @property
    def lacking_sides(self) -> list[str]:
        return [] if self.is_cylinder else [side for side in SIDES if side not in self.sizes]

    @property
    def speaks_of_tipping(self) -> bool:
        """Whether a cell says if it may tip, even one that only states the default."""
        return not self.said.keys().isdisjoint(("rotation", "upright", "tiltable"))

    @property
    def boxes(self) -> int:
        """The quantity, divided by the pieces in a box and rounded up."""
        return -(-self.counts.get("quantity", 1) // self.counts.get("pieces_per_box", 1))

    @property
    def stated_weight(self) -> tuple[Decimal, WeightUnit] | None:
        """The number in the column of weights, whether it is one box's or the whole line's."""
        return self.weights.get("weight") or self.weights.get("total_weight")

    @property
    def litres(self) -> float:
        """The approximate volume of one box, or of the box around a cylinder. It is never 0."""
        sides = {side: float(size) * _DECIMETRES[unit] for side, (size, unit) in self.sizes.items()}
        return prod(sides.values()) * sides.get("diameter", 1) or float_info.min

    @property
    def true_litres(self) -> float:
        return self.litres * (ROUNDNESS if self.is_cylinder else 1)
