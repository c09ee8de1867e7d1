"""Whatever is written as a request reads back as the same request."""

import json
import random

import pytest

from loadplan.errors import InputTooLargeError, InvalidInputError
from loadplan.formats.reading import read_request
from loadplan.model.json_size import refuse_dense_json, refuse_unsendable
from loadplan.model.limits import MAX_BODY_BYTES, MAX_ITEM_LINES, MAX_TEXT_LENGTH
from loadplan.model.presets import PALLET_PRESETS, PRESETS
from loadplan.model.request import Request
from loadplan.model.units import LengthUnit, WeightUnit

BOX = {"length": 6, "width": 4, "height": 2}
TEXTS = ["a", "7", "20ft", 'q"\\', "größe 箱 📦", "a,[{:", " x\n"]


def random_request(draw):
    def some(**choices):
        return {key: draw.choice(each) for key, each in choices.items() if draw.random() < 0.3}

    def figures():
        return [draw.randint(1, 5000), draw.uniform(0.001, 5000)]

    def sizes():
        return {side: draw.choice(figures()) for side in BOX}

    def equipment(presets, **choices):
        preset = {"preset": draw.choice(list(presets))} | some(length=figures(), width=figures())
        common = some(id=TEXTS, max_weight=[0, None, *figures()], quantity=[1, None])
        return draw.choice([preset, preset, sizes()]) | common | some(**choices)

    def container():
        door = {"width": 1, "height": 1} | some(depth=[0, 0.5])
        arch = {"x": 0, "y": 0, "z": 0, "dx": 0.123456789, "dy": 0.5, "dz": 0.5}
        clearance = [{}, {"height": 0.01}]
        return equipment(PRESETS, door=[door, None], obstacles=[[], [arch]], clearance=clearance)

    def pallet():
        return equipment(PALLET_PRESETS, tare=[0, 3], deck_height=[0, 1], stackable=[True, False])

    def item():
        rotations = ["any", "upright", ["height", "length"]]
        named = some(id=[1, 2, *TEXTS], description=["", *TEXTS], group=TEXTS, rotation=rotations)
        return sizes() | named | some(weight=[0, *figures()], priority=[0, -1], stack_class=[0, 1])

    def lines(line, least):
        return [line() for _ in range(draw.randint(least, 3))]

    rules = [{}, {"together": True}, {"complete": False}, {"apart_from": ["other"]}]
    options = some(algorithm=["laff"], min_support=[0, 0.8], seed=[2**63 - 1], time_limit=[0.1])
    return {"containers": lines(container, 0), "items": lines(item, 1)} | some(
        name=["", *TEXTS],
        units=[some(length=list(LengthUnit), weight=list(WeightUnit)) for _ in range(3)],
        pallets=[lines(pallet, 0)],
        groups=[{name: draw.choice(rules) for name in draw.sample(TEXTS, draw.randint(0, 3))}],
        options=[options],
    )


@pytest.mark.parametrize("seed", range(4))
def test_each_way_of_writing_a_request_reads_back_the_same(seed):
    draw, valid = random.Random(seed), 0
    while valid < 150:
        try:
            request = Request.parse(random_request(draw))
        except InvalidInputError:
            continue
        valid += 1
        assert read_request(request.to_json()) == request
        assert read_request(json.dumps(request.to_dict(), indent=2).encode()) == request
        assert Request.parse(request.to_brief_dict()) == request


def described(text):
    items = [BOX | {"description": text}] * MAX_ITEM_LINES
    return {"containers": [{"preset": "20ft"}], "items": items}


def test_a_request_that_its_defaults_would_take_past_the_limit_is_written_as_it_came():
    given = described("x" * MAX_TEXT_LENGTH)
    request = Request.parse(given)
    assert len(request.to_json()) <= MAX_BODY_BYTES < len(request.to_full_json())
    assert request.to_dict() == given
    refuse_unsendable(request)


def test_commas_and_brackets_in_descriptions_are_not_taken_for_values():
    request = Request.parse(described('[1,"' * 300))
    refuse_dense_json(request.to_json(), MAX_BODY_BYTES)
    with pytest.raises(InvalidInputError, match="must hold at most"):
        refuse_dense_json(b'["%b",%b]' % (b"x" * 99, b"1," * 3_000_000), MAX_BODY_BYTES)


def test_a_request_that_no_body_could_hold_is_refused():
    with pytest.raises(InputTooLargeError, match="must be at most 20 MB"):
        refuse_unsendable(Request.parse(described("é" * 1100)))
