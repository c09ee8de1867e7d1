"""What a library's entry gives a request."""

from copy import deepcopy
from decimal import Decimal
from typing import get_args

import pytest
from pydantic import BaseModel

from loadplan.errors import InputTooLargeError, InvalidInputError
from loadplan.model.library import Kind
from loadplan.model.library_entries import ENTRY_MODELS, parse_entry
from loadplan.model.library_fields import fields_in, with_entries
from loadplan.model.request import Request
from loadplan.model.units import US_CUSTOMARY, Units

CUBE = {"length": 1000, "width": 1000, "height": 1000}
AXLE = {"empty": 1000, "max_total": 2000, "min_share": 0.25}
TRUCK = CUBE | {
    "max_weight": 1000,
    "cost": 480,
    "max_line_load": 1000,
    "max_offset": 0.1,
    "door": {"width": 1000, "height": 1000, "depth": 100},
    "clearance": {"length": 100, "width": 100, "height": 100},
    "obstacles": [{"x": 900, "y": 900, "z": 900, "dx": 100, "dy": 100, "dz": 100, "weight": 10}],
}
AXLES = {"front": {"x": 100, "max_load": 1000}, "rear": {"x": 900, "max_load": 1000}}
VEHICLE = {"axles": [AXLE | {"x": x} for x in (-100, 200, 900)], "kingpin": 100, "max_gross": 5000}
RATE = {"per_m3": 85, "per_tonne": 60, "per_floor_metre": 90}
WITH_EVERY_FIGURE = {
    Kind.ITEMS: [
        CUBE | {"weight": 1000, "max_load_on_top": 1000},
        {"shape": "cylinder", "diameter": 500, "height": 1000},
    ],
    Kind.CONTAINERS: [
        TRUCK | {"axles": AXLES, "rate": RATE},
        TRUCK | {"vehicle": VEHICLE},
        CUBE | {"contour": [[0, 0], [1000, 0], [0, 500]]},
        CUBE | {"body": "flat", "out_of_gauge": {"width": 100, "height": 200}},
    ],
    Kind.PALLETS: [CUBE | {"max_weight": 1000, "deck_height": 100, "tare": 10, "overhang": 100}],
}
WITHOUT_UNIT = {"cost", "max_offset", "min_share", *RATE}


def found(**kinds):
    return {
        Kind(kind): {name: parse_entry(kind, {"id": name} | each) for name, each in named.items()}
        for kind, named in kinds.items()
    }


def faults(call, *arguments):
    with pytest.raises(InvalidInputError) as refused:
        call(*arguments)
    return dict(refused.value.faults)


def figures(value, path=()):
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from figures(each, (*path, key))
    elif isinstance(value, int | float):
        yield path, value


def decimal_fields(annotation, path=()):
    if annotation is Decimal:
        yield path
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield from decimal_fields(field.annotation, (*path, name))
    else:
        for each in get_args(annotation):
            yield from decimal_fields(each, path)


@pytest.mark.parametrize("kind", Kind)
def test_every_figure_with_a_unit_is_converted(kind):
    seen = set()
    for written in WITH_EVERY_FIGURE[kind]:
        entry = parse_entry(kind, {"id": "a"} | written)
        after = dict(figures(fields_in(kind, entry, Units(length="m", weight="t"))))
        for path, figure in figures(written):
            assert after[path] == (figure if path[-1] in WITHOUT_UNIT else figure / 1000), path
            seen.add(tuple(step for step in path if isinstance(step, str)))
    assert seen == set(decimal_fields(ENTRY_MODELS[kind]))


def test_cargo_and_what_takes_room_are_rounded_up_and_limits_down():
    library = found(
        items={"crate": WITH_EVERY_FIGURE[Kind.ITEMS][0]},
        containers={"truck": TRUCK | {"vehicle": VEHICLE}},
    )
    named = {"items": [{"library": "crate"}], "containers": [{"library": "truck"}]}
    stored = Request.parse(with_entries(named | {"units": US_CUSTOMARY.to_dict()}, library))
    (crate,), (truck,) = stored.to_dict()["items"], stored.to_dict()["containers"]
    assert (crate["length"], truck["length"], truck["door"]["width"]) == (39.3701, 39.37, 39.37)
    assert crate["weight"] == truck["vehicle"]["axles"][0]["empty"] == 2204.622621849
    assert crate["max_load_on_top"] == truck["max_weight"] == 2204.622621848
    assert truck["door"]["depth"] == truck["clearance"]["width"] == 3.9371
    assert (truck["obstacles"][0]["x"], truck["obstacles"][0]["dx"]) == (35.433, 3.9371)


def test_a_figure_that_converts_exactly_is_not_rounded():
    written = {"id": "a", "length": 0.1, "width": 0.3, "height": 1.1, "units": {"length": "m"}}
    fields = fields_in(Kind.ITEMS, parse_entry(Kind.ITEMS, written), Units())
    assert fields == {"id": "a", "length": 100, "width": 300, "height": 1100}


def test_written_fields_win_over_the_entry_and_the_entry_over_its_preset():
    library = found(
        items={"7": CUBE | {"weight": 5, "pieces_per_box": 12, "description": "Pump"}},
        containers={"own": {"preset": "20ft", "height": 2000, "axles": AXLES, "description": "x"}},
    )
    document = {
        "items": [{"library": 7, "quantity": 3, "weight": None}, {"library": "7", "id": "b"}],
        "containers": [{"library": "own", "width": 2100, "vehicle": {"preset": "eu-van-3.5t"}}],
    }
    sent = deepcopy(document)
    request = Request.parse(with_entries(document, library))
    assert [(each.id, each.quantity, each.weight) for each in request.items] == [
        ("7", 3, 5),
        ("b", 1, 5),
    ]
    (own,) = request.containers
    assert (own.id, own.length, own.width, own.height, own.axles) == ("own", 5896, 2100, 2000, None)
    assert document == sent


def test_each_unknown_name_is_a_fault_at_its_place():
    job = {"items": [CUBE, {"library": "gone"}], "containers": [{"library": "20ft"}]}
    assert faults(with_entries, {"jobs": [3, job, {"pallets": [{"library": []}]}]}, {}) == {
        "jobs[1].items[1].library": 'must be the id of one of the library\'s items, got "gone"',
        "jobs[1].containers[0].library": "must be the id of one of the library's containers, "
        'got "20ft"; that is a preset, so write it as "preset"',
        "jobs[2].pallets[0].library": "must be text, got an empty list",
    }


def test_without_a_server_a_name_is_refused_and_its_sizes_are_not_asked_for():
    told = faults(Request.parse, {"items": [{"library": "a"}], "containers": [{"library": "b"}]})
    assert told.keys() == {"items[0].library", "containers[0].library"}
    assert "needs a server" in told["items[0].library"]


def test_a_missing_cost_names_the_saved_container_that_has_one():
    document = {"items": [CUBE], "containers": [{"library": "Truck 7"}, {"preset": "20ft"}]}
    filled = with_entries(document, found(containers={"Truck 7": TRUCK}))
    assert faults(Request.parse, filled)["containers[1].cost"].endswith('"Truck 7" costs 480')


def test_short_names_cannot_stand_for_a_body_of_any_size():
    library = found(items={"a": CUBE | {"description": "x" * 2000}})
    with pytest.raises(InputTooLargeError, match="at most 50 MB"):
        with_entries({"jobs": [{"items": [{"library": "a"}] * 10_000}] * 3}, library)


def test_an_entry_obeys_the_rules_of_a_request_and_holds_nothing_of_an_order():
    told = faults(parse_entry, Kind.ITEMS, {"id": "a", "quantity": 4} | CUBE | {"width": 0})
    assert told.keys() == {"quantity", "width"}
    assert "belongs to an order" in told["quantity"]
    van = {"id": "a", "preset": "van-3.5t", "clearance": {"height": 2000}}
    assert faults(parse_entry, Kind.CONTAINERS, van).keys() == {"clearance.height"}
