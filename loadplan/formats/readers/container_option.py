"""The `container` option: a preset's name, or sizes such as `120x80x150cm`."""

import re
from decimal import Decimal

from loadplan.errors import InvalidInputError
from loadplan.formats.draft import Fields
from loadplan.model.document import nearest, quote
from loadplan.model.item import SIDES
from loadplan.model.presets import PRESETS
from loadplan.model.units import LengthUnit, convert_length

_SIZE = r"\s*([0-9]{1,20}(?:\.[0-9]{1,20})?|\.[0-9]{1,20})\s*"
_SIZES = re.compile(rf"{_SIZE}[x×*]{_SIZE}[x×*]{_SIZE}({'|'.join(LengthUnit)})?")


def parse_container(text: str, assumed: LengthUnit, target: LengthUnit) -> Fields:
    """A preset, or `120x80x150cm` converted to `target`. Sizes without a unit are in `assumed`."""
    name = text.strip().lower()
    if name in PRESETS:
        return {"preset": name}
    match = _SIZES.fullmatch(name)
    if match is None:
        hint = "" if re.search("[x×*]", name) else f"; {nearest(name, PRESETS)}"
        raise InvalidInputError.at(
            "container",
            "must be a preset, or length x width x height as in 120x80x150cm, with an optional "
            f"unit ({', '.join(LengthUnit)}), got {quote(text)}{hint}",
            option="container",
        )
    *sizes, unit = match.groups()
    return {
        side: convert_length(Decimal(size), LengthUnit(unit or assumed), target)
        for side, size in zip(SIDES, sizes, strict=True)
    }
