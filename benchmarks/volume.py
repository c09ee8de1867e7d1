"""Volume loaded into one container on BR1 to BR15, by loadplan and by its peers at equal time."""

import argparse
import json
import math
import os
import sys
from collections import defaultdict
from collections.abc import Iterator
from importlib import import_module
from itertools import product
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from benchmarks.measuring import measure, print_table
from harness.br import SIDES, br_request
from harness.reference import Json
from loadplan import InvalidInputError
from loadplan.model.options import Algorithm

_GROUPS_OF_COLUMN = {"BR1-7": range(1, 8), "BR8-15": range(8, 16), "All": range(1, 16)}


class Run(NamedTuple):
    """One solver on one instance. `seconds` is the time limit, and `wall` the time it took."""

    solver: str
    support: float
    seconds: float
    group: int
    instance: int
    percent: float
    wall: float
    fault: str | None = None
    """Why a peer's plan is unsound. An unsound plan of loadplan's ends the benchmark."""


def runs(settings: argparse.Namespace) -> Iterator[Run]:
    """The solvers take turns on each instance, so that a slow spell of the machine hits all."""
    known = import_module("benchmarks.peers").PEERS if settings.peers else {}
    peers = {label: run for label, run in known.items() if label.startswith(tuple(settings.peers))}
    for instance, group in product(settings.instances, settings.groups):
        case = settings.seconds, group, instance
        _pin(settings.core, settings.parallelism)
        for support in settings.support:
            ours = measure(_request(settings, group, instance, support))
            yield Run(_label(settings), support, *case, ours.percent, ours.seconds)
        _pin(settings.core, 1)
        for name, measure_peer in peers.items():
            yield Run(name, 0, *case, *measure_peer(_request(settings, group, instance, 0)))


def _request(settings: argparse.Namespace, group: int, instance: int, support: float) -> Json:
    request = br_request(
        group,
        instance,
        algorithm=settings.algorithm,
        min_support=support,
        time_limit=settings.seconds,
        parallelism=settings.parallelism,
    )
    for index, item in enumerate(request["items"]):
        if settings.stops > 1:
            item["stop"] = index % settings.stops + 1
        if settings.fragile:
            item["weight"] = math.prod(item[side] for side in SIDES) / 1000
            if index % 3 == 2:
                item["max_load_on_top"] = item["weight"]
    return request


def _label(settings: argparse.Namespace) -> str:
    """Names what is unusual, so that unlike runs saved in one file stay apart."""
    remarks = {
        settings.algorithm: settings.algorithm != Algorithm.AUTO,
        f"{settings.parallelism} cores": settings.parallelism > 1,
        "fragile": settings.fragile,
        f"{settings.stops} stops": settings.stops > 1,
    }
    return ", ".join(["loadplan", *(remark for remark, applies in remarks.items() if applies)])


def _pin(first_core: int, cores: int) -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, range(first_core, first_core + cores))


def print_summary(results: list[Run]) -> None:
    rows = defaultdict(list)
    for run in results:
        rows[run.solver, run.support].append(run)
    headers = "Solver", "Support", *_GROUPS_OF_COLUMN, "Mean seconds", "Longest seconds"
    print_table(headers, map(_row, rows.values()))
    for run in results:
        if run.fault:
            print(f"\n{run.solver}, BR{run.group} instance {run.instance}: {run.fault}")


def _row(alike: list[Run]) -> list[object]:
    solver = alike[0].solver
    if unsound := sum(run.fault is not None for run in alike):
        solver += f" ({unsound} unsound, counted as loaded)"
    if empty := sum(run.percent == 0 for run in alike):
        solver += f" ({empty} without a plan, counted as 0)"
    columns = (
        [run.percent for run in alike if run.group in groups]
        for groups in _GROUPS_OF_COLUMN.values()
    )
    means = (mean(percents) if percents else "" for percents in columns)
    walls = [run.wall for run in alike]
    return [solver, f"{alike[0].support:g}", *means, mean(walls), max(walls)]


def number_range(text: str) -> list[int]:
    spans = [part.split("-") for part in text.split(",")]
    if all(len(span) <= 2 and all(map(str.isdecimal, span)) for span in spans):
        ranges = [range(int(span[0]), int(span[-1]) + 1) for span in spans]
        if all(numbers and 0 not in numbers for numbers in ranges):
            return sorted(set().union(*ranges))
    raise argparse.ArgumentTypeError(f"must count from 1, as in 3 or 1-5 or 1,4-6, got {text!r}")


def _settings() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.volume", description=__doc__)
    add = parser.add_argument
    add("--seconds", type=float, default=5.0, help="the time limit of each run (5)")
    add("--support", type=float, nargs="+", default=[0, 1, 0.8], help="one row each (0 1 0.8)")
    add("--instances", type=number_range, default="1-5", help="of each group (1-5)")
    add("--groups", type=number_range, default="1-15", help="of BR1 to BR15 (1-15)")
    add("--parallelism", type=int, default=1, help="loadplan's cores; a peer gets one (1)")
    add("--core", type=int, default=0, help="the first core to run on (0)")
    add("--algorithm", choices=[each.value for each in Algorithm], default="auto")
    add(
        "--peers",
        nargs="+",
        default=[],
        choices=["packingsolver3d", "py3dbp"],
        help="run these too",
    )
    add("--fragile", action="store_true", help="every third type bears only its own weight")
    add("--stops", type=int, default=1, help="deal the types over this many stops (1)")
    add("--save", type=Path, metavar="FILE.jsonl", help="append one line for each run")
    settings = parser.parse_args()
    if settings.groups[-1] not in _GROUPS_OF_COLUMN["All"]:
        parser.error(f"--groups ends at 15, got {settings.groups[-1]}")
    if min(settings.stops, settings.parallelism) < 1:
        parser.error("--stops and --parallelism must be at least 1")
    if settings.peers and (settings.fragile or settings.stops > 1):
        parser.error("the peers cannot obey --fragile or --stops")
    cores = set(range(settings.core, settings.core + settings.parallelism))
    if hasattr(os, "sched_getaffinity") and not cores <= (usable := os.sched_getaffinity(0)):
        parser.error(f"needs the cores {sorted(cores)}, but may use only {sorted(usable)}")
    return settings


def main() -> None:
    settings = _settings()
    results = []
    with Path(settings.save or os.devnull).open("a") as saved:
        for run in runs(settings):
            results.append(run)
            print(json.dumps(run._asdict()), file=saved, flush=True)
    print_summary(results)


if __name__ == "__main__":
    try:
        main()
    except InvalidInputError as error:
        sys.exit(str(error))
