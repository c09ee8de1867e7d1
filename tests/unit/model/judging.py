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
    broken = set()
    if sum(item["weight"] for item in cargo) > offer["max_weight"]:
        broken.add(("max_weight", None))
    for position, (placed, item) in enumerate(zip(load, cargo, strict=True), 1):
        if (placed["dx"], placed["dy"], placed["dz"]) not in extents_of(item):
            broken.add(("rotation", position))
        for axis, side in zip("xyz", SIDES, strict=True):
            if not 0 <= placed[axis] <= offer[side] - placed["d" + axis]:
                broken.add(("inside", position))
    overlaps = {
        ("overlap", position)
        for (position, first), (_, second) in combinations(enumerate(load, 1), 2)
        if all(shared(first, second, axis) for axis in "xyz")
    }
    min_support = Fraction(str(request["options"]["min_support"]))
    return broken | (overlaps or set(_stacking_faults(load, cargo, min_support)))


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
