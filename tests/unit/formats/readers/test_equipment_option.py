"""The `container` and `pallet` options, and their settings."""

import json
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadplan.errors import InvalidInputError
from loadplan.formats.readers.equipment_option import PALLET
from loadplan.formats.reading import Overrides, read_request
from loadplan.model.pallet import Pallet
from loadplan.model.units import LengthUnit, WeightUnit
from tests.unit.formats.refusals import faults_of

LIST = b"Item,L cm,W cm,H cm,Qty,Weight kg\na,60,40,30,10,5\n"


def pallet(text, **flags):
    (kind,) = read_request(LIST, Overrides(pallets=[text], **flags)).pallets
    return kind


def container(text):
    (kind,) = read_request(LIST, Overrides([text])).containers
    return kind


def test_settings_give_a_rate_and_a_cage():
    groupage = container("40ft,per_m3=85,per_tonne=60,cost=100")

    assert (groupage.rate.per_m3, groupage.rate.per_tonne, groupage.cost) == (85, 60, 100)
    assert pallet("80x72x160cm,cage").cage


def test_one_allowance_out_of_gauge_leaves_the_other_of_the_preset():
    gauge = container("40fr,out_of_gauge_width=0.3m").out_of_gauge

    assert (gauge.width, gauge.height) == (30, 150)


def test_a_list_with_a_pallet_needs_no_container():
    request = read_request(LIST, Overrides(pallets=["EUR-pallet", "120x100x150cm"]))

    assert request.containers == ()
    assert [(each.id, each.width, each.height, each.tare) for each in request.pallets] == [
        ("eur-pallet", 80, 165, 25),
        ("2", 100, 150, 0),
    ]
    assert read_request(request.to_json()) == request


def test_a_list_with_neither_is_told_of_both():
    assert "unless there is a pallet" in faults_of(LIST)["--container"]


def test_a_container_takes_a_body_a_floor_limit_and_a_vehicle():
    kind = container("trailer-13.6m,body=Open-top,max_line_load=3t,vehicle=EU-semi,max_gross=44t")

    assert (kind.body, kind.max_line_load, kind.vehicle.max_gross) == ("open_top", 3000, 44_000)
    assert (kind.vehicle.preset, kind.vehicle.kingpin) == ("eu-semi", 160)


@pytest.mark.parametrize(
    ("settings", "told"),
    [
        ("body=tarp", 'must be one of box, curtain, open_top, flat, got "tarp"'),
        ("vehicle", "must be one of eu-semi, us-semi"),
        ("max_gross=44t", "must give vehicle beside max_gross"),
        ("vehicle=eu-semi,max_gross=4t", "must be at least the empty vehicle's weight"),
    ],
)
def test_a_wrong_body_or_vehicle_is_refused(settings, told):
    with pytest.raises(InvalidInputError, match=told):
        container(f"trailer-13.6m,{settings}")


def test_every_field_of_a_pallet_can_be_set():
    kind = pallet(
        "eur-pallet, Height = 1.4 M,stackable,overhang=10,quantity=20,max-weight=0.9t,"
        "tare=22,deck_height=150,id=Blue CHEP"
    )

    assert PALLET.settings.keys() == Pallet.model_fields.keys() - {"preset"}
    assert kind.to_dict() == {
        "id": "Blue CHEP",
        "preset": "eur-pallet",
        "length": 120,
        "width": 80,
        "height": 140,
        "max_weight": 900,
        "quantity": 20,
        "deck_height": 15,
        "tare": 22,
        "overhang": 1,
        "stackable": True,
    }


def test_a_container_takes_a_count_a_cost_and_a_payload_and_keeps_its_door():
    kind = container("40hc,quantity=2,cost=1800.50,payload=24t")

    assert (kind.quantity, kind.cost, kind.max_weight) == (2, Decimal("1800.5"), 24_000)
    assert kind.door == container("40hc").door


@pytest.mark.parametrize(
    ("settings", "free"),
    [
        ("clearance=100x0x50", {"length": 10, "height": 5}),
        ("clearance=1x2x3in", {"length": 2.54, "width": 5.08, "height": 7.62}),
        ("clearance-height=0.1m,clearance_width=40", {"width": 4, "height": 10}),
    ],
)
def test_a_clearance_is_given_whole_or_by_side_and_converted(settings, free):
    assert container(f"40hc,{settings}").clearance.to_dict() == free


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("40hc,clearance=5cm", "at the door x across x under the roof"),
        ("40hc,clearance=1x1x1,clearance_height=2", "whole or by side"),
        ("40hc,clearance_height=3m", "less than the container's height"),
        ("4x2x2m,clearance=1x0x0", "must have a unit"),
    ],
)
def test_a_wrong_clearance_is_refused(text, words):
    assert words in str(faults_of(LIST, Overrides([text])))


def test_a_figure_without_a_unit_is_in_the_unit_beside_the_file():
    kind = pallet(
        "48x40x50,overhang=1,tare=100", length_unit=LengthUnit.IN, weight_unit=WeightUnit.LB
    )

    assert (kind.overhang, kind.tare) == (Decimal("2.54"), Decimal("45.359237"))


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ('"Van, long"', "Van, long"),
        ('48" deck', '48" deck'),
        (' "a ""b"", c" ', 'a "b", c'),
        ("a=b", "a=b"),
        ("007", "007"),
    ],
)
def test_an_id_is_kept_as_written_and_quotes_protect_its_commas(written, name):
    kind = container(f"20ft,id={written},quantity=3")

    assert (kind.id, kind.quantity) == (name, 3)


@pytest.mark.parametrize(
    ("setting", "expected"), [("stackable=Yes", True), ("stackable=no", False)]
)
def test_stackable_may_be_answered(setting, expected):
    assert pallet(f"eur-pallet,{setting}").stackable is expected


def test_each_option_replaces_only_its_own_part_of_a_request():
    document = {
        "containers": [{"preset": "20ft"}],
        "pallets": [{"preset": "gma-pallet"}],
        "items": [{"length": 1, "width": 2, "height": 3}],
    }

    def ids(overrides):
        request = read_request(json.dumps(document).encode(), overrides)
        return [each.id for each in (*request.containers, *request.pallets)]

    assert ids(Overrides(pallets=["eur-pallet"])) == ["20ft", "eur-pallet"]
    assert ids(Overrides(["40hc"])) == ["40hc", "gma-pallet"]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("euro-pallet,stackable", "", 'did you mean "eur-pallet"?'),
        ("40hc", "", "the presets for a pallet are eur-pallet, "),
        ("120x80", "", "the load's height"),
        ("1,2x0,8x1,5m", "", 'got "1,2x0,8x1,5m"'),
        ("463l,hieght=1m", " 463l", 'unknown key "hieght"; did you mean "height"?'),
        ("463l,cost=5", " 463l", 'unknown key "cost"'),
        ("463l,height=1,4m", " 463l", "write numbers without commas"),
        ("463l,tare=1,000", " 463l", "write numbers without commas"),
        ("463l,", " 463l", "KEY=VALUE after each comma"),
        ("463l,payload=1t,max_weight=2t", " 463l", "must give max_weight once"),
        ("463l,height", " 463l, height", "got no value"),
        ("463l,height=9kg", " 463l, height", "must be a length such as 1.4m"),
        ("463l,height=0", " 463l, height", "must be greater than 0, got 0"),
        ("463l,tare=9cm", " 463l, tare", '(g, kg, t, lb, oz), got "9cm"'),
        ("463l,tare=-9", " 463l, tare", "must be at least 0, got -9"),
        ("463l,quantity=2.5", " 463l, quantity", "must be a whole number, got 2.5"),
        ("463l,quantity=2t", " 463l, quantity", "must be a number"),
        ("463l,stackable=", " 463l, stackable", "yes or no"),
        ("463l,id=", " 463l, id", "must be a name"),
        ('463l,id="a,quantity=2', " 463l, id", "must end with the quote"),
        ("120x80x150cm,overhang=2", " 120x80x150cm, overhang", "in cm like the sizes or in mm"),
    ],
)
def test_a_wrong_pallet_is_refused_with_the_flag_the_rule_and_the_value(text, place, words):
    assert words in faults_of(LIST, Overrides(pallets=[text]))[f"--pallet{place}"]


def test_the_faults_of_both_options_come_together():
    faults = faults_of(LIST, Overrides(["40hc,stackable"], pallets=["463l,tare=x,height=y"]))

    assert list(faults) == ["--container 40hc", "--pallet 463l, tare", "--pallet 463l, height"]


def test_one_preset_twice_needs_an_id():
    low, high = "eur-pallet,height=1m", "eur-pallet,height=2m"

    assert "unique" in faults_of(LIST, Overrides(pallets=[low, high]))["--pallet eur-pallet, id"]
    assert len(read_request(LIST, Overrides(pallets=[low, f"{high},id=high"])).pallets) == 2


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from([*PALLET.settings, *',,,=="-. 019', "kg", "m", "\0"]), max_size=9))
def test_any_settings_are_refused_or_give_a_request_that_reads_back(parts):
    request = None
    with suppress(InvalidInputError):
        request = read_request(LIST, Overrides(pallets=["463l," + "".join(parts)]))

    assert request is None or read_request(request.to_json()) == request
