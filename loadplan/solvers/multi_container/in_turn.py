"""Fills containers one after another, for any algorithm, by the priorities and the groups."""

from collections.abc import Callable
from random import Random

import numpy as np

from loadplan.arrays import Flags
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.multi_container.container_choice import Fill, most_economical, shortlist
from loadplan.solvers.multi_container.group_loading import GroupLoading, Load
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Shipment


def fill_in_turn(
    shipment: Shipment,
    fill: Fill,
    is_over: Callable[[], bool],
    fill_first: Callable[[], Loading] | None = None,
) -> None:
    """Books the most economical loading again and again, until the boxes or containers run out.

    It leaves no group incomplete that must be complete.
    """

    def book_in_turn() -> None:
        if fill_first and not shipment.bookings and (first := fill_first()).volume:
            shipment.book(first)
        while (choices := shortlist(shipment)) and not is_over():
            loading = most_economical(shipment, choices, fill)
            if loading.volume:
                shipment.book(loading)
            elif shipment.may_cut_anywhere or not shipment.problem.groups:
                return
            else:
                shipment.may_cut_anywhere = True

    may_turn_out_short = not (shipment.bookings or shipment.is_short) and (
        shipment.problem.groups is not None or shipment.has_priorities
    )
    shipment.is_short |= may_turn_out_short and _is_surely_short(shipment)
    book_in_turn()
    if may_turn_out_short and not shipment.is_short and _has_run_out(shipment):
        shipment.is_short = True
        if not is_over():
            shipment.unload(_places(shipment, shipment.problem.stock > 0))
            book_in_turn()
    while _give_up_a_group(shipment):
        book_in_turn()


def next_loading(
    shipment: Shipment,
    container: ContainerType,
    load: Load,
    has_time: Callable[[], bool],
    is_over: Callable[[], bool],
    random: Random | None = None,
) -> Loading:
    """Makes a loading that obeys priorities and groups. Groups take several calls of `load`."""
    problem = shipment.problem
    if problem.groups:
        groups = GroupLoading(problem.groups, shipment, container, random)
        return groups.best(load, has_time, is_over)
    return load(shipment.stock, problem.priority_ranks if shipment.is_short else None)


def _is_surely_short(shipment: Shipment) -> bool:
    cargo, waiting, spare = shipment.problem.cargo, shipment.waiting, shipment.spare.items()
    room = sum(float(each.volume * count) for each, count in spare)
    payload = sum(each.payload * count for each, count in spare if count)
    is_too_much = cargo["volume"] @ waiting > room or cargo["weight"] @ waiting > payload
    return shipment.problem.has_one_container or bool(is_too_much)


def _has_run_out(shipment: Shipment) -> bool:
    waiting = shipment.waiting
    return any(waiting @ each.admits for each, count in shipment.spare.items() if not count)


def _give_up_a_group(shipment: Shipment) -> bool:
    """Unloads the containers of a group that cannot be completed. False if there is none.

    Other groups may become incomplete by that, and get their chance again.
    """
    problem, groups = shipment.problem, shipment.problem.groups
    if groups is None:
        return False
    is_broken = groups.broken(shipment.loaded, shipment.stock)
    for loading, _ in shipment.bookings if problem.is_filler.any() else ():
        if problem.is_only_filler(loading.counts):
            is_broken |= groups.present(loading.counts)
    if not is_broken.any():
        return False
    volumes = groups.totals(problem.cargo["volume"] * shipment.stock)
    is_member = groups.of_type == np.where(is_broken, volumes, -1).argmax()
    shipment.is_given_up |= is_member
    shipment.unload(_places(shipment, is_member))
    return True


def _places(shipment: Shipment, box_types: Flags) -> list[int]:
    """Lists an index into the bookings for each container that holds any of these box types."""
    return [
        at
        for at, (loading, copies) in enumerate(shipment.bookings)
        for _ in range(copies * bool(box_types[loading.box_types].any()))
    ]
