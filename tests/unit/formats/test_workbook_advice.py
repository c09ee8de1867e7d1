"""Loading metres, securing and warnings in a workbook."""

import pytest

from tests.advised import stored, vans, warning, without_advice
from tests.unit.formats.test_writing import workbook


def book_of(request, plan):
    return workbook(request, stored(plan))


def last_container(book):
    rows = list(book["Summary"].values)
    headers = next(row for row in rows if row[0] == "container")
    return dict(zip(headers, rows[-1], strict=True))


@pytest.mark.parametrize(("count", "names"), [(2, [1, 2]), (101, ["1 to 101"])])
def test_each_place_has_a_row_and_the_summary_has_the_loading_metres(count, names):
    book = book_of(*vans(count))
    caveat, headers, *rows = book["Securing"].values

    gap = ("S1", "gap", "fill with airbags or dunnage", 0, 800, 0, 1200, 400, 1200, 1)
    face = ("S2", "face", "hold with a net, straps or a bulkhead", 2400, 0, 0, 0, 800, 1200, 2)
    assert "not a lashing calculation" in caveat[0]
    assert headers[2:6] == ("place", "kind", "what to do", "x (mm)")
    assert rows == [(name, "van", *place) for name in names for place in (gap, face)]
    figures = last_container(book)
    assert (figures["loading metres"], figures["places to secure"]) == (2.4, 2)


def test_a_load_with_nothing_to_secure_says_0_and_an_old_plan_says_nothing():
    request, plan = vans(securing=[])
    new, old = book_of(request, plan), book_of(request, without_advice(plan))

    assert new.sheetnames == old.sheetnames == ["Summary", "1 van", "Leftovers", "Floor plan"]
    assert last_container(new)["places to secure"] == 0
    assert not {"loading metres", "places to secure"} & last_container(old).keys()


def test_many_warnings_move_to_a_sheet_of_their_own_and_stay_text():
    warnings = [warning("needs_securing", f"={n}") for n in range(5)]
    warnings.append(warning("heavy_on_light", "Heavy"))
    book = book_of(*vans(warnings=warnings))

    shown = [row[1] for row in book["Summary"].values if row[0] in ("Warning", "More warnings")]
    assert shown == ["=0", "=1", "=2", "Heavy", 2]
    assert list(book["Warnings"].values)[1:] == [tuple(each.values()) for each in warnings]
    assert {cell.data_type for row in book["Warnings"] for cell in row} == {"s"}
