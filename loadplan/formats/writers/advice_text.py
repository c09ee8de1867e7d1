"""A plan's securing and warnings, in words. advice.js has the same for the browser."""

from collections import Counter
from collections.abc import Iterable

from loadplan.model.plan import Securing
from loadplan.model.warning import PlanWarning

CAVEAT = "This is advice, not a lashing calculation."

_ACTIONS = {
    "gap": "fill with airbags or dunnage",
    "face": "hold with a net, straps or a bulkhead",
}
_MOST_OF_A_CODE = 3


def what_to_do(place: Securing) -> str:
    return _ACTIONS.get(place.kind, "secure")


def first_warnings(warnings: Iterable[PlanWarning]) -> list[PlanWarning]:
    """The first few of each code, so that a common warning cannot bury a rare one."""
    seen: Counter[str] = Counter()
    first = []
    for warning in warnings:
        seen[warning.code] += 1
        if seen[warning.code] <= _MOST_OF_A_CODE:
            first.append(warning)
    return first
