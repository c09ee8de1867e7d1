"""The tunable figures of the block search."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from loadplan.solvers.constraints import load_bearing
from loadplan.solvers.instance.problem import Problem

_MANY_SHAPES = 25
_NEARLY_FULL_SUPPORT = 0.95
_MUCH_WEAK_CARGO = 0.1  # by volume
_BLOCKS_PER_SECOND_FOR_GROUPS = 150_000


@dataclass(frozen=True)
class SearchParameters:
    """The search's settings. A block's score is value * contact**a * usable**b / boxes**c."""

    contact_exponent: float
    usable_exponent: float
    boxes_exponent: float
    length_weight: float
    height_weight: float
    """Of a space's distance from a corner, against its distance across the width."""
    nearness: float = 0.024
    """A face is covered by what lies within this share of the block's size."""
    uneven_edge: float = 0.03
    uneven_top: float = 0.06
    """What a neighbour's cover loses for not ending flush with the block, or level with it."""
    scarcity: float = 0.4
    """How much of a remainder counts as lost when few boxes are small enough for it."""
    most_gaps: float = 0.017
    """The empty share of a block's bounding cuboid."""
    least_top: float = 0.9
    """The share of a block's footprint that must offer support."""
    most_blocks: int = 10_000
    blocks_per_second: float = 40_000
    """A short search gets fewer blocks, which take time to build."""
    breadth: float = 3.0
    """States in the beam, for each block that a state tries."""


# From benchmarks/tuning.py, on instances 1 to 10 of BR2 to BR15: (few shapes, many shapes).
_FLOATING = (
    SearchParameters(1.8, 2.3, 0.46, 1.0, 1.1, uneven_edge=0.02, uneven_top=0, scarcity=0.32),
    SearchParameters(2.1, 2.1, 0.40, 1.1, 2.0, uneven_edge=0.015, uneven_top=0, scarcity=0.32),
)
_OVERHANGING = (
    SearchParameters(1.1, 3.4, 0.33, 0.6, 1.9, nearness=0.04),
    SearchParameters(1.5, 3.7, 0.39, 0.8, 3.2),
)
_FLUSH = SearchParameters(1.1, 2.9, 0.31, 0.5, 2.3), SearchParameters(1.0, 2.5, 0.30, 0.3, 4.4)

# Factors for those figures, tuned with the default support.
_FOR_STOPS = {
    "contact_exponent": 1.3,
    "usable_exponent": 0.68,
    "boxes_exponent": 0.52,
    "length_weight": 3.0,
    "height_weight": 0.29,
    "scarcity": 2.3,
    "most_gaps": 2.3,
    "blocks_per_second": 2.3,
    "breadth": 0.75,
}
_FOR_WEAK_CARGO = {
    "usable_exponent": 0.9,
    "boxes_exponent": 0.67,
    "length_weight": 0.48,
    "height_weight": 1.15,
    "nearness": 2.0,
    "uneven_top": 2.5,
    "scarcity": 1.35,
    "most_gaps": 0.6,
    "least_top": 1.06,
    "blocks_per_second": 2.3,
    "breadth": 0.75,
}
_FOR_A_FLEET = {
    "usable_exponent": 1.13,
    "boxes_exponent": 1.6,
    "height_weight": 0.8,
    "nearness": 1.9,
    "blocks_per_second": 1.75,
    "breadth": 0.43,
}
_VARIED = "contact_exponent", "usable_exponent", "boxes_exponent", "nearness", "height_weight"


def tuned_parameters(shapes: int, min_support: float) -> SearchParameters:
    """Returns the best known parameters for this many different box shapes and this support."""
    supported = _FLUSH if min_support >= _NEARLY_FULL_SUPPORT else _OVERHANGING
    few, many = supported if min_support else _FLOATING
    # Few shapes give plenty of blocks without gaps.
    return many if shapes >= _MANY_SHAPES else replace(few, most_gaps=0.004)


def parameters_for(problem: Problem) -> SearchParameters:
    cargo = problem.cargo
    tuned = tuned_parameters(len(set(cargo["shape"].tolist())), problem.min_support)
    volumes = cargo["volume"] * problem.stock
    if problem.has_stops:
        tuned = _scale(tuned, _FOR_STOPS)
    elif volumes @ load_bearing.are_weak(cargo) > _MUCH_WEAK_CARGO * volumes.sum():
        tuned = _scale(tuned, _FOR_WEAK_CARGO)
    # To load every box of some groups, a choice of blocks counts for more than trial loads do.
    return (
        replace(tuned, blocks_per_second=_BLOCKS_PER_SECOND_FOR_GROUPS) if problem.groups else tuned
    )


def for_a_fleet(parameters: SearchParameters) -> SearchParameters:
    """Adapts the parameters to many short searches with a wide choice of boxes."""
    return _scale(parameters, _FOR_A_FLEET)


def varied(parameters: SearchParameters, random: Random) -> SearchParameters:
    """Draws parameters near these, so that parallel searches differ."""
    return _scale(parameters, {name: random.lognormvariate(0, 0.2) for name in _VARIED})


def _scale(parameters: SearchParameters, factors: Mapping[str, float]) -> SearchParameters:
    changes: dict[str, Any] = {
        name: getattr(parameters, name) * factor for name, factor in factors.items()
    }
    return replace(parameters, **changes)
