from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadplan.model.numbers import plain_length, plain_volume
from loadplan.model.request import Container, Item
from loadplan.model.units import LengthUnit, WeightUnit, convert_length, convert_weight
from tests.unit.model.documents import faults_of, sized


@pytest.mark.parametrize(
    ("size", "item_ticks", "container_ticks"),
    [
        (0.1 + 0.2, 3000, 3000),
        (0.7 + 0.1, 8000, 8000),
        (1 / 3, 3334, 3333),
        (1.000000001, 10001, 10000),
        (1.0000000001, 10000, 10000),
        (Decimal("2.00005"), 20001, 20000),
        (99_999_999.9999, 999_999_999_999, 999_999_999_999),
    ],
)
def test_noise_is_dropped_then_items_round_up_and_containers_down(
    size, item_ticks, container_ticks
):
    assert Item.parse(sized(size, 1, 1)).sides[0] == item_ticks
    assert Container.parse(sized(size, 1, 1)).sides[0] == container_ticks


def test_a_container_that_would_round_to_nothing_is_refused():
    assert faults_of(sized(0.00005, 1, 1), Container) == {
        "length": "must be at least 0.0001, got 5e-05"
    }


@settings(derandomize=True, database=None, deadline=None)
@given(st.integers(1, 10**12))
def test_every_size_passes_through_a_json_number_unchanged(ticks):
    document = sized(plain_length(ticks), 1, 1)
    assert Item.parse(document).sides[0] == Container.parse(document).sides[0] == ticks


def test_numbers_are_written_without_noise_or_a_needless_point():
    assert repr(plain_length(3000)) == "0.3"
    assert repr(plain_length(20_000)) == "2"
    assert repr(plain_volume(1000**3)) == "0.001"
    assert plain_volume((10**12 - 10_000) ** 3) == 99_999_999**3


@pytest.mark.parametrize(
    ("unit", "smaller", "count"),
    [("cm", "mm", 10), ("dm", "cm", 10), ("m", "dm", 10), ("in", "cm", "2.54"), ("ft", "in", 12)],
)
def test_lengths_convert_exactly(unit, smaller, count):
    assert convert_length(Decimal(1), LengthUnit(unit), LengthUnit(smaller)) == Decimal(count)
    assert convert_length(Decimal(count), LengthUnit(smaller), LengthUnit(unit)) == 1


@pytest.mark.parametrize(
    ("unit", "smaller", "count"),
    [("kg", "g", 1000), ("t", "kg", 1000), ("lb", "g", "453.59237"), ("lb", "oz", 16)],
)
def test_weights_convert_exactly(unit, smaller, count):
    assert convert_weight(Decimal(1), WeightUnit(unit), WeightUnit(smaller)) == Decimal(count)
    assert convert_weight(Decimal(count), WeightUnit(smaller), WeightUnit(unit)) == 1
