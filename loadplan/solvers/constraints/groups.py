"""`groups`: which boxes stay `together`, go `complete` or not at all, or keep `apart_from`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.model.group import Groups, kept_apart
from loadplan.model.item import Item


@dataclass(frozen=True, eq=False)
class GroupRules:
    """The groups that have both a rule and items. One more, the last, has all other box types."""

    names: Sequence[str]
    of_type: Ints  # (box types,) the number of its group
    together: Flags  # (groups,)
    complete: Flags  # (groups,)
    shuns: dict[int, Ints]  # both ways

    @classmethod
    def read(cls, items: Sequence[Item], groups: Groups | None) -> Self | None:
        """Reads the groups' rules. Returns None if no rule concerns these items."""
        if not groups:
            return None
        used = {item.group for item in items}
        apart = {name: others & used for name, others in kept_apart(groups).items()}
        together = {name for name, group in groups.items() if group.together}
        complete = {name for name, group in groups.items() if group.complete}
        ruled = together | complete | {name for name, others in apart.items() if others}
        if not (names := sorted(ruled & used)):
            return None
        number_of = dict[str | None, int](zip(names, range(len(names)), strict=True))
        return cls(
            names,
            np.array([number_of.get(item.group, len(names)) for item in items]),
            np.array([*(name in together for name in names), False]),
            np.array([*(name in complete for name in names), False]),
            {
                number_of[name]: np.array([number_of[other] for other in apart[name]])
                for name in names
                if apart.get(name)
            },
        )

    @cached_property
    def is_ruled(self) -> Flags:
        """Which groups have a rule: all but the last."""
        return np.arange(len(self.together)) < len(self.names)

    def totals(self, by_type: Ints | Floats | Flags) -> Floats:
        """Sums a figure of the box types for each group."""
        sums: Floats = np.bincount(self.of_type, by_type, len(self.together)).astype(float)
        return sums

    def present(self, counts: Ints | Flags) -> Flags:
        """Tells which groups have any of these boxes."""
        return self.totals(counts) > 0

    def shunned_by(self, groups: Iterable[int]) -> Flags:
        """Tells which groups may not share a container with these groups."""
        is_shunned = np.zeros(len(self.together), bool)
        for group in self.shuns.keys() & groups:
            is_shunned[self.shuns[group]] = True
        return is_shunned

    def may_join(self, counts: Ints) -> Flags:
        """Tells which box types may share a container with these boxes."""
        return ~self.shunned_by(self.present(counts).nonzero()[0].tolist())[self.of_type]

    def agreeing(self, stock: Ints, volumes: Floats) -> Ints:
        """Cuts the stock to groups that may share a container. Of two, the larger stays."""
        totals, is_out = self.totals(stock * volumes), np.zeros(len(self.together), bool)
        for group in sorted(self.shuns, key=lambda each: -totals[each]):
            if totals[group] and not is_out[group]:
                is_out[self.shuns[group]] = True
        return stock * ~is_out[self.of_type]

    def broken(self, loaded: Ints, left: Ints) -> Flags:
        """Tells which groups must be complete, but are loaded only in part."""
        return self.complete & self.present(loaded) & self.present(left)
