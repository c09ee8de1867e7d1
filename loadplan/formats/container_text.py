"""A container named in a few characters, as `--container` takes it."""

import re
from decimal import Decimal

from loadplan.errors import InvalidInputError
from loadplan.formats.draft import Fields
from loadplan.model.document import quote
from loadplan.model.item import SIDES
from loadplan.model.units import LengthUnit, convert_length

_SIZE = r"\s*([0-9]{1,20}(?:\.[0-9]{1,20})?|\.[0-9]{1,20})\s*"
_SIZES = re.compile(rf"{_SIZE}[x×*]{_SIZE}[x×*]{_SIZE}({'|'.join(LengthUnit)})?")


def parse_container(text: str, assumed: LengthUnit, target: LengthUnit) -> Fields:
    """`120x80x150cm` as a request's container in `target`. Without a unit it is in `assumed`."""
    match = _SIZES.fullmatch(text.strip().lower())
    if match is None:
        raise InvalidInputError.at(
            "--container",
            "must be length x width x height, as in 120x80x150cm, with an optional unit "
            f"({', '.join(LengthUnit)}), got {quote(text)}",
        )
    *sizes, unit = match.groups()
    return {
        side: convert_length(Decimal(size), LengthUnit(unit or assumed), target)
        for side, size in zip(SIDES, sizes, strict=True)
    }
