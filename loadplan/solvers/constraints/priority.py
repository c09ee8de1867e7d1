"""`priority`: when not everything fits, higher goes first. Filler comes after all other cargo.

A search is given a precedence for each box type: by priority, or by what its group needs. It
maximises one sum, so each level of precedence is made worth far more than the one below.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from loadplan.arrays import Floats, Ints, Records
from loadplan.model.item import Item

# Powers of ten. Sums of floats must still tell one box of the lowest level.
_WIDEST_STEP, _ALL_STEPS = 6.0, 11.0
_USUAL_FILL = 0.9
_OFFERED_SHARES = 1.0, 0.93, 0.88, 0.82, 0.7, 0.5, 0.25, 0.0  # of the room and the payload
_PREFERENCE, _STRICTNESS = 1.4, 2


def ranks(items: Sequence[Item]) -> Ints | None:
    """Ranks each item: 0 if it goes last, 1 if before that, and so on. None if all tie."""
    levels = sorted({(not item.filler, item.priority) for item in items})
    if len(levels) == 1:
        return None
    rank_of = {level: rank for rank, level in enumerate(levels)}
    return np.array([rank_of[not item.filler, item.priority] for item in items])


def factors(precedence: Ints, volumes: Floats, room: float) -> tuple[Floats, Floats]:
    """Returns factors for the box types' values, and milder ones that draw a search to them.

    `volumes` is of the whole stock of each type. The steps are widest where the room runs out.
    """
    levels, level_of = np.unique(-precedence[volumes > 0], return_inverse=True)
    filled = np.bincount(level_of, volumes[volumes > 0]).cumsum()
    last_to_fit = min(int(filled.searchsorted(_USUAL_FILL * room)), len(levels) - 1) - 0.5
    weights = 1 / np.abs(np.arange(len(levels) - 1) - last_to_fit)
    shares = weights / weights.sum()
    steps_down = np.append(0, np.minimum(_WIDEST_STEP, _ALL_STEPS * shares).cumsum())
    of_type = steps_down[levels.searchsorted(-precedence).clip(max=len(levels) - 1)]
    # The less room the levels that fit leave, the less of it may go to others on the way.
    fitting = max(0, int(last_to_fit))
    spare = max(1 - _USUAL_FILL, 1 - filled[fitting] / room)
    draw = np.where(-precedence <= levels[fitting], 1.0, min(spare**_STRICTNESS, 1 / _PREFERENCE))
    return 10 ** (steps_down[-1] - of_type), draw * _PREFERENCE ** -(of_type / _ALL_STEPS)


def is_kept(precedence: Ints, stock: Ints, loaded: Ints) -> bool:
    """Whether no box of the stock stays out while one of a lower precedence is in."""
    first_left = precedence[stock > loaded].max(initial=0)
    return bool(first_left <= precedence[loaded > 0].min(initial=first_left))


def cuts(
    precedence: Ints, cargo: Records, stock: Ints, room: float, payload: float
) -> Iterator[Ints]:
    """Yields ever smaller stocks, down to the top level, for a search that ignores precedence."""
    level_of = np.unique(-precedence, return_inverse=True)[1]
    sizes = cargo["volume"] / room, cargo["weight"] / max(payload, 1e-30)
    totals = np.array([np.bincount(level_of, each * stock) for each in sizes])
    before, first = totals.cumsum(axis=1) - totals, level_of[stock > 0].min(initial=len(stock))
    order, last_offered = np.argsort(level_of, kind="stable"), stock
    for share in _OFFERED_SHARES:
        parts = ((share + 1e-9 - before) / totals.clip(1e-30)).min(axis=0).clip(0, 1)
        parts[: first + 1] = 1
        # Rounded as a running sum, so that lines of one box get their part too.
        running = np.floor((stock * parts[level_of])[order].cumsum() + 1e-6).astype(np.int64)
        offered = np.empty_like(stock)
        offered[order] = np.diff(running, prepend=0)
        if (offered != last_offered).any():
            yield (last_offered := offered.clip(0, stock))
