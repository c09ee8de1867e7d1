"""Groupage: a container that is paid for by what stands in it."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from loadplan.arrays import Ints
from loadplan.model.document import Document, Place
from loadplan.model.fields import Amount
from loadplan.model.numbers import TICK
from loadplan.model.units import LengthUnit, Units, WeightUnit, convert_length, convert_weight

FLOOR_WIDTH = Decimal("2.4")  # metres, of the floor on which the trade counts a loading metre
MINIMUM = "minimum"


class Measures(NamedTuple):
    """Of a load. Pallets count whole, and cylinders as the cuboids around them."""

    m3: Decimal
    tonne: Decimal
    floor_metre: Decimal

    @classmethod
    def of(cls, corners: Ints, extents: Ints, weight: Decimal, units: Units) -> "Measures":
        """Of the pieces with these corners and extents in ticks, which weigh so much together."""
        metres, exact = convert_length(TICK, units.length, LengthUnit.M), extents.astype(object)
        volume, floor = exact.prod(axis=1).sum(), exact[corners[:, 2] == 0, :2].prod(axis=1).sum()
        tonnes = convert_weight(weight, units.weight, WeightUnit.T)
        return cls(volume * metres**3, tonnes, floor * metres**2 / FLOOR_WIDTH)


class Rate(Document):
    """Prices for each measure of a load. The greatest product is charged."""

    per_m3: Amount | None = None
    per_tonne: Amount | None = None
    """For 1,000 kg, whatever the request's units."""
    per_floor_metre: Amount | None = None
    """For 2.4 m² of floor."""

    @classmethod
    def _faults_across_fields(cls, raw: Mapping[str, Any]) -> Iterator[tuple[Place, str]]:
        if all(value is None for value in raw.values()):
            yield (), f"must have one of {', '.join(cls.model_fields)}, got none"

    def charges(self, measures: Measures) -> dict[str, Decimal]:
        """The product for each price that is given, by the name of its field."""
        amounts = {f"per_{name}": amount for name, amount in measures._asdict().items()}
        return {name: price * amounts[name] for name, price in self if price is not None}
