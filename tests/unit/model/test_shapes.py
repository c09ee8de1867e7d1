"""What a request may say of cylinders and outlines, and how the checker judges them."""

import pytest

from loadplan import InvalidInputError, Request, review

HOLD = {"length": 100, "width": 100, "height": 100}
PIPE = {"id": "pipe", "shape": "cylinder", "diameter": 20, "height": 100, "rotation": "lying"}
DRUM = {"id": "drum", "shape": "cylinder", "diameter": 20, "height": 10}
LID = {"id": "lid", "length": 8, "width": 8, "height": 10}


@pytest.mark.parametrize(
    ("container", "item", "fault"),
    [
        ({}, {"diameter": None}, "items[0].diameter: is required for a cylinder"),
        ({}, {"diameter": 0}, "items[0].diameter: must be greater than 0"),
        ({}, {"shape": "box"}, 'items[0].diameter: needs the shape "cylinder"'),
        ({}, {"length": 30}, "items[0].length: must be left out"),
        ({}, {"rotation": "fixed"}, "items[0].rotation: of a cylinder must be"),
        ({"contour": [[0, 0], [0, 5], [5, 0]]}, {}, "contour: must run anticlockwise"),
        ({"contour": [[0, 0], [5, 0], [1, 1], [0, 5]]}, {}, "contour: must be convex"),
        ({"contour": [[0, 0], [101, 0], [0, 5]]}, {}, "contour[1]: must lie within"),
        ({"contour": [[5, 0], [9, 5], [0, 5]]}, {}, "contour: must have a floor"),
        ({"out_of_gauge": {"width": 5}}, {}, "out_of_gauge.width: must be 0 unless the body"),
        ({"rate": {}}, {}, "rate: must have one of per_m3"),
    ],
)
def test_a_bad_shape_is_refused_with_its_field_and_reason(container, item, fault):
    with pytest.raises(InvalidInputError) as refused:
        Request.parse({"containers": [HOLD | container], "items": [DRUM | item]})
    [(field, message)] = refused.value.faults
    assert fault in f"{field}: {message}"


def broken_rules(*pieces):
    extents = {"pipe": (100, 20, 20), "drum": (20, 20, 10), "lid": (8, 8, 10)}
    keys = "item", "x", "y", "z", "dx", "dy", "dz"
    placements = [dict(zip(keys, (*each, *extents[each[0]]), strict=True)) for each in pieces]
    request = {
        "containers": [HOLD],
        "items": [each | {"quantity": 9} for each in (PIPE, DRUM, LID)],
    }
    found = review(request, {"containers": [{"id": "1", "placements": placements}]})
    return {each.rule for each in found.violations}


@pytest.mark.parametrize(
    ("pieces", "rules"),
    [
        ([("drum", 0, 0, 0), ("drum", 17.33, 10, 0)], set()),
        ([("drum", 0, 0, 0), ("drum", 17.3, 10, 0)], {"overlap"}),
        ([("drum", 0, 0, 0), ("drum", 3, 0, 10)], set()),
        ([("drum", 0, 0, 0), ("drum", 4, 0, 10)], {"min_support"}),
        ([("drum", 0, 0, 0), ("lid", 6, 6, 10)], set()),
        ([("drum", 0, 0, 0), ("lid", 14, 14, 10)], {"min_support"}),
        ([("pipe", 0, 20, 0), ("pipe", 0, 40, 0), ("pipe", 0, 30, 17.33)], set()),
        ([("pipe", 0, 20, 0), ("pipe", 0, 40, 0), ("pipe", 0, 30, 17.5)], {"min_support"}),
        ([("pipe", 0, 10, 0), ("pipe", 0, 0, 17.33)], set()),
        ([("pipe", 0, 11, 0), ("pipe", 0, 1, 17.33)], {"min_support"}),
        ([("pipe", 0, 20, 0), ("pipe", 0, 20, 20)], {"min_support"}),
        ([("pipe", 0, 20, 0), ("lid", 0, 26, 20)], {"min_support"}),
    ],
)
def test_cylinders_are_judged_by_their_true_shape(pieces, rules):
    assert broken_rules(*pieces) == rules
