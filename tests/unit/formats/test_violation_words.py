"""The editor's words for a broken rule."""

import pytest

from loadplan.formats.presentation.figures import Measures
from loadplan.formats.presentation.violation_words import explain
from loadplan.model.checker import Violation
from loadplan.model.document import quote
from loadplan.model.units import Units

LONG = quote("x" * 200)


@pytest.mark.parametrize(
    ("rule", "message", "words", "placements"),
    [
        (
            "max_load_on_top",
            'placement 57 ("tin 500") bears 1200.5, over its limit of 80',
            'Box "tin 500" bears 1,200 kg, over its limit of 80 kg.',
            {57},
        ),
        (
            "max_weight",
            "it holds 30000, over its payload of 28800",
            "The container holds 30,000 kg, over its payload of 28,800 kg.",
            set(),
        ),
        (
            "overlap",
            'placement 2 ("P1") overlaps placement 1 ("placement 9 (\\"a\\")")',
            'Pallet P1 overlaps box "placement 9 (\\"a\\")".',
            {1, 2},
        ),
        (
            "stop_above",
            f'placement 3 ({LONG}) lies under placement 4 ("tea"), which leaves later',
            f'Box {LONG} lies under box "tea", which leaves later.',
            {3, 4},
        ),
    ],
)
def test_boxes_are_named_by_item_and_figures_get_their_units(rule, message, words, placements):
    told = explain(Violation(rule=rule, message=message), {"P1"}, Measures(Units(), 1))
    assert (told.words, set(told.placements)) == (words, placements)
