"""What the editor says of a broken rule: what is wrong, and how to mend it."""

import re
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from loadplan.formats.presentation.figures import Measures
from loadplan.model.checker import Violation
from loadplan.model.document import quote

_QUOTED = r'"(?:[^"\\]|\\.)*?(?:"|\\?…(?=[), ]))'  # A long text is cut short.
# Users' text is matched too, so that nothing within it is taken for a placement or a figure.
_PARTS = re.compile(
    rf"placement (?P<number>\d+) \((?P<name>{_QUOTED})\)|{_QUOTED}"
    r"|(?P<figure>-?\d+(?:\.\d+)?(?:e[+-]\d+)?)"
)
_OF_A_VEHICLE = re.compile(
    r"(?P<when>after stop \d+, )?(?P<what>its .* axle bears|the vehicle weighs) (?P<load>\S+), "
    r"(?P<side>over its limit|under its minimum) of (?P<limit>\S+)",
    re.DOTALL,
)
_WEIGHT_RULES = "max_weight", "max_load_on_top"
_LENGTH_RULES = "clearance", "door_header"

# The checker's own words for these speak of lists and starts.
_OWN_WORDS = {
    "order": "A {noun} would have to go in before the one that it rests on",
    "stop_order": "A {noun} for a later stop would have to go in after one for an earlier stop",
    **dict.fromkeys(("on_board", "start"), "The crew has loaded cargo that this plan moves"),
}
_REMEDIES = {
    rule: remedy
    for rules, remedy in {
        "inside clearance door_header obstacles": "Move it, turn it or set it aside.",
        "min_support": "Move it onto the floor or a level top, or put something under it.",
        "floor_only": "Move it onto the floor.",
        "stackable stack_class max_stack order": "Move the upper one elsewhere.",
        "max_load_on_top": "Take weight off it.",
        "stop_above stop_door stop_order": "Put later stops further in, or underneath.",
        "way_in": "Put it nearer the door than what is on board.",
        "on_board start": "Undo until that cargo is back in its place.",
        "max_weight": "Move cargo to another container, or set some aside.",
        "max_offset": "Move heavy cargo toward the middle.",
        "door rotation": "Move it to another kind of container, or set it aside.",
        "apart_from": "Move one of the groups to another container.",
        "together": "Move the whole group into one container.",
        "complete": "Load the rest of the group, or set all of it aside.",
        "filler": "Add other cargo, or set the filler aside.",
        "loose": "Set it aside, and choose Plan the rest.",
    }.items()
    for rule in rules.split()
}
_LAST_RESORT = "Undo the change, or choose Plan the rest."


class Explanation(NamedTuple):
    words: str
    remedy: str
    placements: list[int]
    """Those that it concerns, counted from 1 as the violation counts them."""


def piece_named(item: str, pallet_ids: Container[str], say: Measures) -> str:
    return f"pallet {item}" if item in pallet_ids else f"{say.noun} {quote(item)}"


def without_repeats(violations: Iterable[Violation]) -> Iterator[Violation]:
    """An axle that passes a limit after many stops is named only for the first."""
    told = set()
    for violation in violations:
        found = _of_a_vehicle(violation)
        key = found and (violation.container, found["what"], found["side"])
        if not (key and key in told):
            told.add(key)
            yield violation


def _of_a_vehicle(violation: Violation) -> re.Match[str] | None:
    is_weighed = violation.rule in ("axles", "vehicle")
    return _OF_A_VEHICLE.fullmatch(violation.message) if is_weighed else None


def _explain_vehicle(found: re.Match[str], say: Measures) -> Explanation:
    when, what, side = found["when"], found["what"], found["side"]
    load, limit = (say.weight(float(found[figure])) for figure in ("load", "limit"))
    cargo = "heavy cargo for later stops" if when else "heavy cargo"
    remedy = _REMEDIES["max_weight"]
    if what.startswith("its "):
        what = f"the {what.removeprefix('its ')}"
        way = "away from" if side.startswith("over") else "toward"
        remedy = f"Move {cargo} {way} that axle, or set some aside."
    words = f"{(when or 'at departure, ').capitalize()}{what} {load}, {side} of {limit}."
    return Explanation(words, remedy, [])


def explain(violation: Violation, pallet_ids: Container[str], say: Measures) -> Explanation:
    """Names boxes by their items and not by their numbers, and gives each figure its unit."""
    rule, placements = violation.rule, [violation.placement] if violation.placement else []
    if found := _of_a_vehicle(violation):
        return _explain_vehicle(found, say)

    def reword(part: re.Match[str]) -> str:
        if name := part["name"]:
            placements.append(int(part["number"]))
            return f"pallet {name[1:-1]}" if name[1:-1] in pallet_ids else f"{say.noun} {name}"
        if part["figure"] and rule in _WEIGHT_RULES:
            return say.weight(float(part[0]))
        return say.length(float(part[0])) if part["figure"] and rule in _LENGTH_RULES else part[0]

    words = _OWN_WORDS.get(rule, "").format(noun=say.noun) or _PARTS.sub(reword, violation.message)
    whole = f"pallet {violation.pallet}" if violation.pallet else "the container"
    words = re.sub(r"^it(s?) ", lambda it: whole + ("'s " if it[1] else " "), words)
    remedy = _REMEDIES.get(rule, _LAST_RESORT)
    return Explanation(f"{words[0].upper()}{words[1:]}.", remedy, placements)
