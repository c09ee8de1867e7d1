"""A workbook's sheets about pallets: the overview, and how to build each different one."""

from collections.abc import Iterator

from loadplan.formats.presentation.document import Presentation
from loadplan.formats.presentation.figures import Measures, counted, ranges
from loadplan.formats.presentation.pallet_layers import Pattern, patterns
from loadplan.formats.presentation.pieces import carrier_noun, contents, deck_of, short_description
from loadplan.formats.presentation.step_cuts import step_numbers
from loadplan.formats.writers.box_rows import Row, WorkbookRows
from loadplan.formats.writers.layer_drawing import LayerDrawing
from loadplan.formats.writers.pallet_rows import layer_numbers
from loadplan.formats.writers.worksheet import Sheet
from loadplan.model.plan import BuiltPallet
from loadplan.model.request import Request

_GUIDE = (
    "Layers are seen from above, on the brown deck. x runs to the right and y up the drawing, "
    "from the deck's lower left corner."
)
_PICK_HEADERS = ("item", "per pallet", "in all", "description", "letter")
_LABEL_WIDTH = 26
_FIGURE_WIDTH = 10


class PalletSheets:
    def __init__(self, request: Request, shown: Presentation, boxes: WorkbookRows) -> None:
        self._request, self._boxes, self._loads = request, boxes, shown.pallets
        self._pallets, self._units = shown.plan.pallets or (), shown.plan.units
        self._say = shown.measures
        self._items, self._has_containers = shown.items, bool(shown.containers)

    def write_overview(self, sheet: Sheet) -> None:
        """One row for each different pallet."""
        headers = ["pallet", "pallet kind", "build", "contents", "boxes each", "boxes in all"]
        headers += [f"{name} ({self._units.length})" for name in ("length", "width", "height")]
        headers += [f"weight ({self._units.weight})", "stop"]
        headers += ["in containers"] if self._has_containers else []
        sheet.fill([*headers, *self._boxes.hazard_headers], map(self._overview_row, self._pallets))

    def write_one(self, sheet: Sheet, built: BuiltPallet) -> None:
        """Its figures, what to pick, and each different layer as a table beside a drawing."""
        deck = deck_of(self._request, built)
        length, weight = self._units.length, self._units.weight
        carriers = ranges(self._loads[built.id].numbers)
        sheet.add_heading(f"{carrier_noun(built).capitalize()} {built.id}")
        sheet.add_rows(
            [
                ("Build", built.quantity),
                ("On", built.pallet),
                (f"Deck ({length})", deck.length, deck.width, deck.height),
                (f"Length, width ({length})", built.length, built.width),
                (f"Height with deck ({length})", built.height),
                (f"Weight with deck ({weight})", built.weight),
                ("Stop", self._stop(built)),
                *([("In containers", carriers)] if carriers else []),
                (),
            ]
        )
        sheet.add_table((*_PICK_HEADERS, *self._boxes.mark_headers), self._picks(built))
        sheet.add_rows([(), (_GUIDE,)])
        lengths = (f"{name} ({length})" for name in ("x", "y", "z", "dx", "dy", "dz"))
        headers = ("item", "step", *lengths, "letter", "box", *self._boxes.axis_headers)
        drawing = LayerDrawing(built, deck)
        steps = list(step_numbers(built))
        for pattern in patterns(built.placements):
            rows = [self._layer_row(built, box, steps[box]) for box in pattern.boxes]
            sheet.add_rows([()])
            sheet.add_illustrated_table(
                _heading(pattern, self._say), headers, rows, drawing.of(pattern)
            )
        sheet.set_width(0, _LABEL_WIDTH)
        for column in range(1, len(headers)):
            sheet.set_width(column, _FIGURE_WIDTH)

    def write_all_picks(self, sheet: Sheet) -> None:
        rows = ((built.id, *row) for built in self._pallets for row in self._picks(built))
        sheet.fill(("pallet", *_PICK_HEADERS, *self._boxes.mark_headers), rows)

    def write_all_boxes(self, sheet: Sheet) -> None:
        sheet.fill(("pallet", "layer", *self._boxes.headers), self._all_boxes())

    def _all_boxes(self) -> Iterator[Row]:
        for built in self._pallets:
            layer_of = layer_numbers(built)
            for box, row in enumerate(self._boxes.of(built)):
                yield built.id, layer_of[box], *row

    def _overview_row(self, built: BuiltPallet) -> Row:
        boxes = len(built.placements)
        cells = (
            *(built.id, built.pallet, built.quantity, contents(built, self._say.nouns)),
            *(boxes, boxes * built.quantity, built.length, built.width, built.height),
            *(built.weight, self._stop(built), ranges(self._loads[built.id].numbers)),
        )
        return *cells[: None if self._has_containers else -1], *self._boxes.hazards[built.id]

    def _stop(self, built: BuiltPallet) -> int:
        return self._items[built.placements[0].item].stop

    def _picks(self, built: BuiltPallet) -> Iterator[Row]:
        for name, count in self._loads[built.id].picks.items():
            description = short_description(self._items[name])
            letter, marks = self._boxes.letters[name], self._boxes.marks[name]
            yield name, count, count * built.quantity, description, letter, marks

    def _layer_row(self, built: BuiltPallet, index: int, step: int) -> Row:
        box = built.placements[index]
        last = self._boxes.letters[box.item], index + 1, *self._boxes.axis_cells(box.axis)
        return box.item, step, *box[1:], *last


def _heading(pattern: Pattern, say: Measures) -> str:
    count = counted(len(pattern.boxes), say.noun)
    if len(pattern.numbers) > 1:
        count += f" each. Steps, {say.nouns} and z are of layer {pattern.numbers[0]}."
    return f"{pattern.name}: {count}"
