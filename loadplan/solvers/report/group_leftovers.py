"""What the groups' rules keep behind, and the warnings about groups."""

from collections.abc import Iterator, Sequence

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.model.document import quote
from loadplan.model.group import names_in
from loadplan.model.plan import Leftover
from loadplan.model.request import Request
from loadplan.model.warning import PlanWarning, warning_of
from loadplan.solvers.constraints.groups import GroupRules
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.report.room_left import RoomLeft

_MOST_NAMED = 10


def held_back(
    problem: Problem, groups: GroupRules, left: Ints, has_spare: Flags, room: RoomLeft
) -> Iterator[tuple[str, Flags]]:
    """The groups' rules, and the box types that each keeps behind.

    `has_spare` tells which of them an unused container would take.
    """
    loaded, of_type = problem.stock - left, groups.of_type
    has_place = has_spare | (room.has_volume & ~room.lacks_payload)
    is_refused_by_spare = ~groups.present(~has_spare | (problem.due == 0))
    fits_none = (_least_shares(problem, groups) > 1) | is_refused_by_spare
    is_unfit = groups.complete & fits_none & ~groups.present(~problem.is_admitted)
    yield "together", (groups.together & (groups.present(loaded) | is_unfit))[of_type] & has_place
    yield "complete", groups.complete[of_type] & (has_spare | room.has_volume | (not loaded.any()))
    # LAFF's open form has one crate, though its floor stays unused.
    has_other = has_spare & ~problem.is_filler & bool(problem.request.containers)
    is_shunned = ~groups.may_join(loaded) & ~room.is_welcome & ~has_other
    yield "apart_from", is_shunned & (has_place if problem.request.containers else True)


def group_warnings(problem: Problem, left: Sequence[Leftover]) -> Iterator[PlanWarning]:
    yield from _unknown(problem.request)
    if groups := problem.groups:
        shares = _least_shares(problem, groups)
        is_listed = {line.item for line in left if line.rule == "together"}
        is_kept_out = groups.present(np.array([item.id in is_listed for item in problem.items]))
        is_optional = ~groups.present(~problem.is_filler)
        has_choice = any(each.quantity > 1 for each in problem.container_types)
        is_unfit = groups.together & ~is_optional & ((shares > 1) | (is_kept_out & has_choice))
        unfit = is_unfit.nonzero()[0].tolist()
        for group in unfit[:_MOST_NAMED]:
            why = "no way was found to load all of it into one container"
            if shares[group] > 1:
                why = (
                    f"it fits no container: it needs {shares[group]:.0%} of the room or the payload"
                )
            message = f"Group {quote(groups.names[group])} must stay together, but {why}."
            yield warning_of("group_too_large", message)
        if others := ", ".join(quote(groups.names[group]) for group in unfit[_MOST_NAMED:]):
            yield warning_of("group_too_large", f"The same holds for groups {others}.")


def _least_shares(problem: Problem, groups: GroupRules) -> Floats:
    """(groups,) of the room or the payload, in the container that suits each best."""
    if not problem.request.containers:
        return np.zeros(len(groups.together))
    stock = problem.stock * (~problem.is_filler | groups.complete[groups.of_type])
    volumes, weights = (groups.totals(problem.cargo[each] * stock) for each in ("volume", "weight"))
    shares = [
        np.maximum(volumes / each.volume, weights / max(each.payload, 1e-9))
        for each in problem.container_types
    ]
    return np.asarray(np.min(shares, axis=0))


def _unknown(request: Request) -> Iterator[PlanWarning]:
    used = {item.group for item in request.items} if request.groups else ()
    unknown = list(
        dict.fromkeys(name for _, name in names_in(request.groups or {}) if name not in used)
    )
    if unknown:
        names = ", ".join(map(quote, unknown[:_MOST_NAMED]))
        names += f" and {len(unknown) - _MOST_NAMED:,} more" if unknown[_MOST_NAMED:] else ""
        message = f"No item is in the group {names}, so the rules that name it have no effect."
        yield warning_of("unknown_group", message)
