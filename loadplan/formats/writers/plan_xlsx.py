"""A plan as a workbook: the summary, a sheet for each pallet and container, leftovers, advice."""

import io
import re
from collections.abc import Callable
from functools import partial
from operator import attrgetter

from loadplan.formats.presentation.document import CONSIGNMENT, Presentation, Run
from loadplan.formats.presentation.figures import (
    counted,
    figure,
    freight_unit,
    joined,
    percent,
    ranges,
)
from loadplan.formats.presentation.leftovers import LeftLine
from loadplan.formats.presentation.loads import WITH_OUT_OF_GAUGE, ContainerLoad
from loadplan.formats.presentation.securing import CAVEAT, what_to_do
from loadplan.formats.writers.box_rows import Cell, Row, WorkbookRows
from loadplan.formats.writers.pallet_sheets import PalletSheets
from loadplan.formats.writers.road_sheets import write_axle_loads, write_floor_plan, write_freight
from loadplan.formats.writers.worksheet import Sheet, Styles, new_workbook
from loadplan.model.plan import BuiltPallet, Plan, Protrusion
from loadplan.model.request import Request
from loadplan.model.units import Units

# Nobody finds their way among more tabs, and each is an open file while it is written.
_MOST_CONTAINER_SHEETS = 100
_MOST_PALLET_SHEETS = 100
_LONGEST_SHEET_NAME = 31
_UNFIT_FOR_A_SHEET_NAME = re.compile(r"(?:[^\w.-]|[^\0-\uffff])+")
_LABEL_WIDTH = 26
_CUBOID = ("x", "y", "z", "dx", "dy", "dz")
_cuboid_of = attrgetter(*_CUBOID)
_LOADING_METRES_NOTE = "Loading metres are only the length up to the end of the load."
_UNUSED_NOTE = "with the clearance, the obstacles and the room within pallets, which are not spare"
_AXES_NOTE = (
    "x runs from the front wall to the door, y from the left wall, and z up from the floor. "
    "dx, dy and dz are a box's extents along them."
)
_OBSTACLES_NOTE = (
    "These are there before loading. A container's weight, centre of gravity and axle loads "
    "include them."
)


def write_workbook(request: Request, plan: Plan) -> bytes:
    content = io.BytesIO()
    shown, boxes = Presentation(request, plan), WorkbookRows(request, plan)
    with new_workbook(content) as book:
        add_sheet = partial(Sheet, book, Styles.of(book))
        _write_summary(add_sheet("Summary"), request.name, shown)
        if shown.groups:
            _write_groups(add_sheet("Groups"), shown)
        if plan.pallets:
            _write_pallets(add_sheet, PalletSheets(request, shown, boxes), plan.pallets)
        if _has_sheet_each(plan):
            for number, loaded in enumerate(plan.containers, 1):
                sheet = add_sheet(_sheet_name(f"{number} {loaded.id}"))
                sheet.fill(boxes.headers, boxes.of(loaded))
        else:
            add_sheet("Boxes").fill(boxes.headers_with_container, boxes.with_container())
        _write_left(add_sheet("Leftovers"), shown, shown.missing, boxes)
        if shown.filler:
            _write_left(add_sheet("Filler not needed"), shown, shown.filler, boxes)
        if any(loaded.obstacles for loaded in plan.containers):
            _write_obstacles(add_sheet("Obstacles"), shown)
        if any(load.regions_to_secure for load in shown.loads):
            _write_securing(add_sheet("Securing"), shown)
        _write_road(add_sheet, request, shown)
        if shown.folded_warnings()[1]:
            rows = ((warning.code, warning.message) for warning in shown.warnings)
            add_sheet("Warnings").fill(("code", "warning"), rows)
    return content.getvalue()


def _has_sheet_each(plan: Plan) -> bool:
    return len(plan.containers) <= _MOST_CONTAINER_SHEETS


def _sheet_name(text: str) -> str:
    """A valid name. `text` has a number near its start, so it is unique and never a formula."""
    return _UNFIT_FOR_A_SHEET_NAME.sub(" ", text)[:_LONGEST_SHEET_NAME].strip()


def _write_pallets(
    add_sheet: Callable[[str], Sheet], sheets: PalletSheets, pallets: tuple[BuiltPallet, ...]
) -> None:
    sheets.write_overview(add_sheet("Pallets"))
    if len(pallets) > _MOST_PALLET_SHEETS:
        sheets.write_all_picks(add_sheet("Pallet picks"))
        sheets.write_all_boxes(add_sheet("Pallet boxes"))
        return
    for number, built in enumerate(pallets, 1):
        label = built.id if built.id == f"P{number}" else f"{number} {built.id}"
        sheets.write_one(add_sheet(_sheet_name(f"Pallet {label}")), built)


def _write_road(add_sheet: Callable[[str], Sheet], request: Request, shown: Presentation) -> None:
    loads = [(_name(run), run.load) for run in _runs(shown)]
    if any(load.weighing for load in shown.loads):
        write_axle_loads(add_sheet("Axle loads"), shown, loads)
    if any(load.has_floor_plan for load in shown.loads):
        write_floor_plan(add_sheet("Floor plan"), request, shown, loads)
    if shown.groups and shown.freight:
        write_freight(add_sheet("Freight"), shown, loads)


def _write_summary(sheet: Sheet, name: str | None, shown: Presentation) -> None:
    plan, totals, is_alone = shown.plan, shown.plan.summary, shown.is_pallets_alone
    cubes = freight_unit(plan.units.length)
    unused, spare = cubes.rounded(shown.unused_volume), cubes.rounded(shown.spare_volume)
    scope_of_room = "without groupage" if shown.consignments else None
    scope_of_unused = joined(scope_of_room, not is_alone and unused != spare and _UNUSED_NOTE)
    # Programs find these rows by their labels, so only a note says what else they count.
    groupage = shown.consignments and f"including {counted(shown.consignments, CONSIGNMENT)}"
    cages = sum(built.quantity for built in plan.pallets or () if built.cage)
    cylinders = "pieces, cylinders included" if shown.measures.has_cylinders else None
    unpriced = None if shown.cost else "not a price: without costs, each container counts 1"
    scope_of_bound = joined(totals.shortfall and "for the loaded boxes only", unpriced, by="; ")
    first, rest = shown.folded_warnings()
    rows: list[Row] = [
        ("Containers", None if is_alone else totals.containers, groupage or None),
        ("Pallets", totals.pallets, f"including {counted(cages, 'cage')}" if cages else None),
        ("Boxes loaded", totals.items_loaded, cylinders),
        ("Boxes left", totals.shortfall, cylinders),
        ("Filler not needed", totals.filler_left or None),
        ("Full (%)", _percent(totals.utilisation), _scope_of_fill(shown)),
        (f"Weight ({plan.units.weight})", shown.weight),
        (f"Volume used ({cubes.length}³)", cubes.rounded(totals.loaded_volume)),
        (f"Volume unused ({cubes.length}³)", unused, scope_of_unused or None),
        (f"Spare volume ({cubes.length}³)", None if is_alone else spare, scope_of_room),
        ("Floor metres", _metres(shown.floor_metres)),
        ("Cost", None if is_alone else totals.cost, unpriced),
        ("Lower bound on cost", None if is_alone else totals.lower_bound, scope_of_bound),
        ("Last container", shown.saving),
        ("Algorithm", plan.algorithm),
        *(("Warning", warning.message) for warning in first),
        ("More warnings", len(rest) or None, "on the sheet Warnings"),
        ("Not checked", shown.unchecked or None),
        ("Metres", shown.metres_note or None, _LOADING_METRES_NOTE),
        ("Positions", None if is_alone else _AXES_NOTE),
    ]
    sheet.add_rows([("Load plan", name), *(row for row in rows if row[1] is not None), ()])
    if not is_alone:
        _write_containers(sheet, shown)
    sheet.set_width(0, _LABEL_WIDTH)


def _scope_of_fill(shown: Presentation) -> str | None:
    whole = shown.consignments and shown.fill and f"whole containers are {percent(shown.fill)} full"
    groupage = shown.consignments and "with the carrier's room for groupage"
    return joined(shown.is_out_of_gauge and WITH_OUT_OF_GAUGE, groupage, whole, by="; ") or None


def _write_containers(sheet: Sheet, shown: Presentation) -> None:
    units, runs = shown.plan.units, _runs(shown)
    lengths = ("length", "width", "height", "used length", "centre x", "centre y", "centre z")
    headers = ["container", "container id", "count", "boxes"]
    headers += ["pallets", "loose boxes", "full (%)"] if shown.pallets else ["full (%)"]
    headers += [f"{name} ({units.length})" for name in lengths]
    headers += [f"{name} ({units.weight})" for name in ("weight", "payload")]
    extras = [_extras(run.load, units, bool(shown.consignments)) for run in runs]
    stated = [name for name in next(iter(extras), ()) if any(e[name] is not None for e in extras)]
    rows = (
        (*_figures(run, bool(shown.pallets)), *(extra[name] for name in stated))
        for run, extra in zip(runs, extras, strict=True)
    )
    sheet.add_table([*headers, *stated], rows)


def _runs(shown: Presentation) -> list[Run]:
    """In a large plan, neighbours that are loaded alike share their rows."""
    if _has_sheet_each(shown.plan):
        return [Run(load, range(n, n + 1)) for n, load in enumerate(shown.containers, 1)]
    return shown.runs


def _name(run: Run) -> Row:
    first, last = run.numbers[0], run.numbers[-1]
    return first if first == last else f"{first} to {last}", run.load.loaded.id


def _figures(run: Run, has_pallets: bool) -> Row:
    load, loaded, centre = run.load, run.load.loaded, run.load.loaded.centre_of_gravity
    counts = (load.boxes, load.pallets, load.loose) if has_pallets else (load.boxes,)
    return (
        *(*_name(run), len(run.numbers), *counts, _percent(loaded.utilisation)),
        *(loaded.length, loaded.width, loaded.height, loaded.used_length),
        *(centre.x, centre.y, centre.z, loaded.weight, loaded.max_weight),
    )


def _extras(load: ContainerLoad, units: Units, has_charges: bool) -> dict[str, Cell]:
    """The later columns, by header. One that no container has a figure for is left out."""
    loaded, axles, cubes = load.loaded, load.loaded.axle_loads, freight_unit(units.length)
    covered = loaded.floor_metres if load.has_floor_metres else None
    return {
        f"front axle ({units.weight})": axles.front if axles else None,
        f"rear axle ({units.weight})": axles.rear if axles else None,
        "loading metres": _metres(loaded.loading_metres),
        "places to secure": None if loaded.securing is None else len(load.regions_to_secure),
        "obstacles": len(load.obstacles) or None,
        f"obstacles in the weight ({units.weight})": load.obstacle_weight or None,
        "kept free": load.kept_free or None,
        f"spare length ({units.length})": load.spare.length,
        f"spare volume ({cubes.length}³)": cubes.rounded(load.spare.volume),
        f"spare payload ({units.weight})": load.spare.payload,
        "floor metres": _metres(covered),
        "body": load.facts.get("Body"),
        **{
            f"out of gauge {side} ({units.length})": dict(loaded.out_of_gauge or ()).get(side)
            for side in Protrusion.model_fields
        },
        "charge": load.cost if has_charges else None,
        "charged": load.charge_basis if has_charges else None,
    }


def _metres(metres: float | None) -> float | None:
    return metres and float(figure(metres).replace(",", ""))


def _write_securing(sheet: Sheet, shown: Presentation) -> None:
    headers = ["container", "container id", "place", "kind", "what to do"]
    headers += [*(f"{name} ({shown.plan.units.length})" for name in _CUBOID), "after step"]
    rows = (
        (
            *(*_name(run), label, place.kind, what_to_do(place, run.load.body, until)),
            *(*_cuboid_of(place), step),
        )
        for run in _runs(shown)
        for label, place, _, step, until in run.load.places
    )
    sheet.add_rows([(CAVEAT,)])
    sheet.fill(headers, rows)


def _write_obstacles(sheet: Sheet, shown: Presentation) -> None:
    units = shown.plan.units
    headers = ["container", "container id", "obstacle", "bears boxes", f"weight ({units.weight})"]
    headers += [f"{name} ({units.length})" for name in _CUBOID]
    rows = (
        (*_name(run), label, "yes" if each.bears else "no", each.weight, *_cuboid_of(each))
        for run in _runs(shown)
        for label, each in run.load.obstacles.items()
    )
    sheet.add_rows([(_OBSTACLES_NOTE,)])
    sheet.fill(headers, rows)


def _write_groups(sheet: Sheet, shown: Presentation) -> None:
    headers = ["group", "boxes loaded", "boxes left", "in containers"]
    headers += ["on pallets"] if shown.pallets else []
    rows = (
        (name, place.loaded, place.left, ranges(place.containers), ", ".join(place.pallets))
        for name, place in shown.groups.items()
    )
    sheet.fill(headers, rows)


def _write_left(
    sheet: Sheet, shown: Presentation, lines: list[LeftLine], boxes: WorkbookRows
) -> None:
    def row(line: LeftLine) -> Row:
        item = shown.items[line.item]
        group = [item.group] if shown.groups else []
        last = boxes.letters[item.id], *boxes.hazards[item.id]
        return item.id, item.description, line.quantity, line.why, *group, *last

    headers = ["item", "description", "quantity", "reason", *(["group"] if shown.groups else [])]
    sheet.fill([*headers, "letter", *boxes.hazard_headers], map(row, lines))


def _percent(fraction: float) -> float:
    return round(100 * fraction, 2)
