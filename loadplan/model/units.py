"""Units of length and weight."""

from decimal import ROUND_FLOOR, Decimal
from enum import StrEnum

from loadplan.errors import InvalidInputError
from loadplan.model.document import Document
from loadplan.model.numbers import TICK, Number, plain


class LengthUnit(StrEnum):
    MM = "mm"
    CM = "cm"
    DM = "dm"
    M = "m"
    IN = "in"
    FT = "ft"


class WeightUnit(StrEnum):
    G = "g"
    KG = "kg"
    T = "t"
    LB = "lb"
    OZ = "oz"


class Units(Document):
    """The units of every size and weight in a request and its plan."""

    length: LengthUnit = LengthUnit.MM
    weight: WeightUnit = WeightUnit.KG

    def length_in(self, target: "Units", figure: float, rounding: str = ROUND_FLOOR) -> Number:
        """A length in these units, as a request in the target's units would write it."""
        exact = convert_length(Decimal(figure), self.length, target.length)
        return plain(exact.quantize(TICK, rounding))

    def weight_in(self, target: "Units", figure: float, rounding: str = ROUND_FLOOR) -> Number:
        """The same for a weight."""
        exact = convert_weight(Decimal(figure), self.weight, target.weight)
        return plain(exact.quantize(TICK, rounding))


def units_or_default(stated: object) -> Units:
    """Reads a document's `units` ahead of it. Wrong ones are left for its own model to refuse."""
    try:
        return Units.parse(stated)
    except InvalidInputError:
        return Units()


METRIC = Units()
US_CUSTOMARY = Units(length=LengthUnit.IN, weight=WeightUnit.LB)

_MILLIMETRES = {
    LengthUnit.MM: Decimal(1),
    LengthUnit.CM: Decimal(10),
    LengthUnit.DM: Decimal(100),
    LengthUnit.M: Decimal(1000),
    LengthUnit.IN: Decimal("25.4"),
    LengthUnit.FT: Decimal("304.8"),
}
_GRAMS = {
    WeightUnit.G: Decimal(1),
    WeightUnit.KG: Decimal(1000),
    WeightUnit.T: Decimal(1_000_000),
    WeightUnit.LB: Decimal("453.59237"),
    WeightUnit.OZ: Decimal("28.349523125"),
}


def convert_length(value: Decimal, source: LengthUnit, target: LengthUnit) -> Decimal:
    return value * _MILLIMETRES[source] / _MILLIMETRES[target]


def convert_weight(value: Decimal, source: WeightUnit, target: WeightUnit) -> Decimal:
    return value * _GRAMS[source] / _GRAMS[target]
