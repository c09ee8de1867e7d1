"""The letter by which the crew knows a line of cargo, on paper, on screen and in spreadsheets."""

import re
from collections.abc import Iterator
from itertools import count, product

from loadplan.model.plan import Plan
from loadplan.model.request import Request

_ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O read as digits.
_LETTER = re.compile(r"[A-Z]{1,2}")
_PALLET_NUMBER = re.compile(r"P(AL)?\d{1,6}")


def letters_of(request: Request, plan: Plan) -> dict[str, str]:
    """By the id of each item and built pallet.

    Items get A to Z, then AA, AB and so on, in the request's order, so that every plan of a request
    has the same. An id that is itself a letter keeps it. Built pallets are P1, P2 and so on,
    but never have an item's id as their letter.
    """
    own = {item.id for item in request.items if _LETTER.fullmatch(item.id)}
    free = (letter for letter in _all_letters() if letter not in own)
    letters = {item.id: item.id if item.id in own else next(free) for item in request.items}
    pallets = [built.id for built in plan.pallets or ()]
    if all(map(_PALLET_NUMBER.fullmatch, pallets)):
        return letters | {name: name for name in pallets}
    numbers = (f"P{number}" for number in count(1) if f"P{number}" not in letters)
    return letters | dict(zip(pallets, numbers, strict=False))


def _all_letters() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(_ALPHABET, repeat=length))
