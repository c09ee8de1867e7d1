"""Simulated annealing over the sequence of pieces."""

import math
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Record, Records, record_type
from loadplan.compiled import inlined, kernel, step
from loadplan.geometry.random_numbers import below, uniform
from loadplan.solvers.arrangement.rows.cost import cost_of
from loadplan.solvers.arrangement.rows.stacks import (
    ALIGNMENTS,
    BESIDE,
    CENTRED,
    NEW_ROW,
    ON_TOP,
    Floor,
)

_MOST_ABREAST = 4
_SECOND_CHANGE = 0.3

STATE = record_type(seed=np.int64, best_cost=np.float64)


class Sequences(NamedTuple):
    """One run of annealing. `best` is legal once `state.best_cost` is finite."""

    state: Record
    current: Records
    trial: Records
    best: Records


@kernel
def anneal(
    run: Sequences, verdict: Record, floor: Floor, hot: float, cold: float, moves: int
) -> None:
    """Cools over so many moves. It leaves the best layout in `floor`, and the verdict on it."""
    cost = math.inf
    for move in range(moves + 2):
        _copy(run.best if move > moves else run.current, run.trial)
        while 0 < move <= moves:
            _change(run.state, run.trial)
            if uniform(run.state) > _SECOND_CHANGE:
                break
        trial_cost, temperature = (
            cost_of(verdict, floor, run.trial),
            hot * (cold / hot) ** (move / moves),
        )
        if verdict.is_legal and trial_cost < run.state.best_cost:
            run.state.best_cost = trial_cost
            _copy(run.trial, run.best)
        if move <= moves and trial_cost <= cost - temperature * math.log(1 - uniform(run.state)):
            cost = trial_cost
            _copy(run.trial, run.current)


@inlined
def _copy(source: Records, target: Records) -> None:
    for at in range(len(source)):
        target[at] = source[at]


@step
def _change(random: Record, slots: Records) -> None:
    one, draw = below(random, len(slots)), uniform(random)
    # Most changes are short, since stops keep far pieces from trading places.
    end = one + 1 + int((len(slots) - one) * uniform(random) ** 2)
    if draw < 0.2:
        slots[one].kind, slots[end - 1].kind = slots[end - 1].kind, slots[one].kind
    elif draw < 0.4:
        _set_pattern(random, slots[_row_start(slots, one) : end])
    elif draw < 0.5:
        first, middle = _row_start(slots, one), _row_start(slots, one + below(random, end - one))
        last = end if end == len(slots) else max(middle, _row_start(slots, end))
        _rotate(slots[first:last], middle - first)
    elif draw < 0.75:
        is_forward = below(random, 2)
        _rotate(slots[one:end], end - one - 1 if is_forward else 1)
        _rejoin(slots, one if is_forward else end - 1, below(random, 3))
    elif draw < 0.85:
        _rejoin(slots, one, below(random, 3))
    elif draw < 0.93:
        slots[one].is_turned = 1 - slots[one].is_turned
    else:
        slots[_row_start(slots, one)].alignment = below(random, len(ALIGNMENTS))


@inlined
def _row_start(slots: Records, at: int) -> int:
    while at and slots[at].joins != NEW_ROW:
        at -= 1
    return at


@inlined
def _rejoin(slots: Records, at: int, joins: int) -> None:
    slots[at].joins, slots[at].alignment = joins, CENTRED


@inlined
def _set_pattern(random: Record, slots: Records) -> None:
    """Makes rows that are all alike: so many abreast, and turned the same way."""
    abreast, is_turned, stacks = 1 + below(random, _MOST_ABREAST), below(random, 2), 0
    for slot in slots:
        if slot.joins != ON_TOP:
            slot.joins = BESIDE if stacks % abreast else NEW_ROW
            slot.is_turned, slot.alignment, stacks = is_turned, CENTRED, stacks + 1


@step
def _rotate(slots: Records, count: int) -> None:
    """Moves so many slots from the start to the end."""
    for first, end in ((0, count), (count, len(slots)), (0, len(slots))):
        for step_in in range((end - first) // 2):
            one, other = slots[first + step_in], slots[end - 1 - step_in]
            one.kind, other.kind = other.kind, one.kind
            one.is_turned, other.is_turned = other.is_turned, one.is_turned
            one.joins, other.joins = other.joins, one.joins
            one.alignment, other.alignment = other.alignment, one.alignment
