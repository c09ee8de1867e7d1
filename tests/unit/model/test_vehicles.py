"""Vehicles: what each axle bears, and which vehicles cannot be."""

import pytest

from loadplan import InvalidInputError, Request, review

TRAILER = {"length": 13600, "width": 2450, "height": 2700}


def semi_trailer(kingpin, *axles):
    return {
        "kingpin": kingpin,
        "axles": [{"x": x, "empty": empty, "max_total": 24000} for x, empty in axles],
    }


KREBS = semi_trailer(1600, (-1400, 5306), (2200, 3415), (9200, 5329))
RENAULT = semi_trailer(1670, (-1660, 5949), (2140, 4107), (9300, 5052))


def request_with(vehicle, *items, **fields):
    items = items or [{"length": 1, "width": 1, "height": 1}]
    return {"containers": [TRAILER | {"vehicle": vehicle} | fields], "items": list(items)}


def crate(name, weight, **fields):
    return {"id": name, "length": 2000, "width": 2450, "height": 1000, "weight": weight} | fields


def reviewed(request, **places):
    placements = [
        {"item": name, "x": x, "y": 0, "z": 0, "dx": 2000, "dy": 2450, "dz": 1000}
        for name, x in places.items()
    ]
    return review(request, {"containers": [{"id": "1", "placements": placements}]}).to_dict()


@pytest.mark.parametrize(
    ("vehicle", "published"),
    [
        (KREBS, [6569, 9731, 21750]),
        ({"preset": "eu-semi"}, [6569, 9731, 21750]),
        (RENAULT, [6922, 10998, 21188]),
    ],
)
def test_axle_loads_equal_the_published_figures(vehicle, published):
    found = reviewed(request_with(vehicle, crate("steel", 24000)), steel=5800)
    [departure] = found["plan"]["containers"][0]["vehicle_loads"]
    assert departure["after_stop"] == 0
    assert list(departure["axles"]) == ["steer", "drive", "trailer"]
    assert list(departure["axles"].values()) == pytest.approx(published, abs=0.51)
    assert departure["gross"] == pytest.approx(sum(published), abs=1.5)


def test_a_load_that_is_legal_only_until_its_first_stop_is_unsound():
    items = crate("last", 11000, stop=2), crate("first", 9000)
    found = reviewed(request_with({"preset": "eu-semi"}, *items), last=0, first=11600)
    [violation] = found["violations"]
    assert violation["rule"] == "vehicle"
    assert "drive" in violation["message"]
    assert "after stop 1" in violation["message"]


def test_a_drive_axle_must_bear_its_share():
    found = reviewed(request_with({"preset": "eu-semi"}, crate("steel", 9000)), steel=11000)
    assert [each["rule"] for each in found["violations"]] == ["vehicle"]


def axle_changed(index, **fields):
    axles = [each | fields if at == index else each for at, each in enumerate(KREBS["axles"])]
    return KREBS | {"axles": axles}


@pytest.mark.parametrize(
    ("vehicle", "field", "reason"),
    [
        (axle_changed(2, x=2000), "axles[2].x", "which is 2200, got 2000"),
        (axle_changed(1, empty=25000), "axles[1].empty", "at most max_total"),
        (axle_changed(1, min_share=25), "axles[1].min_share", "got 25"),
        (axle_changed(1, id="steer"), "axles[1].id", "must be unique"),
        (KREBS | {"kingpin": 5000}, "kingpin", "between the tractor's axles"),
        (KREBS | {"kingpin": None}, "kingpin", "is required"),
        (KREBS | {"axles": KREBS["axles"][:2]}, "kingpin", "rigid truck"),
        (KREBS | {"axles": KREBS["axles"][:1]}, "axles", "got 1"),
        (KREBS | {"max_gross": 14000}, "max_gross", "which is 14050, got 14000"),
        ({"preset": "lorry"}, "preset", "eu-semi"),
    ],
)
def test_an_impossible_vehicle_is_refused_with_the_field_and_the_reason(vehicle, field, reason):
    with pytest.raises(InvalidInputError) as refusal:
        Request.parse(request_with(vehicle))
    assert f"containers[0].vehicle.{field}:" in str(refusal.value)
    assert reason in str(refusal.value)


def test_a_vehicle_does_not_go_together_with_axles():
    axles = {"front": {"x": 0, "max_load": 1}, "rear": {"x": 9, "max_load": 1}}
    with pytest.raises(InvalidInputError, match="axles"):
        Request.parse(request_with(KREBS, axles=axles))
