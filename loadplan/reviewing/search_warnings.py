"""Words the warnings that a search adds to a plan: of too little time, and about groups."""

from collections.abc import Iterator, Mapping

from loadplan.model.document import quote
from loadplan.model.group import names_in
from loadplan.model.request import Request
from loadplan.model.warning import PlanWarning, warning_of

_MOST_NAMED = 10


def search_warnings(
    request: Request, short_of_time: int, unfit_groups: Mapping[str, float]
) -> list[PlanWarning]:
    """`short_of_time` boxes had room but no time, which no leftover's reason can say.

    `unfit_groups` must stay together and could not. Each has the share of a container it needs.
    """
    return [*_unfinished(short_of_time), *_unknown_groups(request), *_too_large(unfit_groups)]


def _unfinished(boxes: int) -> Iterator[PlanWarning]:
    if boxes:
        message = (
            f"The search was stopped before it had placed {boxes:,} of the boxes, although room "
            "is still free. Plan again with a longer time limit."
        )
        yield warning_of("unfinished", message)


def _unknown_groups(request: Request) -> Iterator[PlanWarning]:
    used = {item.group for item in request.items} if request.groups else ()
    unknown = list(
        dict.fromkeys(name for _, name in names_in(request.groups or {}) if name not in used)
    )
    if unknown:
        names = ", ".join(map(quote, unknown[:_MOST_NAMED]))
        names += f" and {len(unknown) - _MOST_NAMED:,} more" if unknown[_MOST_NAMED:] else ""
        message = f"No item is in the group {names}, so the rules that name it have no effect."
        yield warning_of("unknown_group", message)


def _too_large(shares: Mapping[str, float]) -> Iterator[PlanWarning]:
    names = list(shares)
    for name in names[:_MOST_NAMED]:
        why = "no way was found to load all of it into one container"
        if shares[name] > 1:
            why = f"it fits no container: it needs {shares[name]:.0%} of the room or the payload"
        yield warning_of("group_too_large", f"Group {quote(name)} must stay together, but {why}.")
    if others := ", ".join(map(quote, names[_MOST_NAMED:])):
        yield warning_of("group_too_large", f"The same holds for groups {others}.")
