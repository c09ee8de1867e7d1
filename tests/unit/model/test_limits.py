from loadplan.model.request import Request
from tests.unit.model.documents import faults_of, request_with, sized


def test_a_job_may_have_half_a_million_boxes_on_ten_thousand_lines():
    request = Request.parse(request_with(items=[sized(1, 1, 1, quantity=50)] * 10_000))
    assert sum(item.quantity for item in request.items) == 500_000
    assert request.items[-1].id == "10000"


def test_one_box_more_is_refused_with_the_limit():
    items = [sized(1, 1, 1, quantity=500_000), sized(1, 1, 1)]
    assert "at most 500,000 boxes, got 500,001" in faults_of(request_with(items=items))["items"]


def test_too_many_lines_are_refused_without_reading_them():
    assert faults_of({"items": ["bad"] * 10_001, "containers": ["bad"] * 1_001}) == {
        "items": "must have at most 10,000 lines, got 10,001",
        "containers": "must have at most 1,000 lines, got 1,001",
    }


def test_a_flood_of_faults_is_cut_short():
    faults = faults_of(request_with(items=[sized(0, 1, 1)] * 1_200))
    assert len(faults) == 1_001
    assert faults[""] == "has more than these 1,000 faults"


def test_a_flood_of_unknown_keys_is_cut_short():
    faults = faults_of(request_with(item={f"key{number}": 1 for number in range(50)}))
    assert len(faults) == 21
    assert faults["items[0]"] == "has 30 more unknown keys"


def test_a_long_value_is_quoted_in_part():
    [message] = faults_of(request_with(item={"length": "x" * 10_000})).values()
    assert len(message) < 100
