"""A plan as the rows of a table, with what the request says of each box."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby

from loadplan.formats.presentation.figures import Measures
from loadplan.formats.presentation.letters import letters_of
from loadplan.formats.presentation.pieces import (
    carrier_noun,
    contents,
    pieces_of,
    short_description,
    tally,
)
from loadplan.formats.presentation.step_cuts import step_numbers
from loadplan.model.item import Item
from loadplan.model.numbers import Number, plain
from loadplan.model.plan import BuiltPallet, LoadedContainer, Plan
from loadplan.model.request import Request

Cell = str | Number | None
Row = tuple[Cell, ...]

_MOST_NAMED = 20  # of a pallet's groups, hazard classes or UN numbers
_HAZARD_HEADERS = ("hazard class", "UN number")
# Each has a column only if some item has the rule.
_RULES: dict[str, Callable[[Item], Cell]] = {
    "group": lambda item: item.group,
    "priority": lambda item: item.priority or None,
    "stack class": lambda item: item.stack_class,
    "filler": lambda item: "yes" if item.filler else None,
}


class BoxRows:
    """One row a box or built pallet, in loading order. Users' text goes through `as_text`.

    These are the columns of the CSV, whose `step` has always been the box's own number.
    """

    def __init__(self, request: Request, plan: Plan, as_text: Callable[[str], str] = str) -> None:
        self._containers = plan.containers
        self._as_text = as_text
        self.letters = letters_of(request, plan)
        self._names = {
            item.id: (as_text(item.id), as_text(short_description(item))) for item in request.items
        }
        items = {item.id: item for item in request.items}
        self.rule_headers = tuple(
            header
            for header, cell_of in _RULES.items()
            if any(cell_of(item) is not None for item in request.items)
        )
        is_dangerous = any(item.is_dangerous for item in request.items)
        self.hazard_headers = _HAZARD_HEADERS if is_dangerous else ()
        self.axis_headers = ("axis",) if any(item.is_cylinder for item in request.items) else ()
        self.last_headers = ("letter", "crew step", *self.hazard_headers, *self.axis_headers)
        """Columns that came later stand last, so that the earlier ones keep their places."""
        self.hazards = {name: self._hazards_of([item]) for name, item in items.items()}
        """The cells under `hazard_headers`, by the id of each item and built pallet."""
        self._facts: dict[str, Row] = {
            item.id: (plain(item.weight), item.stop, *self._rules_of(item))
            for item in request.items
        }
        nouns = Measures.of(plan, request.items).nouns
        for built in plan.pallets or ():
            description = f"{carrier_noun(built)} ({built.pallet}) of {contents(built, nouns)}"
            self._names[built.id] = as_text(built.id), as_text(description)
            held = [items[name] for name in tally(built.placements)]
            groups = as_text(_listed((item.group for item in held), "groups")) or None
            self.hazards[built.id] = self._hazards_of(held)
            rules = (groups if header == "group" else None for header in self.rule_headers)
            self._facts[built.id] = built.weight, held[0].stop, *rules
        lengths = (f"{name} ({plan.units.length})" for name in ("x", "y", "z", "dx", "dy", "dz"))
        weight = f"weight ({plan.units.weight})"
        self.headers = self._headers(
            ("item", "description", *lengths, weight, "stop", *self.rule_headers)
        )
        self.headers_with_container = ("container", "container id", *self.headers)

    def cells(self, name: str, cuboid: Sequence[Number]) -> Row:
        """What a row says of a box, without its letter and its place in the order."""
        return *self._names[name], *cuboid, *self._facts[name]

    def of(self, loaded: LoadedContainer | BuiltPallet) -> Iterator[Row]:
        steps = zip(loaded.placements, step_numbers(loaded), strict=True)
        for number, (box, step) in enumerate(steps, 1):
            cells = self.cells(box.item, box[1:])
            row = self._row(step, number, self.letters[box.item], cells)
            yield *row, *self.hazards[box.item], *self.axis_cells(box.axis)

    def axis_cells(self, axis: str | None) -> Row:
        return (axis,) if self.axis_headers else ()

    def with_container(self) -> Iterator[Row]:
        numbered = enumerate(self._containers, 1)
        for _, run in groupby(numbered, key=lambda entry: id(entry[1])):
            alike = list(run)
            loaded = alike[0][1]
            name = self._as_text(loaded.id)
            # Rows are kept only if they are needed again: one container may hold every box.
            rows = list(self.of(loaded)) if len(alike) > 1 else self.of(loaded)
            for number, _ in alike:
                yield from ((number, name, *row) for row in rows)

    def _headers(self, cells: tuple[str, ...]) -> tuple[str, ...]:
        return "step", *cells, *self.last_headers

    def _row(self, step: int, number: int, letter: str, cells: Row) -> Row:
        return number, *cells, letter, step

    def _hazards_of(self, items: Sequence[Item]) -> Row:
        if not self.hazard_headers:
            return ()
        classes = _listed((item.hazard_class for item in items), "classes")
        numbers = _listed((item.un_number for item in items), "numbers")
        return self._as_text(classes) or None, self._as_text(numbers) or None

    def _rules_of(self, item: Item) -> Iterator[Cell]:
        for header in self.rule_headers:
            cell = _RULES[header](item)
            yield self._as_text(cell) if isinstance(cell, str) else cell


class WorkbookRows(BoxRows):
    """The columns of a workbook, where a step is the same as on paper."""

    def __init__(self, request: Request, plan: Plan) -> None:
        pieces = pieces_of(request, plan, Measures(plan.units, plan.summary.container_volume))
        self.marks = {name: ", ".join(piece.marks) for name, piece in pieces.items()}
        self.mark_headers = ("handling",) if any(self.marks.values()) else ()
        super().__init__(request, plan)

    def _headers(self, cells: tuple[str, ...]) -> tuple[str, ...]:
        last = *self.mark_headers, *self.hazard_headers, *self.axis_headers
        return "step", *cells, "letter", "box", *last

    def _row(self, step: int, number: int, letter: str, cells: Row) -> Row:
        marks = (self.marks[str(cells[0])] for _ in self.mark_headers)
        return step, *cells, letter, number, *marks


def _listed(texts: Iterable[str | None], plural: str) -> str:
    names = list(dict.fromkeys(filter(None, texts)))
    return ", ".join(names) if len(names) <= _MOST_NAMED else f"{len(names):,} {plural}"
