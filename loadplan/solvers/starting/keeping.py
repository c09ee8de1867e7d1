"""What may stay of a start: the boxes that are still ordered, and still obey the rules."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.errors import InvalidInputError
from loadplan.model.checker.boxes import Boxes, Catalogue
from loadplan.model.checker.loading import box_violations
from loadplan.model.start import Start, StartContainer
from loadplan.reviewing.start import fixed_in
from loadplan.solvers.constraints.groups import GroupRules
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.starting.axes import turned_axes
from loadplan.solvers.starting.kept_load import KeptLoad

# The review puts the boxes in order.
_RULES_OF_ORDER = frozenset(("order", "stop_order"))


def kept_loads(problem: Problem, start: Start) -> list[KeptLoad]:
    """The start's containers that are still on offer. Only balance and `complete` may be broken."""
    catalogue, type_of = (
        Catalogue(problem.items),
        {item.id: at for at, item in enumerate(problem.items)},
    )
    containers = {each.offer.id: each for each in problem.container_types}
    distinct = {id(each): each for each in start.containers if each.id in containers}
    known = {
        key: _legal(_read(each, problem, containers[each.id], catalogue, type_of), catalogue)
        for key, each in distinct.items()
    }
    loads = _within_offer([known[id(each)] for each in start.containers if id(each) in known])
    if problem.groups:
        loads = _with_groups_agreeing(loads, problem.groups)
    return _within_stock(loads, problem)


def counts_in(problem: Problem, loads: Sequence[KeptLoad]) -> Ints:
    """The number of boxes of each type in these loads."""
    box_types = np.concatenate([np.empty(0, np.int64), *(each.loading.box_types for each in loads)])
    return np.bincount(box_types, minlength=len(problem.cargo))


def _read(
    given: StartContainer,
    problem: Problem,
    container: ContainerType,
    catalogue: Catalogue,
    type_of: dict[str, int],
) -> KeptLoad:
    """Leaves out the boxes whose line has gone or changed size, and those outside the room."""
    placements, is_fixed = given.placements, fixed_in(given)
    box_types = np.array([type_of.get(name, -1) for name in placements.item_ids], np.int64)[
        placements.items
    ]
    corners = placements.corners // problem.scale - container.corner
    boxes = np.column_stack([box_types, corners, placements.extents // problem.scale])
    is_known = (box_types >= 0) & (catalogue.extents[box_types] == placements.extents[:, None]).all(
        axis=2
    ).any(axis=1)
    is_known &= (corners >= 0).all(axis=1) & (corners + boxes[:, 4:] <= container.sides).all(axis=1)
    if (is_fixed & ~is_known).any():
        rule = f'has fixed boxes in container "{given.id}" whose group cannot be complete'
        raise InvalidInputError.at("start", rule)
    loading = Loading(problem, container, boxes[is_known])
    axes = turned_axes(problem, box_types, placements)[is_known]
    return KeptLoad(loading, is_fixed[is_known], given.loaded, given.closed, loading, axes)


def _legal(load: KeptLoad, catalogue: Catalogue) -> KeptLoad:
    """Takes boxes out until the checker finds no fault with any, and the payload is kept."""
    problem, container = load.loading.problem, load.loading.container
    if load.on_board:
        stops = problem.cargo["stop"]
        load = load.without_types(stops > stops[load.loading.box_types[: load.on_board]].min())
    while (is_in_the_way := _find_culprits(load, catalogue)).any():
        load = load.without(is_in_the_way)
    if load.loading.weight > container.payload:
        free = load.order[~load.is_fixed[load.order]][::-1]
        taken_off = problem.cargo["weight"][load.loading.box_types[free]].cumsum()
        count = taken_off.searchsorted(load.loading.weight - container.payload) + 1
        load = load.without(np.isin(np.arange(len(load.is_fixed)), free[:count]))
    return load


def _find_culprits(load: KeptLoad, catalogue: Catalogue) -> Flags:
    """(boxes,) which are not fixed, and break a rule or make a fixed box break one."""
    loading, is_free = load.loading, ~load.is_fixed
    culprits = np.zeros(len(is_free), bool)
    if not is_free.any():
        return culprits
    problem, offer = loading.problem, loading.container.offer
    low = np.ascontiguousarray((loading.corners + loading.container.corner) * problem.scale)
    high = low + loading.extents * problem.scale
    axes = load.axes if load.has_turned_cylinders else None
    boxes = Boxes(catalogue, loading.box_types.copy(), low, high, axes)
    for violation in box_violations(boxes, offer, problem.request.options):
        box = (violation.placement or 0) - 1
        if violation.rule in _RULES_OF_ORDER:
            continue
        if is_free[box] and violation.rule != "max_load_on_top":
            culprits[box] = True
            continue
        shares = (low < high[box]) & (low[box] < high)
        is_above = shares[:, 0] & shares[:, 1] & (high[:, 2] > low[box, 2]) & is_free
        is_ahead = shares[:, 1] & shares[:, 2] & (high[:, 0] > low[box, 0]) & is_free
        suspects = {"overlap": shares.all(axis=1) & is_free, "stop_door": is_ahead}.get(
            violation.rule, is_above
        )
        if violation.rule == "max_load_on_top" and suspects.any():
            suspects = suspects & (high[:, 2] == high[suspects, 2].max())
        culprits |= suspects if suspects.any() else is_free
    return culprits


def _within_offer(loads: Sequence[KeptLoad]) -> list[KeptLoad]:
    """If fewer containers of a type are on offer now, the emptiest without fixed boxes go."""
    used, is_kept = Counter[ContainerType](), [False] * len(loads)
    merits = [(each.is_fixed.any(), each.loading.volume) for each in loads]
    for at in sorted(range(len(loads)), key=merits.__getitem__, reverse=True):
        container = loads[at].loading.container
        used[container] += 1
        is_kept[at] = used[container] <= container.quantity and bool(
            len(loads[at].at_the_start.boxes)
        )
    return [load for load, keeps in zip(loads, is_kept, strict=True) if keeps]


def _with_groups_agreeing(loads: Sequence[KeptLoad], groups: GroupRules) -> list[KeptLoad]:
    """Where groups clash or one is split, the fixed boxes stay, or else the greater volume."""

    def claims(load: KeptLoad) -> Ints:
        loading = load.loading
        volumes = loading.problem.cargo["volume"][loading.box_types]
        weights = volumes + load.is_fixed * 2.0 * loading.container.inner_volume
        return np.bincount(loading.box_types, weights, len(groups.of_type))

    agreeing = []
    for load in loads:
        counts = load.loading.counts
        allowed = groups.agreeing(counts, claims(load) / counts.clip(1))
        agreeing.append(load.without_types(allowed < counts))
    greatest, home = np.zeros(len(groups.together)), np.zeros(len(groups.together), np.int64)
    for at, load in enumerate(agreeing):
        totals = groups.totals(claims(load))
        home[totals > greatest], greatest = at, np.maximum(greatest, totals)
    return [
        load.without_types((groups.together & (home != at))[groups.of_type])
        for at, load in enumerate(agreeing)
    ]


def _within_stock(loads: Sequence[KeptLoad], problem: Problem) -> list[KeptLoad]:
    """Drops the boxes that lines have lost: the last to be loaded that bear no other line."""
    surplus, loads = counts_in(problem, loads) - problem.stock, list(loads)
    for may_disturb in (False, True):
        for at in reversed(range(len(loads))):
            load = loads[at]
            box_types = load.loading.box_types
            if not (may_go := (surplus[box_types] > 0) & ~load.is_fixed).any():
                continue
            if not may_disturb:
                may_go &= ~load.stacking.under_another_line(box_types)
            # Taking the last wall away may leave a cliff, where taking the top layer does not.
            by_height = load.order[np.argsort(load.loading.corners[load.order, 2], kind="stable")]
            choices = (
                _without_surplus(load, order[may_go[order]], surplus)
                for order in (load.order, by_height)
            )
            loads[at] = min(choices, key=lambda each: (each.dangers, -each.in_place))
            surplus -= load.loading.counts - loads[at].loading.counts
    return loads


def _without_surplus(load: KeptLoad, boxes: Ints, surplus: Ints) -> KeptLoad:
    """Takes each line's surplus out, from the end of this list of boxes."""
    box_types, goes = load.loading.box_types[boxes], np.zeros(len(load.is_fixed), bool)
    for box_type in np.unique(box_types).tolist():
        goes[boxes[box_types == box_type][-surplus[box_type] :]] = True
    return load.without(goes)
