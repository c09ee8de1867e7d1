"""What the groups' rules keep behind, and which groups fit no container."""

from collections.abc import Iterator, Sequence

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.model.plan import Leftover
from loadplan.solvers.constraints.groups import GroupRules
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.report.room_left import RoomLeft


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


def unfit_groups(problem: Problem, left: Sequence[Leftover]) -> dict[str, float]:
    """Those that must stay together and could not, with the share of a container each needs."""
    if not (groups := problem.groups):
        return {}
    shares = _least_shares(problem, groups)
    is_listed = {line.item for line in left if line.rule == "together"}
    is_kept_out = groups.present(np.array([item.id in is_listed for item in problem.items]))
    is_optional = ~groups.present(~problem.is_filler)
    has_choice = any(each.quantity > 1 for each in problem.container_types)
    is_unfit = groups.together & ~is_optional & ((shares > 1) | (is_kept_out & has_choice))
    return {groups.names[group]: shares[group] for group in is_unfit.nonzero()[0].tolist()}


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
