"""Says why each box that stays behind does so: its reason, and the rule that kept it out."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.model.plan import Leftover, Reason
from loadplan.solvers.constraints import balance, filler, keep_clear, rotation
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.report.group_leftovers import held_back
from loadplan.solvers.report.room_left import RoomLeft
from loadplan.solvers.report.time_leftovers import Haste, groups_short_of_time
from loadplan.solvers.solution.shipment import Booking

# A reason, the request's field that is to blame if any, and the box types of which they are true.
Cause = tuple[Reason, str | None, Flags]
# In place of a rule, for boxes that had room but no time.
UNFINISHED = "unfinished"


def causes_of(
    problem: Problem,
    bookings: Sequence[Booking],
    left: Ints,
    haste: Haste,
    least_volumes: Floats | None = None,
) -> Iterator[Cause]:
    """The first that is true of a box type counts. See `groups_short_of_time` for the volumes."""
    yield from causes_alone(problem)
    spare = _spare_containers(problem, bookings)
    if problem.groups and haste != Haste.NONE:
        volumes = problem.cargo["volume"] if least_volumes is None else least_volumes
        is_waiting = groups_short_of_time(problem, problem.groups, left, spare, volumes)
        yield Reason.NO_SPACE, UNFINISHED, is_waiting[problem.groups.of_type] & (problem.due > 0)
    yield from causes_beside(problem, bookings, left, list(spare), haste == Haste.STOPPED)


def leftovers(problem: Problem, left: Ints, causes: Iterable[Cause]) -> tuple[list[Leftover], int]:
    """One for each line with boxes left, in the request's order, and how many lacked only time."""
    box_types, lines, short_of_time = left.nonzero()[0], [], 0
    known = list(causes) if len(box_types) else []
    for box_type in box_types[problem.cargo["line"][box_types].argsort()].tolist():
        reason, rule, _ = next(cause for cause in known if cause[2][box_type])
        item, quantity = problem.items[box_type].id, int(left[box_type])
        if rule == UNFINISHED:
            rule, short_of_time = None, short_of_time + quantity
        lines.append(Leftover(item=item, quantity=quantity, reason=reason, rule=rule))
    return lines, short_of_time


def causes_alone(problem: Problem) -> Iterator[Cause]:
    """Why no container takes even one box. The first cause that is true of a type counts."""
    cargo, containers = problem.cargo, problem.container_types
    is_refused = ~problem.is_admitted
    if not is_refused.any():
        return
    rooms = [tuple(map(max, each.inner_sides, each.sides)) for each in containers]
    fit_if_free = [rotation.fitting_if_free(cargo, room) for room in rooms]
    yield Reason.TOO_LARGE, None, ~_any(problem, fit_if_free)
    fit_walls = [rotation.fitting(cargo, room) for room in rooms]
    yield Reason.TOO_LARGE, "rotation", ~_any(problem, fit_walls)
    yield Reason.TOO_LARGE, "clearance", ~_any(problem, [each.has_room_for for each in containers])
    yield Reason.DOOR, "door", ~_any(problem, [each.lets_in for each in containers])
    yield from ((why, rule, at & is_refused) for why, rule, at in _causes_in_empty(containers))
    is_light = [
        each.lets_in & (cargo["weight"] <= each.payload) for each in containers if each.overhang
    ]
    yield Reason.TOO_LARGE, "out_of_gauge", is_refused & _any(problem, is_light)
    yield Reason.TOO_HEAVY, "max_weight", is_refused


def _causes_in_empty(containers: Sequence[ContainerType]) -> Iterator[Cause]:
    """Why a box that gets inside, and is within the payload, still cannot travel alone."""
    for each in containers:
        if each.offer.contour:
            is_blamed = each.could_stand_alone(each.fixtures) & ~each.travels_alone
            yield Reason.NO_SPACE, "contour", is_blamed & each.admits
            yield Reason.TOO_LARGE, "contour", is_blamed
        if each.offer.obstacles:
            yield Reason.NO_SPACE, "obstacles", each.could_stand_alone(each.header)
    for each in containers:
        yield Reason.DOOR, "door", each.could_stand_alone(keep_clear.NO_REGIONS)
    for each in containers:
        weights = each.cargo["weight"]
        is_blamed = each.lets_in & (weights <= each.rated_payload)
        if balance.limits_centre(each.offer):
            axles_bind = each.balance.axles_bind(weights)
            yield Reason.TOO_HEAVY, each.offer.vehicle_field, is_blamed & axles_bind
            yield Reason.TOO_HEAVY, "max_offset", is_blamed


def causes_beside(
    problem: Problem,
    bookings: Sequence[Booking],
    left: Ints,
    spare: Sequence[ContainerType] = (),
    is_stopped: bool = False,
) -> Iterator[Cause]:
    """Why a box does not join the loaded ones, and gets no container of its own."""
    groups = problem.groups
    has_spare = _any(problem, [each.travels_alone for each in spare])
    is_waiting = has_spare & ~problem.is_filler
    room = RoomLeft(problem, bookings, left * ~is_waiting)
    if is_stopped:
        is_free = ~groups.is_ruled[groups.of_type] if groups else True
        yield Reason.NO_SPACE, UNFINISHED, room.is_welcome & is_free & ~problem.is_filler
    if groups:
        for rule, is_blamed in held_back(problem, groups, left, has_spare, room):
            yield Reason.NO_SPACE, rule, is_blamed
    yield Reason.NO_SPACE, UNFINISHED, is_waiting
    if _has_more_on_offer(problem, spare):
        yield Reason.TOO_HEAVY, "filler", problem.is_marked_filler & room.lacks_payload
        yield Reason.NO_SPACE, "filler", problem.is_marked_filler
    could_go = _any(problem, [each.admits for each in spare])
    yield from ((why, rule, at & could_go) for why, rule, at in _causes_in_empty(spare))
    for field, has_rated_payload in room.has_rated_payload.items():
        yield Reason.TOO_HEAVY, field, room.lacks_payload & has_rated_payload
    yield Reason.TOO_HEAVY, "max_weight", room.lacks_payload
    yield Reason.NO_SPACE, "priority", _is_outranked(problem, left)
    yield from ((Reason.NO_SPACE, rule, is_blamed) for rule, is_blamed in room.culprits.items())
    yield Reason.NO_SPACE, None, np.ones(len(left), bool)


def _has_more_on_offer(problem: Problem, spare: Sequence[ContainerType]) -> bool:
    """If every line is filler, the problem has just one of the request's containers."""
    offers = problem.request.containers
    is_single = len(offers) == 1 and offers[0].quantity == 1
    return bool(spare) or (filler.is_all(problem.items) and not is_single)


def _is_outranked(problem: Problem, left: Ints) -> Flags:
    """(box types,) whose room went to boxes of a higher priority."""
    if problem.priority_ranks is None:
        return np.zeros(len(left), bool)
    priorities = np.array([item.priority for item in problem.items])
    highest = priorities[left < problem.stock].max(initial=priorities.min())
    return np.asarray((priorities < highest) & ~problem.is_filler)


def _spare_containers(problem: Problem, bookings: Sequence[Booking]) -> dict[ContainerType, int]:
    """How many of each type are unused. LAFF's open form books a crate, and never its floor."""
    booked = Counter[ContainerType]()
    for loading, copies in bookings:
        booked[loading.container] += copies
    return Counter({each: each.quantity for each in problem.container_types}) - booked


def _any(problem: Problem, rows: Sequence[Flags]) -> Flags:
    return np.asarray(np.any([np.zeros(len(problem.cargo), bool), *rows], axis=0))
