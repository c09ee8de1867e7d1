import pytest

from loadplan.formats.reading import read_file
from tests.unit.formats.refusals import faults_of

TEXT = """ 2
 1 2502505
 587 233 220
 3
 1 108 0 76 0 30 1 40
 2 110 0 43 1 25 1 33
 3 92 1 81 1 55 1 39
 2
 10 20 30
 1
 1 4 1 5 1 6 1 7
"""


def test_each_instance_is_a_request_with_its_rotations():
    reading = read_file(TEXT.replace("\n", "\r\n").encode())
    first, second = reading.requests

    assert (first.name, second.name, reading.report.boxes) == ("instance 1", "instance 2", 119)
    assert [item.rotation for item in first.items] == ["upright", ("width", "height"), "any"]
    assert (second.containers[0].height, second.containers[0].quantity) == (30, 1)


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        (" 1 4 1 5 1 6 1 7\n", "", "line 10", "the end of the file"),
        ("30 1 40", "30 0 40", "line 5", "at least one"),
        ("1 108", "1 0", "line 5, length", "greater than 0"),
        (" 2\n 1 25", " 1\n 1 25", "line 8", "must end"),
    ],
)
def test_a_fault_names_its_line(old, new, place, words):
    assert words in faults_of(TEXT.replace(old, new))[place]
