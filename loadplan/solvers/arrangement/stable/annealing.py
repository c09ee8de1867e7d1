"""Simulated annealing over the recipes of a few containers (Kirkpatrick and others, 1983)."""

import math
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Record, Records, new_record, record_type
from loadplan.compiled import inlined, kernel, step
from loadplan.geometry.random_numbers import below, uniform
from loadplan.solvers.arrangement.stable.cargo_to_arrange import CargoToArrange
from loadplan.solvers.arrangement.stable.changes import (
    Recipes,
    change_recipe,
    copy_recipe,
    exchange,
)
from loadplan.solvers.arrangement.stable.difficulty import Evaluation, difficulty
from loadplan.solvers.arrangement.stable.stowing import Stowage, stow

_ANY_LEFT = 2.5
_VOLUME_LEFT = 450.0
_EXCHANGES = 0.15
_SECOND_CHANGE = 0.35
_WORK_PER_GRID = 60

_STATE = record_type(seed=np.int64, best_cost=np.float64, is_best_clean=np.bool_)
SCORE = record_type(cost=np.float64, is_usable=np.bool_, is_clean=np.bool_, volume_left=np.float64)


class Chain(NamedTuple):
    """One run of annealing. `best` holds usable recipes once `state.best_cost` is finite."""

    state: Record
    current: Recipes
    trial: Recipes  # equal to `current` between steps
    best: Recipes
    scores: Records  # (containers,) of `current`
    trial_scores: Records


def new_chain(recipes: Recipes, seed: int) -> Chain:
    state = new_record(_STATE)
    state["seed"], state["best_cost"] = seed, math.inf
    trial, best = (Recipes(*map(np.copy, recipes)) for _ in range(2))
    scores = np.zeros((2, len(recipes.lengths)), SCORE)
    scores["cost"] = math.inf
    return Chain(state, recipes, trial, best, scores[0], scores[1])


@kernel
def anneal(
    chain: Chain,
    stowage: Stowage,
    evaluation: Evaluation,
    cargo: CargoToArrange,
    temperature: float,
    work: int,
) -> None:
    """Takes steps until `stowage.state.work` reaches `work`. The first call rates the start."""
    randomness, containers = chain.state, len(cargo.containers)
    for number in range(containers):
        if chain.scores[number].cost == math.inf:
            _rate(chain, stowage, evaluation, cargo, number, math.inf)
            _accept(chain, number)
    _keep_if_best(chain)
    while stowage.state.work < work:
        one = other = _pick_container(chain)
        if containers > 1 and uniform(randomness) < _EXCHANGES:
            other = (one + 1 + below(randomness, containers - 1)) % containers
            exchange(randomness, cargo, chain.trial, one, other)
        else:
            change_recipe(randomness, cargo, chain.trial, one)
        while uniform(randomness) < _SECOND_CHANGE:
            change_recipe(randomness, cargo, chain.trial, other)
        allowance = chain.scores[one].cost - temperature * math.log(1 - uniform(randomness))
        if other != one:
            allowance += chain.scores[other].cost
            allowance -= _rate(chain, stowage, evaluation, cargo, other, allowance)
        if _rate(chain, stowage, evaluation, cargo, one, allowance) <= allowance:
            _accept(chain, one)
            _accept(chain, other)
            _keep_if_best(chain)
        else:
            copy_recipe(chain.current, chain.trial, one)
            copy_recipe(chain.current, chain.trial, other)


@inlined
def _pick_container(chain: Chain) -> int:
    """Picks a container at random, but more often one whose layout has a fault."""
    number = below(chain.state, len(chain.scores))
    is_done = chain.scores[number].is_usable and chain.scores[number].is_clean
    return below(chain.state, len(chain.scores)) if is_done else number


@step
def _rate(
    chain: Chain,
    stowage: Stowage,
    evaluation: Evaluation,
    cargo: CargoToArrange,
    number: int,
    allowance: float,
) -> float:
    """Scores one container's trial recipe, unless its cost is sure to pass the allowance."""
    lots = chain.trial.lots[number, : chain.trial.lengths[number]]
    score = chain.trial_scores[number]
    container, weight = cargo.containers[number], 0.0
    stow(stowage, cargo, container, lots)
    score.volume_left = 0.0
    for lot in lots:
        score.volume_left += lot.left * cargo.lines[lot.line].volume / cargo.volume
        weight += lot.count * cargo.lines[lot.line].weight
    overload = 1 - container.payload / weight if weight > container.payload else 0.0
    excess = score.volume_left + overload
    score.cost = _ANY_LEFT * (excess > 0) + _VOLUME_LEFT * excess
    grids = stowage.grids[: stowage.state.grids]
    stowage.state.work += _WORK_PER_GRID * (2 + len(grids))
    if score.cost <= allowance:
        score.cost += difficulty(evaluation, cargo, number, grids)
        score.is_usable = evaluation.tally.is_legal and not excess
        score.is_clean = evaluation.tally.is_clean
        stowage.state.work += len(grids) ** 2 // 2
    return float(score.cost)


@inlined
def _accept(chain: Chain, number: int) -> None:
    copy_recipe(chain.trial, chain.current, number)
    chain.scores[number] = chain.trial_scores[number]


@inlined
def _keep_if_best(chain: Chain) -> None:
    cost, is_clean = 0.0, True
    for score in chain.scores:
        cost += score.cost if score.is_usable else math.inf
        is_clean &= score.is_clean
    if cost < chain.state.best_cost:
        chain.state.best_cost, chain.state.is_best_clean = cost, is_clean
        for number in range(len(chain.scores)):
            copy_recipe(chain.current, chain.best, number)
