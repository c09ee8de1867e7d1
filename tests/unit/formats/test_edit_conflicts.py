"""Overlaps, pins and loaded cargo in an edit: what is planned anew, and what the editor says."""

import json
import re

import pytest

import loadplan
from loadplan.errors import InvalidInputError
from loadplan.formats.presentation.edit_conflicts import Conflicts
from loadplan.formats.presentation.editor_json import write_verdict
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.request import Request
from loadplan.model.start import Start
from loadplan.reviewing.edited_plan import Edit, EditedContainer, EditedPlan, overlapping
from loadplan.reviewing.review import review

SIDES = {"kettle": (100, 100, 100), "rush": (100, 100, 100), "crate": (200, 200, 200)}
KETTLES = [("kettle", x, y, z) for x in (0, 100) for y in (0, 100) for z in (0, 100)]
REQUEST = {
    "containers": [{"id": "van", "length": 1000, "width": 200, "height": 400}],
    "items": [
        {"id": item, "length": dx, "width": dy, "height": dz, "quantity": quantity}
        for (item, (dx, dy, dz)), quantity in zip(SIDES.items(), (8, 2, 1), strict=True)
    ],
    "options": {"time_limit": 0.1},
}
CRATE = "crate", 0, 0, 0


def edited(*added, pinned=(), on_board=0, kettles=KETTLES):
    """The kettles with these boxes added. `pinned` are indexes into the added."""
    keys = "item", "x", "y", "z", "dx", "dy", "dz"
    placements = [dict(zip(keys, box + SIDES["kettle"], strict=True)) for box in KETTLES]
    saved = Start.parse(
        {"containers": [{"id": "van", "placements": placements, "on_board": on_board}]}
    )
    boxes = [
        figure
        for item, *corner in (*added, *kettles)
        for figure in (
            list(SIDES).index(item),
            *(TICKS_PER_UNIT * at for at in (*corner, *SIDES[item])),
        )
    ]
    container = {"id": "van", "items": list(SIDES), "boxes": boxes, "pinned": list(pinned)}
    request = Request.parse(REQUEST).model_copy(update={"start": saved})
    return request, Edit(saved, EditedPlan.parse({"containers": [container]}))


def rest_of(request, edit):
    return loadplan.pack(request.model_copy(update={"start": edit.start()}))


def verdict_on(request, edit):
    return json.loads(write_verdict(request, edit, review(request, edit.layout)))


@pytest.mark.parametrize(("pinned", "on_board"), [((), 0), ((0,), 0), ((), 2)])
def test_unpinned_boxes_that_overlap_are_planned_anew(pinned, on_board):
    request, edit = edited(CRATE, ("rush", 0, 0, 200), pinned=pinned, on_board=on_board)
    assert rest_of(request, edit).summary.items_loaded == 11


@pytest.mark.parametrize(
    ("added", "on_board", "words"),
    [
        ([("crate", 50, 0, 0), ("rush", 0, 0, 200)], 0, r'pinned box "rush" \(0 mm.*give way'),
        ([CRATE, ("rush", 500, 0, 0)], 2, r'Box "crate" \(.*overlaps 2 . kettle.*on board'),
        (
            [("rush", 500, 0, 0), ("rush", 550, 0, 0)],
            0,
            r'"rush" \(500 mm.*"rush" \(550 mm.*Pinned',
        ),
    ],
)
def test_a_pin_that_cannot_stay_is_named_with_its_place(added, on_board, words):
    request, edit = edited(*added, pinned=(0, 1), on_board=on_board)
    with pytest.raises(InvalidInputError):
        rest_of(request, edit)
    assert re.search(words, Conflicts(request, edit).why_the_rest_is_refused())


def test_a_crate_put_into_cartons_names_and_marks_them_all():
    [problem] = verdict_on(*edited(CRATE, pinned=(0,)))["problems"]
    assert re.fullmatch(r'Box "crate" \(.*\) overlaps 8 . kettle\.', problem["words"])
    assert (problem["boxes"], "gives way" in problem["remedy"]) == (list(range(9)), True)


def test_loaded_cargo_that_has_moved_is_named_and_the_other_marks_stay():
    verdict = verdict_on(
        *edited(("kettle", 500, 0, 0), on_board=3, kettles=KETTLES[:1] + KETTLES[2:])
    )
    [problem] = verdict["problems"]
    assert re.search(r'moves: box "kettle" \(0 mm.* 100 mm', problem["words"])
    assert (verdict["shown"]["on_board"], verdict["shown"]["moved"]) == ([1, 2], [0])


def test_cylinders_overlap_by_their_true_shapes():
    staggered, grazing, deep = [(0, 0), (87, 50)], [(500, 0), (595, 0)], [(900, 0), (910, 0)]
    corners = [(x, y, 0) for x, y in (*staggered, *grazing, *deep)]
    boxes = [figure for corner in corners for figure in (0, *corner, 100, 100, 100)]
    drums = EditedContainer.parse({"id": "van", "items": ["drum"], "boxes": boxes, "axes": [2] * 6})

    assert overlapping(drums.placements()).tolist() == [False] * 2 + [True] * 4


def test_only_the_cylinders_that_are_truly_overlapped_are_named():
    drum = {"id": "drum", "shape": "cylinder", "diameter": 100, "height": 100, "quantity": 4}
    # The first two overlap, and so do the last two. Of the second and third, only the cuboids do.
    corners = [(0, 0), (60, 0), (147, 50), (207, 50)]
    boxes = [TICKS_PER_UNIT * at for x, y in corners for at in (0, x, y, 0, 100, 100, 100)]
    container = {"id": "van", "items": ["drum"], "boxes": boxes, "axes": [2] * 4, "pinned": [1]}
    edit = Edit(Start.model_construct(containers=()), EditedPlan.parse({"containers": [container]}))

    first, second = Conflicts(Request.parse(REQUEST | {"items": [drum]}), edit).overlaps(0)
    assert (first.boxes, second.boxes) == ((1, 0), (2, 3))
    assert first.words.startswith('Piece "drum"')
