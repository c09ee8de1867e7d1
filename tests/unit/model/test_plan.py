import copy
import json
import math
import pickle

import pytest

from loadplan.formats.readers.json_text import read_json
from loadplan.model.placements import Placement
from loadplan.model.plan import Plan
from loadplan.model.warning import PlanWarning
from tests.unit.model.documents import box, faults_of, plan_for, request_with

REQUEST = request_with(item={"id": "pump", "quantity": 3})


def plan_of(*boxes):
    return plan_for(REQUEST, boxes)


@pytest.mark.parametrize("x", [2, 2.0001])
def test_a_plan_survives_json_and_pickling(x):
    document = plan_of(box("pump", (0, 0, 0), (2, 3, 4)), box("pump", (x, 0, 0), (4, 3, 2)))
    plan = Plan.parse(document)
    assert json.dumps(plan.to_dict()) == json.dumps(document)
    assert Plan.from_json(plan.to_json()) == plan
    assert pickle.loads(pickle.dumps(plan)) == plan


def test_placements_read_like_a_list():
    boxes = [box("pump", (x, 0.5, 0), (2, 3, 4)) for x in (0, 2, 4)]
    placements = Plan.parse(plan_of(*boxes)).containers[0].placements
    expected = [Placement(**fields) for fields in boxes]
    assert list(placements) == expected
    assert placements[-1] == expected[-1]
    assert list(placements[1:]) == expected[1:]
    assert placements != placements[1:]


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_plan_and_its_placements_keep_their_axes_when_copied(clone):
    axes = ["x", "y", "z", None]
    boxes = [box("pump", (0, 0, 0), (2, 2, 2)) | {"axis": axis} for axis in axes]
    plan = Plan.parse(plan_of(*boxes))
    placements = plan.containers[0].placements
    assert clone(plan) == plan
    assert [each.axis for each in clone(list(placements))] == axes
    assert placements[:1] != placements[1:2]


def test_a_placement_loses_its_noise_then_rounds_outwards():
    document = plan_of(box("pump", (0.7 + 0.1, 1 / 3, 0), (0.1 + 0.2, 1 / 3, 1e-12)))
    [placement] = Plan.parse(document).containers[0].placements
    assert placement == ("pump", 0.8, 0.3333, 0, 0.3, 0.3334, 0.0001)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("x", math.nan),
        ("y", math.inf),
        ("z", "0"),
        ("x", True),
        ("dx", 0),
        ("dz", 1e30),
        ("item", 1),
    ],
)
def test_a_bad_placement_is_refused_by_its_place(field, value):
    document = plan_of(box("pump", (0, 0, 0), (2, 3, 4)))
    document["containers"][0]["placements"][0][field] = value
    assert list(faults_of(document, Plan)) == [f"containers[0].placements[0].{field}"]


@pytest.mark.parametrize("value", [math.nan, "1", None, 10**400])
def test_a_total_must_be_a_finite_number(value):
    document = plan_of()
    document["summary"]["cost"] = value
    assert list(faults_of(document, Plan)) == ["summary.cost"]


def test_a_plan_of_a_later_release_may_say_more():
    placement = box("pump", (0, 0, 0), (2, 3, 4))
    later = plan_of(placement | {"colour": "red"}) | {"carbon": 3}
    assert Plan.parse(later) == Plan.parse(plan_of(placement))


def test_a_warning_is_added_once():
    late, heavy = PlanWarning(code="late", message="a"), PlanWarning(code="heavy", message="b")
    plan = Plan.parse(plan_of()).with_warnings([late]).with_warnings([heavy, late])
    assert plan.warnings == (late, heavy)


@pytest.mark.parametrize("mode", ["validation", "serialization"])
def test_the_schema_describes_each_field_of_a_placement(mode):
    parts = Plan.model_json_schema(mode=mode)["$defs"]
    placements = parts["LoadedContainer"]["properties"]["placements"]
    name = placements["items"]["$ref"].rpartition("/")[2]
    assert tuple(parts[name]["properties"]) == (*Placement._fields, "axis")


@pytest.mark.parametrize("read", [Plan.from_json, lambda text: Plan.parse(read_json(text))])
def test_a_run_of_equal_containers_is_read_as_one_object_and_written_in_full(read):
    near, far = ([box("pump", (x, 0, 0), (2, 3, 4))] for x in (0, 1))
    document = plan_for(REQUEST, near, near, far)
    plan = read(json.dumps(document).encode())
    first, second, third = plan.containers
    assert first is second != third
    written = plan.to_dict()
    assert written == document
    assert written["containers"][0]["placements"] is not written["containers"][1]["placements"]


def test_a_plan_without_containers_survives_json():
    assert Plan.parse(plan_for(REQUEST)).to_dict() == plan_for(REQUEST)


def test_a_long_list_of_placements_survives_json_and_a_late_fault_keeps_its_place():
    document = plan_of(*(box("pump", (x / 4, 0, 0), (2, 3, 4)) for x in range(20_000)))
    assert Plan.parse(document).to_dict() == document
    document["containers"][0]["placements"][19_000]["dx"] = 0
    assert list(faults_of(document, Plan)) == ["containers[0].placements[19000].dx"]
