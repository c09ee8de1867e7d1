"""A plan as a workbook: the summary, a sheet for each container, and the leftovers."""

import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from tempfile import TemporaryDirectory

from xlsxwriter import Workbook

from loadplan.formats.writers.box_rows import BoxRows, Row
from loadplan.formats.writers.leftover_text import why_left
from loadplan.formats.writers.worksheet import Sheet, Styles
from loadplan.model.plan import LoadedContainer, Plan
from loadplan.model.request import Request

# Nobody finds their way among more tabs, and each is an open file while it is written.
_MOST_CONTAINER_SHEETS = 100
_LONGEST_SHEET_NAME = 31
_UNFIT_FOR_A_SHEET_NAME = re.compile(r"(?:[^\w.-]|[^\0-\uffff])+")
_LABEL_WIDTH = 26


def write_workbook(request: Request, plan: Plan) -> bytes:
    content = io.BytesIO()
    boxes = BoxRows(request, plan)
    with (
        TemporaryDirectory(prefix="loadplan-") as scratch,
        Workbook(content, {"constant_memory": True, "tmpdir": scratch}) as book,
    ):
        add_sheet = partial(Sheet, book, Styles.of(book))
        _write_summary(add_sheet("Summary"), request, plan)
        if _has_sheet_each(plan):
            for number, loaded in enumerate(plan.containers, 1):
                add_sheet(_sheet_name(number, loaded)).fill(boxes.headers, boxes.of(loaded))
        else:
            add_sheet("Boxes").fill(boxes.headers_with_container, boxes.with_container())
        headers = ("item", "description", "quantity", "reason")
        add_sheet("Leftovers").fill(headers, _leftovers(request, plan))
    return content.getvalue()


def _has_sheet_each(plan: Plan) -> bool:
    return len(plan.containers) <= _MOST_CONTAINER_SHEETS


def _sheet_name(number: int, loaded: LoadedContainer) -> str:
    """A valid name. It starts with the number, so it is unique and never a formula."""
    return _UNFIT_FOR_A_SHEET_NAME.sub(" ", f"{number} {loaded.id}")[:_LONGEST_SHEET_NAME].strip()


def _write_summary(sheet: Sheet, request: Request, plan: Plan) -> None:
    totals, length, weight = plan.summary, plan.units.length, plan.units.weight
    scope_of_bound = ["for the loaded boxes only"] if totals.items_left else []
    sheet.add_rows(
        [
            ("Load plan", request.name),
            ("Containers", totals.containers),
            ("Boxes loaded", totals.items_loaded),
            ("Boxes left", totals.items_left),
            ("Full (%)", _percent(totals.utilisation)),
            (f"Volume used ({length}³)", totals.loaded_volume),
            (f"Volume unused ({length}³)", totals.unused_volume),
            ("Cost", totals.cost),
            ("Lower bound on cost", totals.lower_bound, *scope_of_bound),
            ("Algorithm", plan.algorithm),
            *(("Warning", warning.message) for warning in plan.warnings),
            (),
        ]
    )
    lengths = ("length", "width", "height", "used length", "centre x", "centre y", "centre z")
    weights = ["weight", "payload"]
    if any(loaded.axle_loads for loaded in plan.containers):
        weights += ["front axle", "rear axle"]
    headers = ["container", "container id", "count", "boxes", "full (%)"]
    headers += [f"{name} ({length})" for name in lengths]
    headers += [f"{name} ({weight})" for name in weights]
    sheet.add_table(headers, _containers(plan))
    sheet.set_width(0, _LABEL_WIDTH)


def _containers(plan: Plan) -> Iterator[Row]:
    """The summary's rows. In a large plan, neighbours that are loaded alike share one."""
    if _has_sheet_each(plan):
        runs = [(loaded, 1) for loaded in plan.containers]
    else:
        runs = [(loaded, len(list(alike))) for loaded, alike in groupby(plan.containers)]
    first = 1
    for loaded, count in runs:
        centre, axles = loaded.centre_of_gravity, loaded.axle_loads
        yield (
            first if count == 1 else f"{first} to {first + count - 1}",
            *(loaded.id, count, len(loaded.placements), _percent(loaded.utilisation)),
            *(loaded.length, loaded.width, loaded.height, loaded.used_length),
            *(centre.x, centre.y, centre.z, loaded.weight, loaded.max_weight),
            *((axles.front, axles.rear) if axles else ()),
        )
        first += count


def _leftovers(request: Request, plan: Plan) -> Iterator[Row]:
    descriptions = {item.id: item.description for item in request.items}
    for left in plan.unloaded:
        yield left.item, descriptions[left.item], left.quantity, why_left(left)


def _percent(fraction: float) -> float:
    return round(100 * fraction, 2)
