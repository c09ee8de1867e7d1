"""A workbook's sheets for the driver and the haulier: axle loads, the floor plan and freight."""

from collections.abc import Iterator, Sequence

from loadplan.formats.presentation.document import Presentation
from loadplan.formats.presentation.figures import freight_unit, ranges
from loadplan.formats.presentation.floor_plan import FloorPlan
from loadplan.formats.presentation.loads import METRES_NOTE, ContainerLoad
from loadplan.formats.presentation.pieces import handling_of, pieces_of
from loadplan.formats.writers.box_rows import Row
from loadplan.formats.writers.worksheet import Sheet
from loadplan.model.numbers import plain_length
from loadplan.model.request import Request

# Each load, after the cells that name its containers.
NamedLoads = Sequence[tuple[Row, ContainerLoad]]

_NAME = ("container", "container id")
_MOST_LINES_NAMED = 20
_FLOOR_NOTE = (
    "Each stack, and each zone of cartons, from the front wall to the rear. "
    "A piece counts where its middle is."
)


def write_axle_loads(sheet: Sheet, shown: Presentation, loads: NamedLoads) -> None:
    weights = (f"{name} ({shown.plan.units.weight})" for name in ("load", "at most", "at least"))
    rows = (
        (
            *(*name, leg.name, each.axle or "gross", _rounded(each.load)),
            *(each.most, _rounded(each.least), each.fault, load.weighing.basis),
        )
        for name, load in loads
        if load.weighing
        for leg in load.weighing.legs
        for each in leg.readings
    )
    sheet.fill([*_NAME, "when", "axle", *weights, "fault", "vehicle"], rows)


def write_floor_plan(
    sheet: Sheet, request: Request, shown: Presentation, loads: NamedLoads
) -> None:
    pieces, units = pieces_of(request, shown.plan, shown.measures), shown.plan.units
    handling = handling_of(shown.items, shown.plan.pallets or ())

    def rows_of(load: ContainerLoad) -> Iterator[Row]:
        for patch in FloorPlan(load, pieces, handling).patches() if load.has_floor_plan else ():
            lines = [f"{count:,} × {name}" for name, count in patch.counts.items()]
            lines[_MOST_LINES_NAMED:] = ["…"] * (len(lines) > _MOST_LINES_NAMED)
            yield (
                *("zone" if patch.is_zone else "stack", patch.cargo, ", ".join(lines)),
                *(patch.counts.total(), ranges(patch.stops), _rounded(patch.weight)),
                *map(plain_length, patch.rectangle),
                *(patch.way_out, "yes" if patch.is_dangerous else None),
            )

    rows = {load: list(rows_of(load)) for load in shown.loads}
    headers = [*_NAME, "kind", "letters", "contents", "pieces", "stops", f"weight ({units.weight})"]
    headers += [f"{name} ({units.length})" for name in ("x", "y", "dx", "dy")]
    sheet.add_rows([(_FLOOR_NOTE,)])
    sheet.fill(
        [*headers, "unload", "dangerous"],
        ((*name, *row) for name, load in loads for row in rows[load]),
    )


def write_freight(sheet: Sheet, shown: Presentation, loads: NamedLoads) -> None:
    cubes = freight_unit(shown.plan.units.length)
    measures = f"volume ({cubes.length}³)", f"weight ({shown.plan.units.weight})", "floor metres"
    parts = [(name, load.loaded.freight or ()) for name, load in loads]
    if len(shown.containers) > 1:
        parts.append((("all", None), shown.freight))
    rows = (
        (
            *(*name, each.group, each.pieces, cubes.rounded(each.volume)),
            *(_rounded(each.weight), _rounded(each.floor_metres)),
        )
        for name, freight in parts
        for each in freight
    )
    sheet.add_rows([(METRES_NOTE,)])
    sheet.fill([*_NAME, "group", "pieces", *measures], rows)


def _rounded(figure: float | None) -> float | None:
    return figure and round(figure, 3)
