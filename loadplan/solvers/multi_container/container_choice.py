"""Chooses the type of the next container."""

import math
from collections.abc import Callable

from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.solution.charges import has_rates, likely_price, price_of_loading
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Shipment

# From a container type to its loading, for the boxes that a shipment has left.
Fill = Callable[[ContainerType], Loading]

_SHORTLIST = 3


def shortlist(shipment: Shipment) -> list[ContainerType]:
    """Lists the containers worth trying next: the best value, and the cheapest to finish with."""
    cargo, stock = shipment.problem.cargo, shipment.waiting
    choices = [each for each, spare in shipment.spare.items() if spare and stock @ each.admits]
    if len(choices) <= 2 * _SHORTLIST:
        return choices

    def price_of_space(container: ContainerType) -> tuple[float, int]:
        taken = min(container.volume, container.volume_borne(stock))
        return likely_price(shipment.problem, container, stock) / taken, container.volume

    roomy = [each for each in choices if each.volume * 0.8 >= cargo["volume"] @ stock]
    best = sorted(choices, key=price_of_space)[:_SHORTLIST]
    if shipment.problem.groups:
        best.append(max(choices, key=lambda each: each.volume))  # a group may fit no other
    if has_rates(shipment.problem):
        whole = [each for each in choices if not each.offer.rate]
        rated = [each for each in choices if each.offer.rate]
        best += [min(each, key=price_of_space) for each in (whole, rated) if each]
    return list(dict.fromkeys(best + sorted(roomy, key=price_of_space)[:_SHORTLIST]))


def most_economical(shipment: Shipment, choices: list[ContainerType], fill: Fill) -> Loading:
    """Picks the loading that promises the cheapest shipment, filling only types that may win."""
    if len(choices) == 1:
        return fill(choices[0])
    if has_rates(shipment.problem):
        return _most_promising(shipment, [fill(each) for each in choices])
    waiting = shipment.problem.volume_of(shipment.waiting)
    cheapest, loadings = min(each.price for each in choices), dict[ContainerType, Loading]()
    roomy = [each for each in choices if each.volume >= waiting and each.price < 2 * cheapest]
    for container in sorted(roomy, key=lambda each: (each.price, each.inner_volume)):
        loadings[container] = fill(container)
        if loadings[container].volume >= waiting:
            return loadings[container]
    return _most_promising(shipment, [loadings.get(each) or fill(each) for each in choices])


def _most_promising(shipment: Shipment, loadings: list[Loading]) -> Loading:
    """Picks the loading that would be cheapest if the rest of the cargo went at its rate."""
    if shipment.is_short and shipment.has_priorities:
        return max(loadings, key=lambda loading: (loading.merit, -price_of_loading(loading)))
    waiting = shipment.problem.volume_of(shipment.waiting)
    cheapest = min(map(price_of_loading, loadings))
    rated = [each for each in loadings if each.container.offer.rate and each.volume]

    def by_rate(volume: float) -> float:
        charges = (
            max(each.container.price, price_of_loading(each) * volume / each.volume)
            for each in rated
        )
        return min(charges, default=math.inf)

    def price_and_room(loading: Loading) -> tuple[float, float]:
        container, further = loading.container, waiting / loading.volume - 1
        price, rest = price_of_loading(loading), 0.0
        if waiting > loading.volume:
            rest = min(max(cheapest, further * price), by_rate(waiting - loading.volume))
        return price + rest, container.inner_volume * (1 + further)

    return min((each for each in loadings if each.volume), key=price_and_room, default=loadings[0])
