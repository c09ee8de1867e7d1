"""Aims the moves at a better shipment: with every box, one container fewer, or a cheaper one."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.arrangement.balancing import balanced
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.piece_by_piece.parameters import MoveParameters
from loadplan.solvers.piece_by_piece.search import MOST_WAITING, RuinAndRecreate
from loadplan.solvers.solution.charges import price_of_loading
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, Shipment, counts_of

MOST_BY_BOX_ALONE = 300  # boxes. A larger order gains more from being planned anew.
_FEW_BOXES, _MOST_BOXES = 12, 600  # in a container
# In all the containers that take part: if each has few, and if not.
_MOST_MOVED_IF_FEW, _MOST_MOVED = 3000, 400
_FEWEST_CONTAINERS = 4
# Of the volume that waits. Among many boxes, small gains go on and on.
_LEAST_GAIN, _LEAST_GAIN_IF_FEW = 0.2, 1e-9


def has_few_boxes(shipment: Shipment) -> bool:
    """Whether the containers hold so few that single boxes pack them better than blocks do."""
    return bool(shipment.loaded.sum() <= _FEW_BOXES * shipment.containers)


class Aim(NamedTuple):
    """Containers that would make a better shipment, if they took the boxes that wait too."""

    others: Shipment  # the containers that take no part
    loadings: list[Loading]
    waiting: Ints
    fullness: float  # with every box

    def reached_by(self, loadings: Sequence[Loading] | None) -> Shipment | None:
        """The shipment with these loadings, unless there are none or they cannot be balanced."""
        if not loadings:
            return None
        shipment = self.others.without([])
        for reloading in (each for each in loadings if each.volume):
            loading = balanced(reloading, reloading.counts)
            if loading.volume < reloading.volume or loading.problem.is_only_filler(loading.counts):
                return None
            shipment.book(loading, most=1)
        return shipment


def empty_a_container(
    shipment: Shipment, random: Random, budget: Budget, patience: float
) -> Shipment | None:
    """Returns a better shipment, or None if the budget ends or `patience` seconds gain none."""
    if not (aim := easiest_aim(shipment)):
        return None
    are_few = has_few_boxes(shipment)
    return aim.reached_by(moved_in(aim.loadings, aim.waiting, random, budget, patience, are_few))


def easiest_aim(shipment: Shipment, may_save_any: bool = False) -> Aim | None:
    """The emptiest container is the one to go or, with `may_save_any`, any that leaves room."""
    problem, places = shipment.problem, _emptiest_places(shipment)
    loadings = [shipment.bookings[at].loading for at in places]
    others = shipment.without(places)
    ways = (_wider_aims if may_save_any else _aims)(shipment, loadings)
    aims = [(_fullness(kept, others), kept) for kept in ways]
    fullness, kept = min(aims, key=lambda aim: aim[0], default=(math.inf, []))
    boxes = np.where(problem.is_admitted, others.stock, 0)
    waiting = boxes - counts_of(problem, [Booking(loading, 1) for loading in kept])
    if fullness > 1 or waiting.sum() > MOST_WAITING or waiting[problem.is_tied].any():
        return None
    return Aim(others, kept, waiting, fullness)


def moved_in(
    loadings: Sequence[Loading],
    waiting: Ints,
    random: Random,
    budget: Budget,
    patience: float,
    are_few: bool = False,
    parameters: MoveParameters | None = None,
) -> list[Loading] | None:
    """Makes moves until none of the counts waits. None if `patience` seconds gain nothing."""
    if not waiting.any():
        return list(loadings)
    box_types = np.repeat(np.arange(len(waiting)), waiting)
    search = RuinAndRecreate(loadings, box_types, random, True, parameters)
    least, gained_at = math.inf, budget.spent
    least_gain = _LEAST_GAIN_IF_FEW if are_few else _LEAST_GAIN
    while not search.is_done:
        if search.least_waiting_volume < least * (1 - least_gain):
            least, gained_at = search.least_waiting_volume, budget.spent
        if budget.is_spent() or budget.spent - gained_at > patience:
            return None
        search.go_on(budget)
    return search.loadings()


def _emptiest_places(shipment: Shipment) -> list[int]:
    """Lists the containers that take part, the emptiest first, as indexes into the bookings."""
    bookings, places = shipment.bookings, list[int]()
    boxes_left = _MOST_MOVED_IF_FEW if has_few_boxes(shipment) else _MOST_MOVED
    emptiest_first = sorted(range(len(bookings)), key=lambda at: bookings[at].loading.fullness)
    # Moves know nothing of rates, so groupage takes part only as the container to be saved.
    rated = [at for at in emptiest_first if bookings[at].loading.container.offer.rate]
    if rated and shipment.is_whole:
        emptiest_first = [rated[0], *(at for at in emptiest_first if at not in rated)]
    for at in emptiest_first:
        loading, copies = bookings[at]
        copies = 1 if at in rated and shipment.is_whole else copies
        for _ in range(
            copies if len(loading.boxes) <= _MOST_BOXES and not loading.uses_the_sides else 0
        ):
            if boxes_left <= 0 and len(places) >= _FEWEST_CONTAINERS:
                return places
            places.append(at)
            boxes_left -= len(loading.boxes)
    return places


def _aims(shipment: Shipment, loadings: list[Loading]) -> Iterator[list[Loading]]:
    """Yields the sets of loadings that would make a better shipment if they took every box."""
    problem = shipment.problem
    if not shipment.is_whole:
        yield loadings
        return
    movable = (at for at, each in enumerate(loadings) if not problem.is_tied[each.box_types].any())
    if (at := next(movable, None)) is not None:
        others, price = loadings[:at] + loadings[at + 1 :], price_of_loading(loadings[at])
        yield others
        for container, spare in shipment.spare.items():
            if spare and container.price < price and not container.offer.rate:
                yield [*others, Loading.empty(problem, container)]


def _wider_aims(shipment: Shipment, loadings: list[Loading]) -> Iterator[list[Loading]]:
    """Yields the aims that save a container of any type, also with roomier ones for the rest."""
    booked = Counter(each.container for each in loadings)
    for saved in booked:
        for kept in _aims(shipment, sorted(loadings, key=lambda each: each.container is not saved)):
            yield kept
            spare = Counter(shipment.spare) + booked - Counter(each.container for each in kept)
            yield [_in_a_roomier(loading, spare) for loading in kept]


def _in_a_roomier(loading: Loading, spare: Counter[ContainerType]) -> Loading:
    """An empty container that is roomier and no dearer, taken from `spare`, or else the loading."""
    old = loading.container
    for new in sorted(+spare, key=lambda each: -each.volume):
        if (
            new.volume > old.volume
            and new.price <= old.price
            and not (new.offer.rate or old.offer.rate)
        ):
            spare[new] -= 1
            return Loading.empty(loading.problem, new)
    return loading


def _fullness(kept: Sequence[Loading], trial: Shipment) -> float:
    """Returns how full the kept containers would be with every box, by volume or by weight."""
    problem, containers = trial.problem, [loading.container for loading in kept]
    boxes = trial.stock * problem.is_admitted
    if not kept or boxes[~np.any([each.admits for each in set(containers)], axis=0)].any():
        return math.inf
    volume, weight = problem.cargo["volume"] @ boxes, problem.cargo["weight"] @ boxes
    room = sum(each.volume for each in containers)
    payload = sum(each.payload for each in containers)
    return float(max(volume / room, weight and weight / payload))
