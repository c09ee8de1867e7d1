"""Whole orders on one core: how many containers they take.

python -m benchmarks.shipments [SET ...] [--every N] [--each]
"""

import argparse
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from benchmarks.measuring import measure, print_table
from harness import reference
from harness.reference import Json


class Trial(NamedTuple):
    file: str
    seconds: float
    with_axles: bool = False


_TRIALS = {
    "ivancic": Trial("ivancic", 10),
    "ivancic-quick": Trial("ivancic", 1.5),
    "freight": Trial("freight-orders", 8),
    "parcels": Trial("parcel-orders", 10),
    "cartons": Trial("carton-orders", 20),
    "cartons-axles": Trial("carton-orders", 20, with_axles=True),
}


def request_of(instance: Json, trial: Trial) -> Json:
    request = instance["request"]
    request = request | {"options": request.get("options", {}) | {"time_limit": trial.seconds}}
    if trial.with_axles:
        [truck] = request["containers"]
        request["containers"] = [truck | {"axles": instance["axles"]}]
    return request


def rows(names: list[str], every: int, show_each: bool) -> Iterator[tuple[object, ...]]:
    for name in names:
        trial = _TRIALS[name]
        instances = reference.instances(trial.file)[::every]
        figures = [each.get("bound") or each["peer"]["containers"] for each in instances]
        results = [measure(request_of(each, trial)) for each in instances]
        used = [result.summary["containers"] for result in results]
        if show_each:
            for each, figure, result in zip(instances, figures, results, strict=True):
                summary = result.summary
                counts = summary["containers"], figure, summary["lower_bound"]
                print(each["name"], *counts, f"{result.seconds:.3f} s")
        yield (
            name,
            trial.seconds,
            sum(used),
            sum(figures),
            max(count - figure for count, figure in zip(used, figures, strict=True)),
            sum(
                result.summary["meets_lower_bound"] and not result.summary["items_left"]
                for result in results
            ),
            sum(result.summary["items_left"] for result in results),
            f"{median(result.seconds for result in results):.3f}",
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Containers used for whole orders.")
    parser.add_argument("sets", nargs="*", help=f"any of {', '.join(_TRIALS)} (all)")
    parser.add_argument("--every", type=int, default=1, help="take every Nth order")
    parser.add_argument("--each", action="store_true", help="also print a line for each order")
    settings = parser.parse_args()
    headers = "Set", "Time limit", "Containers", "Figure to compare", "Most over it in one order"
    print_table(
        (*headers, "Proven cheapest", "Boxes left", "Median seconds"),
        rows(settings.sets or list(_TRIALS), settings.every, settings.each),
    )
