"""Neighbouring containers that are loaded alike, which a table can give one row."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from loadplan.model.plan import LoadedContainer


class Run(NamedTuple):
    loaded: LoadedContainer
    numbers: range
    """The containers' numbers in the plan, from 1."""


def runs_alike(containers: Iterable[LoadedContainer]) -> list[Run]:
    runs, first = [], 1
    for loaded, alike in groupby(containers):
        runs.append(Run(loaded, range(first, first + sum(1 for _ in alike))))
        first = runs[-1].numbers.stop
    return runs
