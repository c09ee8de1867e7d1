"""Prints what a plan leaves to the crew: the places to secure, and its warnings."""

from collections import Counter
from collections.abc import Iterable, Sequence
from heapq import nlargest

from loadplan.cli.figures import figure
from loadplan.cli.terminal import show
from loadplan.formats.writers.advice_text import CAVEAT, first_warnings, what_to_do
from loadplan.formats.writers.container_runs import runs_alike
from loadplan.model.plan import Plan, Securing
from loadplan.model.warning import PlanWarning

_MOST_CONTAINERS = 3


def show_securing(plan: Plan) -> None:
    """The totals and the containers with the largest places, in a few lines whatever the plan."""
    runs = [
        (numbers, loaded.securing)
        for loaded, numbers in runs_alike(plan.containers)
        if loaded.securing
    ]
    if not runs:
        return
    kinds: Counter[str] = Counter()
    for numbers, places in runs:
        for place in places:
            kinds[place.kind] += len(numbers)
    show()
    show(f"To secure: {_counted(kinds)}. {CAVEAT}")
    for numbers, places in nlargest(_MOST_CONTAINERS, runs, lambda run: max(map(_area, run[1]))):
        _show_largest(numbers, places, plan.units.length)
    if len(runs) > _MOST_CONTAINERS:
        show("The other containers have no larger places. --json and -o give them all.")


def _show_largest(numbers: range, places: Sequence[Securing], unit: str) -> None:
    kinds = Counter(place.kind for place in places)
    show(f"{_containers(numbers)}: {_counted(kinds)}")
    for kind in _in_order(kinds):
        largest = max((place for place in places if place.kind == kind), key=_area)
        show(f"  Largest {kind}, to {what_to_do(largest)}:")
        show(f"    {_where(largest, unit)}")


def show_warnings(warnings: Sequence[PlanWarning]) -> None:
    first = first_warnings(warnings)
    for warning in first:
        show(f"Warning: {warning.message}")
    if len(warnings) > len(first):
        show(f"and {len(warnings) - len(first):,} more like these, which --json and -o give")


def _counted(kinds: Counter[str]) -> str:
    counts = ((kinds[kind], kind) for kind in _in_order(kinds))
    return ", ".join(f"{count:,} {kind}{'' if count == 1 else 's'}" for count, kind in counts)


def _in_order(kinds: Iterable[str]) -> list[str]:
    return sorted(kinds, key=lambda kind: kind != "gap")


def _area(place: Securing) -> float:
    """Of its largest upright side: a face has no volume to compare with a gap's."""
    return max(place.dx, place.dy) * place.dz


def _containers(numbers: range) -> str:
    first, last = numbers[0], numbers[-1]
    return f"Container {first:,}" if first == last else f"Containers {first:,}-{last:,}, each"


def _where(place: Securing, unit: str) -> str:
    return (
        f"{_span(place.x, place.dx)} {unit} from the front, "
        f"{_span(place.y, place.dy)} from the left, {_span(place.z, place.dz)} up"
    )


def _span(start: float, extent: float) -> str:
    return f"{figure(start)} to {figure(start + extent)}" if extent else figure(start)
