import json
import math
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadplan.errors import InvalidInputError
from loadplan.model.request import Container, Item, Options, Request
from tests.unit.model.documents import SIDES, faults_of, request_with, sized


def test_only_sizes_are_required_and_the_rest_has_its_defaults():
    assert Request.parse(request_with()).to_dict() == {
        "units": {"length": "mm", "weight": "kg"},
        "containers": [sized(10, 10, 10, id="1")],
        "items": [
            sized(2, 3, 4, id="1", quantity=1, weight=0, rotation="any")
            | {"stackable": True, "floor_only": False, "stop": 1}
        ],
        "options": {"algorithm": "auto", "min_support": 0.8, "time_limit": 10, "seed": 0},
    }


def test_a_request_survives_json():
    request = Request.parse(
        request_with(
            name="Rotterdam, 火曜日",
            units={"length": "in", "weight": "lb"},
            item={"id": 7, "length": 0.1 + 0.2, "weight": 18.5, "rotation": ["height", "width"]},
            container={"id": "van", "quantity": 2, "max_weight": 1100, "cost": 399.99},
            options={"algorithm": "hibha", "min_support": 0.75, "seed": 2**63 - 1},
        )
    )
    assert Request.from_json(request.to_json()) == request
    assert json.loads(request.to_json()) == request.to_dict()


def test_typed_parts_and_numpy_numbers_make_the_same_request_as_json():
    item = Item(length=np.int64(2), width=np.float32(3), height=Decimal(4))
    typed = Request(containers=[Container(**sized(10, 10, 10))], items=[item])
    assert typed == Request.parse(request_with())


@pytest.mark.parametrize("part", ["item", "container"])
@pytest.mark.parametrize(
    ("size", "message"),
    [
        (0, "must be greater than 0, got 0"),
        (-5, "must be greater than 0, got -5"),
        (Decimal("-0.5"), "must be greater than 0, got -0.5"),
        ("12", 'must be a number, got "12"'),
        (True, "must be a number, got true"),
        (None, "must be a number, got null"),
        ([1], "must be a number, got a list"),
        (math.nan, "must be a finite number, got NaN"),
        (math.inf, "must be a finite number, got Infinity"),
        (Decimal("sNaN"), "must be a finite number, got sNaN"),
        (100_000_001, "must be at most 100,000,000, got 100000001"),
        (10**70, "must be at most 100,000,000, got a number of over 60 digits"),
        (1e-12, "must be at least 0.0001, got 1e-12"),
    ],
)
def test_a_bad_size_is_refused_with_its_place_rule_and_value(part, size, message):
    assert faults_of(request_with(**{part: {"width": size}})) == {f"{part}s[0].width": message}


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("quantity", 0, "must be at least 1, got 0"),
        ("quantity", 1.5, "must be a whole number, got 1.5"),
        ("weight", -1, "must be at least 0, got -1"),
        ("id", " ", 'must not be blank, got " "'),
        ("id", 1.5, "must be text, got 1.5"),
        ("id", "a" * 201, "must have at most 200 characters, got 201"),
        ("id", "a\0", 'must not hold a NUL or half of a surrogate pair, got "a\\u0000"'),
        ("rotation", ["top"], 'may list "length", "width" and "height", got "top"'),
    ],
)
def test_a_bad_item_field_is_refused_with_its_rule_and_value(field, value, message):
    assert faults_of(request_with(item={field: value})) == {f"items[0].{field}": message}


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("min_support", 80, "must be at most 1, got 80"),
        ("time_limit", 0, "must be greater than 0, got 0"),
        ("time_limit", 3601, "must be at most 3,600, got 3601"),
        ("parallelism", 65, "must be at most 64, got 65"),
        ("iterations_per_task", 0, "must be at least 1, got 0"),
        ("seed", -1, "must be at least 0, got -1"),
    ],
)
def test_a_bad_option_is_refused_with_its_rule_and_value(option, value, message):
    assert faults_of(request_with(options={option: value})) == {f"options.{option}": message}


def test_an_unknown_choice_is_refused_with_the_known_ones():
    faults = faults_of(
        request_with(
            units={"length": "yd"}, options={"algorithm": "best"}, item={"rotation": "none"}
        )
    )
    for field, known, given_value in (
        ("units.length", "mm", "yd"),
        ("options.algorithm", "hibha", "best"),
        ("items[0].rotation", "upright", "none"),
    ):
        assert known in faults[field]
        assert faults[field].endswith(f'got "{given_value}"')


@pytest.mark.parametrize(
    ("document", "faults"),
    [
        ([], {"": "must be an object, got an empty list"}),
        ({}, {"containers": "is required", "items": "is required"}),
        (request_with(items="pump"), {"items": 'must be a list, got "pump"'}),
        (request_with(items=[3]), {"items[0]": "must be an object, got 3"}),
        (request_with(items=[{}]), {f"items[0].{side}": "is required" for side in SIDES}),
        (request_with(items=[]), {"items": "must have at least one line, got an empty list"}),
    ],
)
def test_a_request_of_the_wrong_shape_is_refused(document, faults):
    assert faults_of(document) == faults


def test_an_unknown_key_suggests_the_nearest_known_one():
    assert faults_of(request_with(item={"Quantiy": 2}, units={"zzz": 1})) == {
        "items[0].Quantiy": 'unknown key "Quantiy"; did you mean "quantity"?',
        "units.zzz": 'unknown key "zzz"; the known ones are length, weight',
    }


def test_every_fault_is_told_at_once():
    document = {
        "containers": [sized(0, 1, 1, cost=5), sized(1, 1, 1)],
        "items": [sized(1, 1, "x", id="a", colour="red"), sized(1, 1, 1, id="a")],
        "option": {},
    }
    assert faults_of(document).keys() == {
        "containers[0].length",
        "containers[1].cost",
        "items[0].height",
        "items[0].colour",
        "items[1].id",
        "option",
    }


@pytest.mark.parametrize("ids", [("2", "2"), (2, "2"), ("2", None)])
@pytest.mark.parametrize("key", ["items", "containers"])
def test_ids_must_differ_as_text_also_from_default_ones(key, ids):
    lines = [sized(1, 1, 1, id=name) if name else sized(1, 1, 1) for name in ids]
    message = f'must be unique, got "2", a duplicate of {key}[0]'
    assert faults_of(request_with(**{key: lines})) == {f"{key}[1].id": message}


@pytest.mark.parametrize(
    ("rotation", "extents"),
    [
        ("fixed", {"234"}),
        ("upright", {"234", "324"}),
        (["length"], {"342", "432"}),
        (["height", "width", "height"], {"234", "324", "243", "423"}),
        ("any", {"234", "324", "243", "423", "342", "432"}),
    ],
)
def test_rotation_says_which_sides_may_point_up(rotation, extents):
    allowed = Item.parse(sized(2, 3, 4, rotation=rotation)).allowed_extents()
    assert allowed == {tuple(int(side) * 10_000 for side in sides) for sides in extents}


ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text("a1\0\ud800{", max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(SIDES), inner),
    max_leaves=3,
)


def junk_for(model):
    return st.dictionaries(st.sampled_from([*model.model_fields, "\ud800"]), ANY_JSON, max_size=1)


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(junk_for(Item), junk_for(Container), junk_for(Options), junk_for(Request))
def test_any_json_is_either_a_request_or_refused_in_printable_words(item, container, options, top):
    document = request_with(item=item, container=container, options=options) | top
    try:
        request = Request.parse(document)
    except InvalidInputError as refused:
        message = str(refused)
    else:
        assert Request.from_json(request.to_json()).to_dict() == request.to_dict()
        return
    assert message.replace("\n", "").isprintable()
