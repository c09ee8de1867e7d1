import os
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadplan.formats.reading import read_request
from loadplan.model.limits import MAX_ITEM_LINES
from tests.unit.formats.refusals import faults_of

PLAIN = "104, 96, 84\n1. 70, 104, 24, 4\n2. 14, 104, 48, 2\n"


def boxes_of(request):
    return [(box.length, box.width, box.height, box.quantity) for box in request.items]


def test_the_first_line_is_one_container_whose_second_size_is_its_height():
    request = read_request(PLAIN.encode())

    (space,) = request.containers
    assert (space.length, space.width, space.height, space.quantity) == (104, 84, 96, 1)
    assert boxes_of(request) == [(70, 104, 24, 4), (14, 104, 48, 2)]


@pytest.mark.parametrize(
    "text",
    [
        "104 96 84\n70 104 24 4\n14 104 48 2",
        "104,96,84\n1,70,104,24,4\n2,14,104,48,2\n",
        "104\t96\t84\n1.\t70\t104\t24\t4\n2.\t14\t104\t48\t2\n",
        "104,96,84,,\n1,70,104,24,4\n,,,,\n2,14,104,48,2\n",
        "\n\n  104 , 96 , 84 \n\n1.  70, 104, 24, 4,\n2. 14, 104, 48, 2\n\n\x1a",
        "104.0 96.00 84\n1 70 104 24 4.0\n2 1.4e1 104 48 2",
        PLAIN.replace(" ", "\N{NO-BREAK SPACE}"),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
    ],
)
def test_separators_labels_and_blank_lines_change_nothing(text):
    assert read_request(text.encode()) == read_request(PLAIN.encode())


def test_a_label_becomes_the_id_and_decimals_stay_exact():
    (box,) = read_request("10 10 10\nKäse. 0.1, 2.25, .5, 3".encode()).items

    assert (box.id, box.length, box.height) == ("Käse", Decimal("0.1"), Decimal("0.5"))


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("104 96\n1. 70 104 24 4", "line 1", "length, height and width"),
        ("104 0 84\n1. 70 104 24 4", "line 1, height", "got 0"),
        ("104 96 84\n\n\n1. 70 -104 24 4", "line 4, width", "got -104"),
        ("104 96 84\n1. 70 nan 24 4", "line 2, width", 'got "nan"'),
        ("104 96 84\n1. 70 104 24 2.5", "line 2, quantity", "got 2.5"),
        ("104 96 84\n1. 70 104 24", "line 2", 'got "1. 70 104 24"'),
        ("104 96 84\nA 1 1 1 1\nA 2 2 2 2", "line 3, id", "duplicate of line 2"),
        ("104 96 84", "items", "at least one line"),
    ],
)
def test_a_fault_names_its_line(text, place, words):
    assert words in faults_of(text)[place]


def test_a_decimal_comma_is_not_read_as_a_label():
    assert "no comma inside a number" in faults_of("104 96 84\n70,5 104 24 4")["line 2"]


def test_a_numbered_line_that_lacks_a_value_is_not_read_as_unlabelled():
    assert "as line 2 does" in faults_of("104 96 84\n1 70 104 24 4\n2 14 104 48")["line 3"]


def test_the_limit_on_lines_is_exact():
    full = "9 9 9\n" + "1 1 1 1\n" * MAX_ITEM_LINES

    assert len(read_request(full.encode()).items) == MAX_ITEM_LINES
    assert "at most 10,000 lines" in faults_of(full + "1 1 1 1")["items"]


sizes = st.decimals("0.0001", "99999", places=4)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    boxes=st.lists(st.tuples(sizes, sizes, sizes, st.integers(1, 999)), min_size=1, max_size=5),
    separator=st.sampled_from([" ", ",", ", ", "\t"]),
    label=st.sampled_from(["", "{}. ", "box{} ", "{}, "]),
)
def test_any_list_of_boxes_is_read_back_as_written(boxes, separator, label):
    lines = [label.format(n) + separator.join(map(str, box)) for n, box in enumerate(boxes, 1)]

    assert boxes_of(read_request("\n".join(["9 9 9", *lines]).encode())) == boxes


@pytest.mark.skipif("LOADPLAN_REFERENCE_DIR" not in os.environ, reason="needs the reference data")
def test_every_list_of_the_thesis_is_read_whole():
    files = list(Path(os.environ["LOADPLAN_REFERENCE_DIR"], "data", "thesis-sets").glob("*.txt"))

    assert len(files) == 16
    for file in files:
        rows = [line.replace(",", " ").split() for line in file.read_text().splitlines()[1:]]
        expected = [tuple(map(int, row[-4:])) for row in rows if row]
        assert boxes_of(read_request(file.read_bytes())) == expected, file.name
