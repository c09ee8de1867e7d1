"""Files for the commands and the upload route, and what they must be read as."""

import json
from decimal import Decimal

import pytest

from harness import reference
from loadplan import Request
from loadplan.model.item import SIDES
from loadplan.model.units import LengthUnit, WeightUnit, convert_length, convert_weight

TWO_INSTANCES = b"2\n1 11\n4 4 4\n1\n1 2 1 2 1 2 1 9\n2 12\n6 4 2\n1\n1 2 0 2 0 1 1 5\n"
ODD_HEADERS = b"Item,Alpha,Beta,Gamma,Quantity,Price\npump,60,40,35,12,9.5\n"
ODD_COLUMNS = ["length=Alpha", "width=Beta", "height=Gamma"]
TWO_WAYS = b"Length (mm)\tWidth (mm)\tHeight (mm)\n1.200\t800\t900\n"

_RULES = {"rotation": "any", "stackable": True, "floor_only": False, "stop": 1}


def _reference_lists(*folders):
    if reference.FOLDER is None:
        return []  # Pytest then skips the test.
    return [
        pytest.param(index.with_name(name), outcome, id=name)
        for index in (reference.FOLDER / folder / "expected.json" for folder in folders)
        for name, outcome in json.loads(index.read_bytes()).items()
    ]


each_reference_list = pytest.mark.parametrize(
    ("file", "expected"), _reference_lists("packing-lists")
)
each_list_of_every_folder = pytest.mark.parametrize(
    ("file", "expected"), _reference_lists("packing-lists", "more-packing-lists", "reported-lists")
)


def assert_items(document, expected):
    """`expected` is in mm and kg."""
    request = Request.parse(document)
    millimetres = convert_length(Decimal(1), request.units.length, LengthUnit.MM)
    kilograms = convert_weight(Decimal(1), request.units.weight, WeightUnit.KG)
    for item, wanted in zip(request.items, expected, strict=True):
        found = item.to_dict() | {"weight": float(item.weight * kilograms)}
        found |= {side: float(getattr(item, side) * millimetres) for side in SIDES}
        wanted = _RULES | ({"rotation": "upright"} if wanted.get("forklift") else {}) | wanted
        assert {key: found[key] for key in wanted} == pytest.approx(wanted, abs=1e-3)


def assert_mentions(message, words):
    assert [word for word in words if word not in message.lower()] == [], message
