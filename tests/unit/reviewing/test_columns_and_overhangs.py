"""A box can be crushed by a column, though no single box is too heavy for the one under it."""

import pytest

from loadplan import review
from tests.unit.solvers.loads import request_of, sized

CRATE = sized(600, 400, 2500, id="crate")


def warnings_of_a_column(flat_boxes, **of_the_lowest):
    lowest = sized(600, 400, 500, id="cushions", weight=5, **of_the_lowest)
    flat = sized(600, 400, 100, id="slats", weight=9, quantity=flat_boxes)
    place = {"x": 0, "y": 0, "dx": 600, "dy": 400}
    boxes = [place | {"item": "cushions", "z": 0, "dz": 500}]
    boxes += [place | {"item": "slats", "z": 500 + 100 * n, "dz": 100} for n in range(flat_boxes)]
    found = review(
        request_of(CRATE, [lowest, flat]), {"containers": [{"id": "crate", "placements": boxes}]}
    )
    return [(warning.code, warning.placement) for warning in found.plan.warnings]


@pytest.mark.parametrize(("flat_boxes", "expected"), [(5, []), (6, [("heavy_on_light", 2)])])
def test_a_box_bears_twice_a_full_column_of_its_own_kind(flat_boxes, expected):
    assert warnings_of_a_column(flat_boxes) == expected


def test_a_stated_limit_takes_the_place_of_that_estimate():
    assert warnings_of_a_column(12, max_load_on_top=120) == []


def test_a_long_box_under_an_overhang_goes_in_after_the_box_above():
    def box(name, x, z, dx, dz):
        return {"item": name, "x": x, "y": 0, "z": z, "dx": dx, "dy": 2000, "dz": dz}

    boxes = [
        box("base", 0, 0, 500, 600),
        box("long", 500, 0, 2000, 400),
        box("top", 0, 600, 600, 400),
    ]
    items = [sized(each["dx"], 2000, each["dz"], id=each["item"]) for each in boxes]
    request = request_of(sized(3000, 2000, 2000, id="van"), items)
    found = review(request, {"containers": [{"id": "van", "placements": boxes}]}).plan.to_dict()
    assert [each["item"] for each in found["containers"][0]["placements"]] == [
        "base",
        "top",
        "long",
    ]
    assert found["warnings"] == []
