"""The random changes that the search makes to recipes."""

import math
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records
from loadplan.compiled import inlined, step
from loadplan.geometry.cuboids import NONE
from loadplan.geometry.random_numbers import below, uniform
from loadplan.solvers.arrangement.stable.cargo_to_arrange import CargoToArrange


class Recipes(NamedTuple):
    """One list of lots for each container."""

    lots: Records  # (containers, most lots)
    lengths: Ints  # (containers,)


@inlined
def copy_recipe(source: Recipes, target: Recipes, number: int) -> None:
    target.lengths[number] = source.lengths[number]
    for index in range(source.lengths[number]):
        target.lots[number, index] = source.lots[number, index]


@step
def change_recipe(randomness: Record, cargo: CargoToArrange, recipes: Recipes, number: int) -> None:
    """Changes how one container is loaded, but not what it holds."""
    lots, length = recipes.lots[number], recipes.lengths[number]
    index = _pick_lot(randomness, lots[:length])
    other = below(randomness, length)
    kind = uniform(randomness)
    if uniform(randomness) < 0.4:
        other = min(length - 1, max(0, index + below(randomness, 5) - 2))
    if kind < 0.5:
        _change_lot(randomness, cargo, cargo.containers[number], lots[index])
    elif kind < 0.66:
        _move_lot(lots, index, other)
    elif kind < 0.74:
        _move_lot(lots, index, other)
        _move_lot(lots, other - np.sign(other - index), index)
    elif kind < 0.76:
        rise = 1 + 0.3 * (uniform(randomness) - 0.5)
        for lot in lots[min(index, other) : max(index, other) + 1]:
            lot.ceiling = min(lot.ceiling * rise, cargo.containers[number].sides[2])
    else:
        count = _portion(randomness, lots[index])
        _transfer(randomness, cargo, recipes, (number, index), number, count)


@step
def exchange(
    randomness: Record, cargo: CargoToArrange, recipes: Recipes, giver: int, taker: int
) -> None:
    """Moves boxes to another container, which may give as much volume back."""
    index = _pick_lot(randomness, recipes.lots[giver, : recipes.lengths[giver]])
    back = below(randomness, recipes.lengths[taker])
    lot, other = recipes.lots[giver, index], recipes.lots[taker, back]
    count = _portion(randomness, lot)
    returned = int(count * cargo.lines[lot.line].volume / cargo.lines[other.line].volume + 0.5)
    if returned and lot.line != other.line and uniform(randomness) < 0.5:
        _transfer(randomness, cargo, recipes, (taker, back), giver, min(returned, other.count))
        lots = recipes.lots[giver, : recipes.lengths[giver]]
        index = _find_line(randomness, lots, lot.line, NONE)
    count = min(count, recipes.lots[giver, index].count)
    _transfer(randomness, cargo, recipes, (giver, index), taker, count)


@inlined
def _pick_lot(randomness: Record, lots: Records) -> int:
    """Picks a lot at random, but more often one with boxes that found no place."""
    index = below(randomness, len(lots))
    if uniform(randomness) < 0.2:
        for offset in range(len(lots)):
            if lots[(index + offset) % len(lots)].left:
                return (index + offset) % len(lots)
    return index


@inlined
def _portion(randomness: Record, lot: Record) -> int:
    kind = uniform(randomness)
    if kind < 0.3:
        return int(lot.count)
    if kind < 0.6 and lot.left:
        return int(min(lot.left, lot.count))
    return min(int(lot.count), int(math.pow(lot.count + 1, uniform(randomness))))


@step
def _change_lot(randomness: Record, cargo: CargoToArrange, container: Record, lot: Record) -> None:
    line, pose, kind = cargo.lines[lot.line], cargo.poses[lot.pose], uniform(randomness)
    height = container.sides[2]
    if kind < 0.2:
        lot.ceiling += pose.dz if uniform(randomness) < 0.5 and lot.ceiling < height else -pose.dz
        lot.ceiling = min(height, max(lot.ceiling, pose.dz))
    elif kind < 0.3:
        lot.ceiling = min(height, 1.2 * height * uniform(randomness))
    elif kind < 0.45:
        lot.pose = pose.turned
    elif kind < 0.52:
        lot.pose = line.first_pose + below(randomness, line.poses)
    elif kind < 0.62:
        lot.mix = (lot.mix + 1 + below(randomness, 2)) % 3
    elif kind < 0.72:
        lot.side = 1 - min(1, lot.side) if uniform(randomness) < 0.85 else 2
    elif kind < 0.79:
        lot.keeps_files = not lot.keeps_files
    elif kind < 0.86:
        lot.steps_down = not lot.steps_down
    elif kind < 0.95:
        lot.look_back = container.sides[0] * min(1.0, 1.5 * uniform(randomness) ** 2)
    elif kind < 0.98:
        lot.in_layers = not lot.in_layers
    else:
        lot.may_crush = not lot.may_crush


@inlined
def _move_lot(lots: Records, source: int, target: int) -> None:
    """Moves a lot to another place in its recipe, using the last entry of `lots` as scratch."""
    lots[-1] = lots[source]
    direction = 1 if target > source else -1
    for index in range(source, target, direction):
        lots[index] = lots[index + direction]
    lots[target] = lots[-1]


@inlined
def _find_line(randomness: Record, lots: Records, line: int, other_than: int) -> int:
    first = below(randomness, len(lots))
    for offset in range(len(lots)):
        index = (first + offset) % len(lots)
        if lots[index].line == line and index != other_than:
            return index
    return NONE


@step
def _transfer(
    randomness: Record,
    cargo: CargoToArrange,
    recipes: Recipes,
    source: tuple[int, int],
    taker: int,
    count: int,
) -> None:
    """Moves boxes from a lot to another of its line, or to a new one. No recipe becomes empty."""
    giver, index = source
    lot, lots, length = recipes.lots[giver, index], recipes.lots[taker], recipes.lengths[taker]
    if not cargo.admits[taker, lot.line] or (recipes.lengths[giver] == 1 and count == lot.count):
        return
    target = _find_line(randomness, lots[:length], lot.line, index if giver == taker else NONE)
    is_new = target == NONE or uniform(randomness) < 0.25
    if is_new and length + 1 == len(lots):
        return
    lot.count -= count
    if is_new:
        lots[length] = lot
        lots[length].count = count
        lots[length].ceiling = min(lot.ceiling, cargo.containers[taker].sides[2])
        _change_lot(randomness, cargo, cargo.containers[taker], lots[length])
        recipes.lengths[taker] += 1
    else:
        lots[target].count += count
    if not lot.count:
        recipes.lengths[giver] -= 1
        _move_lot(recipes.lots[giver], index, recipes.lengths[giver])
    if is_new:
        last = recipes.lengths[taker] - 1
        is_next = giver == taker and uniform(randomness) < 0.4
        _move_lot(lots, last, min(last, index + 1) if is_next else below(randomness, last + 1))
