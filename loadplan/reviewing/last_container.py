"""The figures of the cargo that a plan would leave behind with one container fewer."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from loadplan.model.container import Container
from loadplan.model.numbers import plain, plain_volume, rounded
from loadplan.model.plan import LastContainer, Leftover
from loadplan.model.request import Request


def first_free_container(request: Request) -> int:
    """The index from which no container of a plan has boxes that its `start` fixes.

    Those of the start come first, and keep their order.
    """
    begun = request.start.containers if request.start else ()
    return max((at for at, each in enumerate(begun, 1) if each.has_fixed_boxes), default=0)


def last_container(
    request: Request,
    offer: Container,
    cost: Fraction,
    lines: Sequence[Leftover],
    pallets: int,
    share: float,
    excess_volume: int,
    excess_weight: float,
) -> LastContainer:
    """`excess_volume` is in cubic ticks. An excess is negative where there is some to spare."""
    items = {item.id: item for item in request.items}
    boxes = [(items[line.item], line.quantity) for line in lines]
    return LastContainer(
        id=offer.id,
        cost=plain(cost),
        boxes=sum(quantity for _, quantity in boxes),
        pallets=pallets or None,
        volume=plain_volume(sum(item.volume * quantity for item, quantity in boxes)),
        weight=plain(sum((item.weight * quantity for item, quantity in boxes), Decimal())),
        share=rounded(share),
        excess_volume=plain_volume(excess_volume) if excess_volume > 0 else None,
        excess_weight=rounded(excess_weight) if excess_weight > 0 else None,
        unloaded=tuple(lines),
    )
