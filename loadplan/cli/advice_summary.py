"""Prints what a plan leaves to the crew: the places to secure, and its warnings."""

from collections import Counter
from heapq import nlargest

from loadplan.cli.terminal import show
from loadplan.formats.presentation.document import Presentation, Run
from loadplan.formats.presentation.figures import Measures
from loadplan.formats.presentation.securing import CAVEAT, count_places, what_to_do
from loadplan.model.plan import Securing

_MOST_CONTAINERS = 3


def show_securing(shown: Presentation) -> None:
    """The totals and the containers with the largest places, in a few lines whatever the plan."""
    runs = [run for run in shown.runs if run.load.place_counts]
    if not runs:
        return
    kinds: Counter[str] = Counter()
    for load in shown.containers:
        kinds += load.place_counts
    show()
    show(f"To secure: {count_places(kinds)}. {CAVEAT}")
    for run in nlargest(_MOST_CONTAINERS, runs, lambda run: _area(_largest_first(run)[0])):
        _show_largest(run, shown.measures)
    if len(runs) > _MOST_CONTAINERS:
        show("The other containers have no larger places. --json and -o give them all.")


def _show_largest(run: Run, measures: Measures) -> None:
    first, last = run.numbers[0], run.numbers[-1]
    which = f"Container {first:,}" if first == last else f"Containers {first:,}-{last:,}, each"
    show(f"{which}: {run.load.facts['To secure']}")
    largest = {place.kind: place for place in reversed(_largest_first(run))}
    for kind in sorted(largest, key=lambda kind: kind != "gap"):
        name = "tier" if kind == "chock" else kind
        show(f"  Largest {name}, to {what_to_do(largest[kind], run.load.body)}:")
        show(f"    {measures.region(largest[kind], run.load.loaded.width)}")


def show_warnings(shown: Presentation) -> None:
    first, rest = shown.folded_warnings()
    for warning in first:
        show(f"Warning: {warning.message}")
    if rest:
        show(f"and {len(rest):,} more like these, which --json and -o give")
    if shown.unchecked:
        show(shown.unchecked)


def _largest_first(run: Run) -> list[Securing]:
    return sorted(run.load.regions_to_secure, key=_area, reverse=True)


def _area(place: Securing) -> float:
    """Of its largest upright side: a face has no volume to compare with a gap's."""
    return max(place.dx, place.dy) * place.dz
