import pytest

from tests.unit.model.documents import box, plan_for, request_with
from tests.unit.model.judging import violations_of

AXLES = {"front": {"x": -1, "max_load": 6}, "rear": {"x": 7, "max_load": 2}}


def one_box(weight=8, **container):
    """Its centre of gravity is at (1, 1.5, 2)."""
    request = request_with(item={"id": "pump", "weight": weight}, container=container)
    return request, plan_for(request, [box("pump", (0, 0, 0), (2, 3, 4))])


def rules(request, plan):
    return [violation.rule for violation in violations_of(request, plan)]


@pytest.mark.parametrize(
    ("stated", "message"),
    [
        ({"weight": 7.99}, "weight is 7.99, but should be 8"),
        ({"used_length": 3}, "used_length is 3, but should be 2"),
        ({"utilisation": 2.4}, "utilisation is 2.4, but should be 0.024"),
        (
            {"centre_of_gravity": {"x": 1.00005, "y": 1.5, "z": 0}},
            "centre_of_gravity.z is 0, but should be 2",
        ),
        ({"axle_loads": {"front": 6, "rear": 1}}, "axle_loads.rear is 1, but should be 2"),
    ],
)
def test_a_figure_of_a_container_must_be_true_within_rounding(stated, message):
    request, plan = one_box(axles=AXLES)
    plan["containers"][0] |= stated
    assert list(map(str, violations_of(request, plan))) == [f"container 1: its {message}"]


@pytest.mark.parametrize(
    ("bound", "is_met", "broken"),
    [(1, True, []), (0.5, False, []), (1.01, False, ["summary"]), (0.5, True, ["summary"])],
)
def test_a_lower_bound_is_not_above_the_cost_nor_falsely_met(bound, is_met, broken):
    request, plan = one_box()
    plan["summary"] |= {"lower_bound": bound, "meets_lower_bound": is_met}
    assert rules(request, plan) == broken


def test_a_plan_need_not_state_a_bound_or_axle_loads():
    request, plan = one_box(axles=AXLES)
    del plan["summary"]["lower_bound"], plan["summary"]["meets_lower_bound"]
    del plan["containers"][0]["axle_loads"]
    assert rules(request, plan) == []


def test_a_load_may_reach_its_limits_but_not_pass_them():
    assert rules(*one_box(8.000001, axles=AXLES, max_offset=0.4)) == []
    assert rules(*one_box(8.000002, axles=AXLES)) == ["axles"]
    assert rules(*one_box(max_offset=0.39999999)) == ["max_offset"]


def test_cargo_that_weighs_nothing_is_always_balanced():
    assert rules(*one_box(0, axles=AXLES, max_offset=0)) == []
