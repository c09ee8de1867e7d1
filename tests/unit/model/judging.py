"""Two verdicts on a plan: the checker's, and that of a judge who compares every pair of boxes."""

from fractions import Fraction
from itertools import combinations, permutations

from loadplan.model.checker import check_plan
from loadplan.model.plan import Plan
from loadplan.model.request import Request
from tests.unit.model.documents import SIDES


def violations_of(request, plan):
    return check_plan(Request.parse(request), Plan.parse(plan))


def naive_verdict(request, load):
    """Each (rule, position) that one container's load breaks, for sizes that are whole numbers."""
    [offer] = request["containers"]
    items = {item["id"]: item for item in request["items"]}
    cargo = [items[placed["item"]] for placed in load]
    broken = set(_balance_faults(load, cargo, offer))
    if sum(item["weight"] for item in cargo) > offer["max_weight"]:
        broken.add(("max_weight", None))
    for position, (placed, item) in enumerate(zip(load, cargo, strict=True), 1):
        if (placed["dx"], placed["dy"], placed["dz"]) not in extents_of(item):
            broken.add(("rotation", position))
        door = offer["door"]
        if all(dy > door["width"] or dz > door["height"] for _, dy, dz in extents_of(item)):
            broken.add(("door", position))
        to_the_door = offer["length"] - placed["x"] - placed["dx"]
        is_high = placed["z"] + placed["dz"] > door["height"]
        if is_high and max(0, to_the_door) < door.get("depth", 0):
            broken.add(("door_header", position))
        for axis, side in zip("xyz", SIDES, strict=True):
            if not 0 <= placed[axis] <= offer[side] - placed["d" + axis]:
                broken.add(("inside", position))
    overlaps = {
        ("overlap", position)
        for (position, first), (_, second) in combinations(enumerate(load, 1), 2)
        if all(shared(first, second, axis) for axis in "xyz")
    }
    min_support = Fraction(str(request["options"]["min_support"]))
    return broken | (
        overlaps or {*_stacking_faults(load, cargo, min_support), *_stop_faults(load, cargo)}
    )


def extents_of(item):
    if item["rotation"] == "fixed":
        return [tuple(item[side] for side in SIDES)]
    may_point_up = {"any": SIDES, "upright": ["height"]}.get(
        str(item["rotation"]), item["rotation"]
    )
    turns = [sides for sides in permutations(SIDES) if sides[2] in may_point_up]
    return [tuple(item[side] for side in sides) for sides in turns]


def shared(first, second, axis):
    far = min(first[axis] + first["d" + axis], second[axis] + second["d" + axis])
    return max(0, far - max(first[axis], second[axis]))


def _balance_faults(load, cargo, offer):
    weight = sum(item["weight"] for item in cargo)
    if not weight:
        return
    x, y = (
        sum(
            item["weight"] * Fraction(2 * placed[axis] + placed["d" + axis], 2 * weight)
            for placed, item in zip(load, cargo, strict=True)
        )
        for axis in "xy"
    )
    offset = max(abs(share - Fraction(1, 2)) for share in (x / offer["length"], y / offer["width"]))
    if offset > Fraction(str(offer.get("max_offset", 1))):
        yield "max_offset", None
    if axles := offer.get("axles"):
        front, rear = axles["front"], axles["rear"]
        on_rear = weight * (x - front["x"]) / (rear["x"] - front["x"])
        if not (0 <= on_rear <= rear["max_load"] and 0 <= weight - on_rear <= front["max_load"]):
            yield "axles", None


def _stop_faults(load, cargo):
    stops = [item["stop"] for item in cargo]
    for index, placed in enumerate(load):
        if index and stops[index] > stops[index - 1]:
            yield "stop_order", index + 1
        for later in (other for n, other in enumerate(load) if stops[n] > stops[index]):
            for rule, way, across in (("stop_above", "z", "xy"), ("stop_door", "x", "yz")):
                if later[way] > placed[way] and all(shared(placed, later, a) for a in across):
                    yield rule, index + 1


def _stacking_faults(load, cargo, min_support):
    borne = [Fraction(0)] * len(load)
    for index, upper in sorted(enumerate(load), key=lambda entry: -entry[1]["z"]):
        item, position = cargo[index], index + 1
        areas = {
            below: area
            for below, lower in enumerate(load)
            if lower["z"] + lower["dz"] == upper["z"]
            and (area := shared(upper, lower, "x") * shared(upper, lower, "y"))
        }
        if upper["z"] > 0 and sum(areas.values()) < min_support * upper["dx"] * upper["dy"]:
            yield "min_support", position
        if upper["z"] > 0 and item["floor_only"]:
            yield "floor_only", position
        if item["max_load_on_top"] is not None and borne[index] > item["max_load_on_top"]:
            yield "max_load_on_top", position
        for below, area in areas.items():
            borne[below] += (item["weight"] + borne[index]) * Fraction(area, sum(areas.values()))
            if below > index:
                yield "order", position
            if not cargo[below]["stackable"]:
                yield "stackable", position
