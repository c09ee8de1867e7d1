"""Loads the next container with groups, and tries until those that must be whole are so.

Groups are chosen to fill a share of the container. The share rises after a success and falls after
a failure. Whatever has no rule fills the room that they leave.
"""

from collections.abc import Callable
from random import Random

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.solvers.constraints.groups import GroupRules
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.multi_container.group_choice import GroupsOnOffer
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Shipment

# From a stock and its precedence to a loading.
Load = Callable[[Ints, Ints | None], Loading]

_FIRST_FILL, _STEP, _ROUNDING = 0.92, 0.004, 1e-9
_RECENT_CONTAINERS = 4
# Within one priority. A group that stays together and is cut has no other chance.
_UNRULED, _DIVISIBLE, _WHOLE, _CUT = _KINDS = range(4)


class _Fills:
    """The search for the greatest share of the room that whole groups can take."""

    def __init__(self, target: float) -> None:
        self.target, self.reached = target, -1.0
        self._most, self._rise, self._fall = 1.0 + _ROUNDING, _STEP, _STEP

    def succeeded(self, fill: float) -> None:
        self.reached, self.target = fill, min(self._most, max(self.target, fill) + self._rise)
        self._rise *= 2

    def failed(self, fill: float, missing: float) -> None:
        self._most = fill - _ROUNDING
        self.target = max(fill - missing - self._fall, (self.reached + self._most) / 2)
        self._rise, self._fall = _STEP, 2 * self._fall

    def aim_at_the_most(self) -> bool:
        """Aims at the highest share still possible. Returns False if it did so already."""
        was_less, self.target = self.target < self._most, self._most
        return was_less


class GroupLoading:
    """The waiting groups as one container sees them. Sizes are shares of its room and payload."""

    def __init__(
        self,
        groups: GroupRules,
        shipment: Shipment,
        container: ContainerType,
        random: Random | None,
    ) -> None:
        self._groups, self._shipment, self._container = groups, shipment, container
        self._problem, self._random = shipment.problem, random
        self._stock = shipment.waiting
        self._is_last = sum(shipment.spare.values()) == 1
        self._is_begun = groups.complete & groups.present(shipment.loaded)
        # Only in the last container can a group lose nothing by being cut.
        may_lose_rest = shipment.is_short or shipment.keeps_groups_whole
        self._is_whole = (
            groups.complete
            if self._is_last
            else groups.together | (groups.complete & may_lose_rest & ~self._is_begun)
        )
        ranks = self._problem.priority_ranks if shipment.is_short else None
        self._type_ranks = np.zeros_like(self._stock) if ranks is None else ranks
        self._ranks = np.zeros(len(groups.together), np.int64)
        np.maximum.at(self._ranks, groups.of_type, self._type_ranks * (self._stock > 0))
        self._ranks[self._is_begun] = self._ranks.max() + 1
        is_too_large = (self._sizes() > 1).any(axis=0)
        for group in np.flatnonzero(is_too_large & self._is_whole).tolist():
            self._cut(group, self._stock * container.admits)
        self._stock *= container.admits
        # Where nothing bears another box, as with most pallets, the floor is all the room there is.
        self._is_flat = (self._problem.cargo["max_load"] < 0).all()
        self._shares = self._problem.cargo["volume"] / container.volume
        if self._is_flat:
            heights = self._problem.rotations[..., 2] * self._problem.is_distinct_rotation
            self._shares *= container.sides[2] / heights.max(axis=1)

    def best(
        self, load: Load, has_time: Callable[[], bool], is_over: Callable[[], bool]
    ) -> Loading:
        """Returns the best loading found. Without time, it still goes on until it has one."""
        best, fills = Loading.empty(self._problem, self._container), _Fills(self._usual_fill())
        while not best.volume or has_time():
            volumes, weights = self._groups.totals(self._shares * self._stock), self._sizes()[1]
            on_offer = GroupsOnOffer(self._groups, volumes, weights, self._ranks, self._is_whole)
            is_chosen, fill = on_offer.chosen(fills.target, self._random)
            offered = self._stock * is_chosen[self._groups.of_type]
            if fill <= fills.reached or not offered.any():
                if fills.aim_at_the_most():
                    continue
                break
            loading = load(offered, precedence := self._precedence())
            left = offered - loading.counts
            if self._keeps_cargo_for_filler(left):
                continue
            is_cut = self._is_whole & self._groups.present(left)
            if not (is_cut & self._groups.present(loading.counts)).any():
                best = max(best, loading, key=lambda each: each.merit)
            if not left.any():
                fills.succeeded(fill)
            elif is_over() or (loading.volume and not is_cut.any()):
                break
            elif not is_cut.any():
                self._stock -= offered  # among obstacles, they may need other boxes to stand on
            elif (is_chosen & self._is_whole).sum() == 1:
                group, fills = int(is_cut.argmax()), _Fills(fills.target)
                is_member = self._groups.of_type == group
                if precedence[is_member].max() < precedence[loading.box_types].max(initial=0):
                    self._leave_out_from(fill / 2)
                else:
                    self._cut(group, loading.counts)
            else:
                fills.failed(fill, float(self._shares @ (left * is_cut[self._groups.of_type])))
        return best

    def _keeps_cargo_for_filler(self, left: Ints) -> bool:
        """Filler may not travel alone, so a group with only that `left` sends one other box."""
        groups, is_cargo = self._groups, ~self._problem.is_filler
        is_alone = groups.present(left) & ~groups.present(left * is_cargo) & ~self._is_whole
        is_alone &= groups.totals(self._stock * is_cargo) > 1
        for group in np.flatnonzero(is_alone).tolist():
            [lines] = np.nonzero(self._stock * is_cargo * (groups.of_type == group))
            self._stock[lines] = lines == lines[0]
        return bool(is_alone.any())

    def _sizes(self) -> Floats:
        """Returns each group's volume, weight, and a figure over 1 if a box is not admitted."""
        cargo, totals, container = self._problem.cargo, self._groups.totals, self._container
        volumes = totals(cargo["volume"] * self._stock) / container.volume
        weights = totals(cargo["weight"] * self._stock) / max(container.payload, 1e-30)
        return np.array([volumes, weights, 2 * totals(self._stock * ~container.admits)])

    def _cut(self, group: int, fitting: Ints) -> None:
        """Lets a group that is too large go in part, unless it may not or could do better."""
        groups, is_member = self._groups, self._groups.of_type == group
        if groups.together[group]:
            is_the_place = self._shipment.may_cut_anywhere or self._suits_best(is_member)
            may_go = is_the_place and not groups.complete[group]
        else:
            may_go = not self._is_last
        self._stock[is_member] = fitting[is_member] * may_go
        self._is_whole = self._is_whole & (np.arange(len(self._is_whole)) != group)

    def _leave_out_from(self, fill: float) -> None:
        """Leaves out whole groups from this size up, as what goes first leaves them no room."""
        is_too_large = self._is_whole & (self._groups.totals(self._shares * self._stock) >= fill)
        self._stock[is_too_large[self._groups.of_type]] = 0

    def _suits_best(self, is_member: Flags) -> bool:
        """Whether no spare container promises to take more of a group."""
        stock = self._shipment.waiting * is_member

        def promise(container: ContainerType) -> tuple[float, int]:
            return min(container.volume, container.volume_borne(stock)), container.volume

        spare = (each for each, count in self._shipment.spare.items() if count)
        return promise(self._container) >= max(map(promise, spare))

    def _usual_fill(self) -> float:
        alike = (each for each, _ in self._shipment.bookings if each.container is self._container)
        if self._is_flat:
            floors = (self._shares[each.box_types].sum() + _ROUNDING for each in alike)
            return float(max(floors, default=_FIRST_FILL))
        recent = [loading.fullness for loading in alike][-_RECENT_CONTAINERS:]
        return float(np.median(recent)) if len(recent) > 1 else max([_FIRST_FILL, *recent])

    def _precedence(self) -> Ints:
        groups = self._groups
        kinds = np.where(self._is_whole, _WHOLE, np.where(groups.is_ruled, _DIVISIBLE, _UNRULED))
        kinds[groups.together & ~self._is_whole & (not self._is_last)] = _CUT
        is_one = (self._is_whole | self._is_begun | (kinds == _CUT))[groups.of_type]
        ranks = np.where(is_one, self._ranks[groups.of_type], self._type_ranks)
        # In the last container nothing is saved for later, so only wholeness goes before volume.
        kinds[kinds == _DIVISIBLE] = _UNRULED if self._is_last else _DIVISIBLE
        may_wait = self._problem.is_filler & ~self._is_whole[groups.of_type]
        return np.asarray(2 * (len(_KINDS) * ranks + kinds[groups.of_type]) + ~may_wait)
