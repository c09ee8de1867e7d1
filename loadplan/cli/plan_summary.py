"""Prints a plan's totals, pallets, containers, groups and leftovers, and each algorithm's best."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Protocol

from loadplan.cli.advice_summary import show_securing, show_warnings
from loadplan.cli.tables import show_table
from loadplan.cli.terminal import show
from loadplan.formats.presentation.document import CONSIGNMENT, Presentation, Run
from loadplan.formats.presentation.figures import (
    VolumeUnit,
    counted,
    exactly,
    figure,
    joined,
    percent,
    ranges,
    roughly,
    volume_unit,
)
from loadplan.formats.presentation.groups import freight_words
from loadplan.formats.presentation.loads import WITH_OUT_OF_GAUGE
from loadplan.formats.presentation.pieces import contents, hazard_words, tally
from loadplan.model.plan import BuiltPallet, Plan, Summary
from loadplan.model.request import Request

_MOST_ROWS = 20
_MOST_VEHICLES = 3


class Score(Protocol):
    """An iteration, from the solver in this process or from a server."""

    @property
    def algorithm(self) -> str: ...
    @property
    def loaded_volume(self) -> float: ...
    @property
    def unused_volume(self) -> float: ...
    @property
    def elapsed_ms(self) -> float: ...


def show_summary(
    title: str, plan: Plan, iterations: Iterable[Score], request: Request | None = None
) -> None:
    """A plan does not state groups or clearances, so they show only with its `request`."""
    totals, volume = plan.summary, volume_unit(plan.units.length, plan.summary.container_volume)
    shown = Presentation(request, plan)
    show()
    show(title)
    _show_loaded(shown)
    _show_bound(totals, shown.measures.nouns)
    if saving := shown.saving:
        show(saving)
    scope = " in whole containers" if shown.consignments else ""
    unused = shown.fill is not None and f"unused {volume.write(shown.unused_volume)}{scope}"
    used = f"Volume used {volume.write(totals.loaded_volume)}"
    show(f"{joined(used, unused)}. Best plan by {plan.algorithm}.")
    spare = f" Spare volume {volume.write(shown.spare_volume)}." if shown.whole_containers else ""
    floor = f" Floor metres {figure(shown.floor_metres)}." if shown.floor_metres else ""
    show(f"Weight {shown.measures.weight(shown.weight)}.{spare}{floor}")
    _show_pallets(shown)
    _show_containers(shown)
    _show_axle_loads(shown)
    _show_out_of_gauge(shown)
    _show_fixtures(shown)
    _show_groups(shown)
    for header, lines in (("Left behind", shown.missing), ("Filler not needed", shown.filler)):
        rows = [
            (joined(line.item, line.hazard, by=" - "), line.why, f"{line.quantity:,}")
            for line in lines
        ]
        _show_section((header, "Reason", shown.measures.nouns.capitalize()), rows, 2)
    _show_algorithms(iterations, volume, not (shown.consignments or shown.is_out_of_gauge))
    show_securing(shown)
    show_warnings(shown)


def counts_line(containers: int, loaded: int, left: int, pallets: int | None = None) -> str:
    """The counts of one plan or of many, as every command words them."""
    # Boxes that are loaded into no container are on pallets alone.
    counts = [f"containers {containers:,}"] if containers or not loaded else []
    counts += [f"pallets {pallets:,}"] if pallets else []
    return ", ".join([*counts, f"boxes loaded {loaded:,}", f"left {left:,}"])


def _show_loaded(shown: Presentation) -> None:
    totals, noun, nouns = shown.plan.summary, shown.measures.noun, shown.measures.nouns
    boxes = f"Loaded {totals.items_loaded:,} of {totals.items_loaded + totals.shortfall:,} {nouns}"
    if totals.filler_left and not totals.shortfall:
        boxes = f"Loaded {counted(totals.items_loaded, noun)}"
    full = f"{percent(shown.fill or 0)} full" + f" {WITH_OUT_OF_GAUGE}" * shown.is_out_of_gauge
    pallets = counted(totals.pallets or 0, shown.carrier_noun)
    if shown.is_pallets_alone:
        show(f"{boxes} on {pallets}, {full}.")
        return
    whole = shown.fill is not None and f"{counted(shown.whole_containers, 'container')}, {full}"
    groupage = shown.consignments and counted(shown.consignments, CONSIGNMENT)
    show(f"{boxes} in {joined(whole, groupage, by=', and ')}, at a cost of {figure(totals.cost)}.")
    if shown.pallets:
        loose = sum(load.loose for load in shown.containers)
        show(f"Built {pallets}." + (f" Loose {nouns}: {loose:,}." if loose else ""))


def _show_bound(totals: Summary, nouns: str) -> None:
    if totals.lower_bound is None or not totals.containers:
        return
    bound = f"The lower bound on cost is {figure(totals.lower_bound)}"
    if totals.shortfall:
        show(f"{bound} for the loaded {nouns} only: another plan may leave fewer behind.")
    elif totals.meets_lower_bound:
        show(f"{bound}, and is met: no plan carries these {nouns} for less.")
    else:
        show(f"{bound}, and is not met: a cheaper plan may exist.")


def _show_pallets(shown: Presentation) -> None:
    def held(built: BuiltPallet) -> str:
        items = (shown.items[name] for name in tally(built.placements) if shown.items)
        return joined(contents(built, shown.measures.nouns), hazard_words(items), by=" - ")

    plan = shown.plan
    rows = [
        (
            *(built.id, built.pallet, held(built), f"{built.quantity:,}"),
            *(exactly(built.height), roughly(built.weight)),
        )
        for built in plan.pallets or ()
    ]
    sizes = f"Height, {plan.units.length}", f"Weight, {plan.units.weight}"
    _show_section((shown.carrier_noun.capitalize(), "Kind", "Each holds", "Build", *sizes), rows, 3)


def _show_containers(shown: Presentation) -> None:
    rows = [_cells(run, shown) for run in shown.runs]
    headers = [header for header in rows[0] if any(row[header] for row in rows)] if rows else []
    _show_section(headers, [[row[header] for header in headers] for row in rows], 2)
    if shown.metres_note:
        show(shown.metres_note)


def _show_axle_loads(shown: Presentation) -> None:
    """Those that pass a limit come first."""
    weighed = [(load, load.weighing) for load in shown.loads if load.weighing]
    weighed.sort(key=lambda each: not each[1].faults)
    for load, weighing in weighed[:_MOST_VEHICLES]:
        show(f"Axle loads of #{ranges(load.numbers, '-')} at departure: {weighing.at_departure}.")
        if weighing.verdict:
            show(f"  {weighing.verdict}")
    if len(weighed) > _MOST_VEHICLES:
        show("--json and -o give the axle loads of the other containers.")


def _show_out_of_gauge(shown: Presentation) -> None:
    loads = [load for load in shown.loads if load.out_of_gauge]
    for load in loads[:_MOST_ROWS]:
        show(f"Out of gauge in #{ranges(load.numbers, '-')}: {load.out_of_gauge}.")
    if len(loads) > _MOST_ROWS:
        show("--json and -o give what is out of gauge in the other containers.")


def _cells(run: Run, shown: Presentation) -> dict[str, str]:
    """By header. A cell is empty where the plan does not say, and so may a whole column be."""
    load, loaded, first, last = run.load, run.load.loaded, run.numbers[0], run.numbers[-1]
    centre, axles = loaded.centre_of_gravity, loaded.axle_loads
    say, units = shown.measures, shown.plan.units
    used = f"{exactly(say.rounded(loaded.used_length))} of {exactly(loaded.length)}"
    return {
        "#": f"{first:,}" if first == last else f"{first:,}-{last:,}",
        "Container": loaded.id,
        f"{shown.carrier_noun.capitalize()}s": f"{load.pallets:,}" if load.pallets else "",
        say.nouns.capitalize(): f"{load.boxes:,}",
        "Full": load.fill,
        f"Weight, {units.weight}": roughly(loaded.weight),
        f"Length used, {units.length}": used,
        "Floor metres": load.facts.get("Floor metres", ""),
        "Centre of gravity x / y / z": " / ".join(roughly(say.rounded(at)) for _, at in centre),
        "Axles front / rear": " / ".join(roughly(borne) for _, borne in axles or ()),
        "Charge": (load.charge or "") if shown.consignments else "",
    }


def _show_fixtures(shown: Presentation) -> None:
    kinds = {load.loaded.id: load for load in shown.loads if load.obstacles or load.kept_free}
    for name, load in islice(kinds.items(), _MOST_ROWS):
        has = f"Each {name} has {counted(len(load.obstacles), 'obstacle')}"
        if load.obstacle_weight:
            weight = shown.measures.weight(load.obstacle_weight)
            has += f", weighing {weight}, which its weight and centre of gravity include"
        if load.obstacles:
            show(f"{has}.")
        if load.kept_free:
            show(f"Kept free in each {name}: {load.kept_free}.")


def _show_groups(shown: Presentation) -> None:
    is_alone, freight = shown.is_pallets_alone, freight_words(shown.freight, shown.measures)
    no_freight = dict.fromkeys(next(iter(freight.values()), ()), "")
    rows = [
        (
            name,
            (", ".join(place.pallets) if is_alone else ranges(place.containers)) or "none",
            *(f"{place.loaded:,}", f"{place.left:,}"),
            *freight.get(name, no_freight).values(),
        )
        for name, place in shown.groups.items()
    ]
    headers = ("Group", "On pallets" if is_alone else "In containers", "Loaded", "Left")
    _show_section([*headers, *no_freight], rows, 2, "-o plan.xlsx and -o plan.html")


def _show_algorithms(iterations: Iterable[Score], volume: VolumeUnit, has_fill: bool) -> None:
    """An iteration's fill misleads if it counts groupage, or cargo that is out of gauge."""
    by_algorithm: dict[str, list[Score]] = defaultdict(list)
    for iteration in iterations:
        by_algorithm[iteration.algorithm].append(iteration)
    rows = []
    for algorithm, scores in by_algorithm.items():
        best = max(scores, key=lambda score: (score.loaded_volume, -score.unused_volume))
        # Not the iteration's utilisation, which for HI-BHA is that of the first container alone.
        full = best.loaded_volume / (best.loaded_volume + best.unused_volume or 1)
        fill = (volume.write(max(0, best.unused_volume)), percent(full)) if has_fill else ()
        time = _duration(sum(score.elapsed_ms for score in scores))
        rows.append((algorithm, f"{len(scores):,}", volume.write(best.loaded_volume), *fill, time))
    of_fill = ("Volume unused", "Full") if has_fill else ()
    _show_section(("Algorithm", "Iterations", "Volume used", *of_fill, "Time"), rows, 1)


def _show_section(
    headers: Sequence[str],
    rows: Sequence[Sequence[str]],
    text_columns: int,
    in_full: str = "--json and -o",
) -> None:
    if rows:
        show()
        show_table(headers, rows[:_MOST_ROWS], text_columns)
    if len(rows) > _MOST_ROWS:
        show(f"and {len(rows) - _MOST_ROWS:,} more, which {in_full} give")


def _duration(milliseconds: float) -> str:
    return f"{milliseconds:.1f} ms" if milliseconds < 1000 else f"{milliseconds / 1000:,.1f} s"
