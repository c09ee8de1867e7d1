"""Recipes for the search to start from: what a crew would try first, with some chance in it."""

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.arrangement.stable.cargo_to_arrange import CargoToArrange
from loadplan.solvers.arrangement.stable.changes import Recipes
from loadplan.solvers.arrangement.stable.lots import LOT, MIXED_ACROSS

_SPARE_LOTS = 8
_USUAL_FILL = 0.8, 0.95  # under a ceiling


def most_lots(cargo: CargoToArrange) -> int:
    return int(min(2 * len(cargo.lines) + _SPARE_LOTS, cargo.lines["stock"].sum() + 2))


def even_shares(cargo: CargoToArrange, rng: np.random.Generator) -> Ints:
    """Deals the lines out so as to fill each container alike: counts of (containers, lines).

    Few lines are divided. Dense and light ones are mixed so that the weight is shared too.
    """
    lines, rooms = cargo.lines, cargo.containers["sides"].prod(axis=1)
    densities = lines["weight"] / lines["volume"]
    is_dense = densities > cargo.weight / cargo.volume
    shares = np.zeros((len(rooms), len(lines)), np.int64)
    for kind in (is_dense, ~is_dense):
        order = rng.permutation(kind.nonzero()[0])
        stock, volumes = lines["stock"][order], lines["volume"][order]
        starts = (stock * volumes).cumsum() - stock * volumes
        ends = rooms.cumsum() / rooms.sum() * (stock @ volumes)
        taken = np.clip(np.rint((ends[:, None] - starts) / volumes), 0, stock)
        shares[:, order] = np.diff(taken, axis=0, prepend=0)
    return shares


def first_recipes(cargo: CargoToArrange, shares: Ints, rng: np.random.Generator) -> Recipes:
    """Makes a lot of each line: machines and heavy boxes first, under a ceiling that fits."""
    lots = np.zeros((len(shares), most_lots(cargo)), LOT)
    for recipe, counts, container in zip(lots, shares, cargo.containers, strict=True):
        [held] = counts.nonzero()
        lines, (length, width, height) = cargo.lines[held], container["sides"]
        claim = np.log(lines["volume"]) * rng.uniform(0, 1) + rng.normal(0, 0.3, len(held))
        claim += np.log(np.maximum(lines["weight"], 1e-9)) * rng.uniform(0, 1)
        order = held[np.lexsort((-claim, lines["max_load"] < 0, ~lines["floor_only"]))]
        new = recipe[: len(held)]
        new["line"] = order
        new["count"] = counts[order]
        new["pose"] = cargo.lines["first_pose"][order]
        level = counts @ cargo.lines["volume"] / (length * width)
        new["ceiling"] = min(height, 1.1 * level / rng.uniform(*_USUAL_FILL))
        new["mix"], new["in_layers"] = MIXED_ACROSS, not container["is_walk_in"]
        new["look_back"] = length * (rng.choice([0.15, 0.15, 1]) if container["is_walk_in"] else 1)
        new["keeps_files"], new["steps_down"] = rng.random((2, len(held))) < 0.5
    return Recipes(lots, np.count_nonzero(shares, axis=1))
