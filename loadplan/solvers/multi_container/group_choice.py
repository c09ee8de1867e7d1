"""Chooses groups that agree with one another, and that nearly fill a share of a container."""

from random import Random
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.solvers.constraints.groups import GroupRules

_NOISE = 0.35


class GroupsOnOffer(NamedTuple):
    """The groups that wait for a container. Each array has an entry for each group."""

    rules: GroupRules
    volumes: Floats  # as shares of the container's room
    weights: Floats  # and of its payload
    ranks: Ints  # higher goes first
    is_whole: Flags  # the others take whatever room is left

    def chosen(self, target: float, random: Random | None) -> tuple[Flags, float]:
        """Chooses groups, and returns them with the share of the room that whole ones take.

        Large groups go early, since small ones are needed to fill the last containers.
        """
        rules, volumes, weights, ranks, is_whole = self
        sizes = np.maximum(volumes, weights)
        if random:
            sizes *= np.random.default_rng(random.getrandbits(64)).lognormal(0, _NOISE, len(sizes))
        is_chosen, is_open = ~rules.is_ruled, rules.is_ruled & (volumes > 0)
        room, payload, whole = target, 1.0, list[int]()
        for group in np.lexsort((-sizes, -ranks)).tolist():
            fits = not whole or (volumes[group] <= room and weights[group] <= payload)
            if is_open[group] and (fits or not is_whole[group]):
                is_chosen[group], is_open[rules.shuns.get(group, [])] = True, False
                if is_whole[group]:
                    room, payload = room - volumes[group], payload - weights[group]
                    whole.append(group)
        return is_chosen, float(volumes[whole].sum())
