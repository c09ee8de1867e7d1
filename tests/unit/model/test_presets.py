import itertools
from decimal import Decimal

import pytest

from loadplan.model.presets import PRESETS, presets_document
from loadplan.model.request import Request
from loadplan.model.units import LengthUnit, WeightUnit
from tests.unit.model.documents import faults_of, request_with

DOOR = {"width": 1, "height": 1}
AXLE = {"x": 5, "max_load": 1}


def offering(*containers, **units):
    return request_with(containers=list(containers), units=units)


def container_of(line, **units):
    return Request.parse(offering(line, **units)).to_dict()["containers"][0]


def test_a_preset_supplies_the_id_the_sizes_the_payload_and_the_door():
    assert container_of({"preset": "40hc"}) == {
        "id": "40hc",
        "preset": "40hc",
        "length": 12032,
        "width": 2350,
        "height": 2697,
        "max_weight": 26620,
        "max_line_load": 3000,
        "door": {"width": 2338, "height": 2585, "depth": 150},
    }


def test_a_preset_is_rounded_down_into_the_requests_units():
    container = container_of({"preset": "20ft"}, length="in", weight="lb")
    assert (container["length"], container["door"]["height"]) == (232.1259, 89.5275)
    assert container["max_weight"] == 62390.8201
    assert container_of({"preset": "463l"})["length"] == 2641.6


def test_a_presets_header_is_rounded_up():
    depths = [
        container_of({"preset": "20ft"}, length=unit)["door"]["depth"] for unit in ("in", "m")
    ]
    assert depths == [5.9056, 0.15]


def test_the_sea_containers_are_listed_with_a_header():
    listed = presets_document()["presets"]
    depths = {each["name"]: each["door"]["depth"] for each in listed if each["door"]}
    with_header = {name: depth for name, depth in depths.items() if depth}
    assert with_header == dict.fromkeys(["20ft", "40ft", "40hc", "45hc"], 150)


def arches_of(**fields):
    van = container_of({"preset": "van-3.5t"} | fields)
    return [tuple(arch.values()) for arch in van.get("obstacles", ())]


@pytest.mark.parametrize(
    ("sizes", "arches"),
    [
        ({}, [(2305, y, 0, 950, 225, 450) for y in (0, 1645)]),
        ({"length": 3120, "width": 1800.5}, [(1720, y, 0, 950, 225, 450) for y in (0, 1575.5)]),
        ({"length": 1000, "height": 400}, [(0, y, 0, 550, 225, 400) for y in (0, 1645)]),
        ({"length": 450}, []),
        ({"obstacles": []}, []),
    ],
)
def test_a_vans_arches_keep_to_the_walls_and_the_door_even_once_stored(sizes, arches):
    assert arches_of(**sizes) == arches
    request = Request.parse(offering({"preset": "van-3.5t"} | sizes))
    assert Request.from_json(request.to_json()) == request
    assert request.containers[0].id == "van-3.5t"


def test_a_vans_arches_are_rounded_outward_but_not_beyond_the_wall():
    van = container_of({"preset": "van-3.5t"}, length="in")
    left, right = van["obstacles"]
    assert left == {"x": 90.748, "y": 0, "z": 0, "dx": 37.4017, "dy": 8.8583, "dz": 17.7166}
    assert (right["y"], right["dy"], van["width"]) == (64.7637, 8.8583, 73.622)


def test_a_door_beside_a_preset_has_no_header_unless_it_says_so():
    door = {"width": 2338, "height": 2585}
    assert container_of({"preset": "40hc", "door": door})["door"] == door


def test_fields_beside_a_preset_win_and_a_null_does_not():
    own = {"id": "low", "height": 2, "door": {"width": 1, "height": 1.5, "depth": 0.3}}
    container = container_of({"preset": "40hc", "max_weight": None} | own, length="m")
    assert container == own | {
        "preset": "40hc",
        "length": 12.032,
        "width": 2.35,
        "max_weight": 26620,
        "max_line_load": 3000,
    }


def test_a_stored_request_parses_back_to_the_same_in_every_unit():
    axles = {"front": {"x": -1.25, "max_load": 9}, "rear": {"x": 99999, "max_load": 0.1}}
    lines = [{"preset": name, "axles": axles, "max_offset": 0.1} for name in PRESETS]
    for length, weight in itertools.product(LengthUnit, WeightUnit):
        request = Request.parse(offering(*lines, length=length, weight=weight))
        assert Request.from_json(request.to_json()) == request == Request.parse(request.to_dict())


def test_a_door_is_rounded_down():
    request = Request.parse(request_with(container={"door": {"width": 1.00009, "height": 2}}))
    assert request.containers[0].door.width == Decimal(1)


@pytest.mark.parametrize(
    ("lines", "field", "message"),
    [
        ([{"preset": "40hq"}], "[0].preset", 'unknown preset "40hq"; did you mean "40hc"?'),
        ([{"preset": ["40hc"]}], "[0].preset", "must be text, got a list"),
        (
            [{"preset": "20ft"}, {"preset": "20ft"}],
            "[1].id",
            'must be unique, got "20ft", a duplicate of containers[0]',
        ),
        ([{"preset": "20ft", "door": {"width": 1}}], "[0].door.height", "is required"),
        (
            [{"preset": "20ft", "door": DOOR | {"depth": -1}}],
            "[0].door.depth",
            "must be at least 0, got -1",
        ),
        (
            [{"preset": "20ft", "door": DOOR | {"depth": "deep"}}],
            "[0].door.depth",
            'must be a number, got "deep"',
        ),
        (
            [{"preset": "20ft", "door": DOOR | {"depth": 5897}}],
            "[0].door",
            "depth must be at most the container's length, which is 5896, got 5897",
        ),
        ([{"preset": "20ft", "length": 0}], "[0].length", "must be greater than 0, got 0"),
        ([{"preset": "van-3.5t", "width": "x"}], "[0].width", 'must be a number, got "x"'),
        ([{"preset": "20ft", "max_offset": 10}], "[0].max_offset", "must be at most 1, got 10"),
        (
            [{"preset": "20ft", "axles": {"front": AXLE, "rear": AXLE}}],
            "[0].axles",
            "rear.x must be greater than front.x, which is 5, got 5",
        ),
    ],
)
def test_a_wrong_container_gets_one_fault_that_names_it(lines, field, message):
    assert faults_of(offering(*lines)) == {f"containers{field}": message}


def test_a_wrong_unit_is_the_only_fault_beside_a_preset():
    assert list(faults_of(offering({"preset": "20ft"}, length="yard"))) == ["units.length"]
