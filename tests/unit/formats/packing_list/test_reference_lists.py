import json
import os
from pathlib import Path

import pytest

from loadplan.errors import InvalidInputError
from loadplan.formats.reading import Overrides, read_request
from loadplan.model.units import LengthUnit, WeightUnit, convert_length, convert_weight

FOLDER = Path(os.environ.get("LOADPLAN_REFERENCE_DIR", "absent")) / "packing-lists"
EXPECTED = json.loads((FOLDER / "expected.json").read_bytes()) if FOLDER.is_dir() else {}


def in_mm_and_kg(item, units):
    fields = {key: value for key, value in item.to_dict().items() if key in ("id", "quantity")}
    for side in ("length", "width", "height"):
        fields[side] = float(convert_length(getattr(item, side), units.length, LengthUnit.MM))
    weight = round(float(convert_weight(item.weight, units.weight, WeightUnit.KG)), 4)
    return fields | {"weight": weight, "rotation": item.rotation, "stackable": item.stackable}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_reference_list_reads_as_expected(name):
    data, expected, overrides = (FOLDER / name).read_bytes(), EXPECTED[name], Overrides(["40hc"])

    if "items" in expected:
        request = read_request(data, overrides)
        assert [in_mm_and_kg(item, request.units) for item in request.items] == [
            {"rotation": "any", "stackable": True} | item for item in expected["items"]
        ]
    else:
        with pytest.raises(InvalidInputError) as refusal:
            read_request(data, overrides)
        assert all(word in str(refusal.value) for word in expected["error_mentions"])
