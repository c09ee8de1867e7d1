"""Reading each line of cargo, cell by cell."""

import unicodedata
from collections.abc import Sequence

from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.cells.box_numbers import numbers_in
from loadplan.formats.packing_list.cells.number_parser import UnreadableError
from loadplan.formats.packing_list.cells.sheet import Cell, Row, is_blank, text_of
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.formats.packing_list.columns.rule_headers import ANSWERED_FIELDS
from loadplan.formats.packing_list.columns.size_columns import size_columns
from loadplan.formats.packing_list.languages.folding import header_key
from loadplan.formats.packing_list.languages.label_parser import WEIGHTS, parse_label
from loadplan.formats.packing_list.languages.language_files import PLANNER_FIELDS
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES, LENGTH_UNITS, WEIGHT_UNITS
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.rows.body import Body
from loadplan.formats.packing_list.table.detection import Purpose, Table
from loadplan.formats.packing_list.table.header_roles import SIZE_FIELDS
from loadplan.formats.packing_list.values.column_numbers import ColumnNumbers
from loadplan.formats.packing_list.values.line import Line, Sizes
from loadplan.formats.packing_list.values.rule_values import AnswerColumn, planner_value, read_rule
from loadplan.formats.packing_list.values.shapes import settle_shape
from loadplan.formats.packing_list.values.unit_sources import UnitSources
from loadplan.model.document import quote
from loadplan.model.item import SIDES

_WEIGHT_FIELDS = ("weight", "total_weight", "max_load_on_top")
_CARTON_UNITS = LANGUAGES.words("carton_units")
_COUNT_FIELDS = ("quantity", "pieces_per_box", "stop", "max_stack")
_OF_A_ROW = ("quantity", "pieces_per_box", "stop", "total_weight")
_COUNT_UNIT_HEADERS = set(map(header_key, LANGUAGES.words("count_unit_headers")))


class LineReader:
    """Reads rows as lines. It first scans the table for its decimal marks and units."""

    def __init__(
        self,
        columns: Columns,
        unused: Sequence[Column],
        body: Body,
        table: Table,
        overrides: Overrides,
        log: ReadingLog,
    ) -> None:
        self._columns, self._log = columns, log
        self._failures = table.sheet.failures
        self._is_order = table.purpose is Purpose.ORDER
        self._is_joined = table.purpose is not Purpose.LIST
        self._sizes_read: dict[tuple[int, Cell], Sizes] = {}
        self._count_units = list(filter(heads_count_units, unused))
        spare = (each for each in unused if each.field == "diameter")
        self._diameters = columns.get("diameter") or next(spare, None)
        sized = [column for column in columns.values() if column.sides]
        weighed = [columns[name] for name in _WEIGHT_FIELDS if name in columns]
        counted = [columns[name] for name in _COUNT_FIELDS if name in columns]
        # An ignored net weight or volume shows the decimal mark as well as a used column.
        ignored_numbers = [each for each in unused if each.words.has(*WEIGHTS, "volume")]
        numeric = [*ignored_numbers, *counted, *weighed, *sized]
        # The option may be meant for only one of an order and its item master.
        mark = overrides.decimal if table.purpose is Purpose.LIST else None
        self.numbers = ColumnNumbers(numeric, [*body.lines, *body.totals], mark, overrides.decimal)
        self.lengths = UnitSources(LENGTH_UNITS, "length", overrides.length_unit)
        self.lengths.look_in(sized, unused, body.lines, body.notes)
        self.weights = UnitSources(WEIGHT_UNITS, "weight", overrides.weight_unit)
        self.weights.look_in(weighed, unused, body.lines, body.notes)
        self._answers = {
            name: AnswerColumn(name, column, {row.at(column.index) for row in body.lines})
            for name, column in columns.items()
            if name in ANSWERED_FIELDS
        }
        self._of_row = {name: each for name, each in columns.items() if name in _OF_A_ROW}
        others = [each for name, each in columns.items() if name not in _OF_A_ROW]
        others += filter(None, (self.lengths.column, self.weights.column, self._diameters))
        self._of_article = [each.index for each in others]
        self._articles_read: dict[tuple[Cell, ...], Line] = {}

    def read(self, row: Row) -> Line | None:
        """Reads a row as a line, or None if its quantity is 0. Unreadable cells log faults."""
        if self._has_no_boxes(row):
            self._log.skipped[row.number] = "quantity 0"
            return None
        # An export of many shipments repeats each article, so its cells are read only once.
        key = tuple(map(row.at, self._of_article))
        if known := self._articles_read.get(key):
            line = known.copy_for(row)
            for name in self._of_row:
                line.counts.pop(name, None)
                line.weights.pop(name, None)
            return self._filled(line, self._of_row)
        remarks, faults = self._log.remarks, len(self._log.faults)
        sized = {column.index for column in size_columns(row, self._columns)}
        own = {name: it for name, it in self._columns.items() if not it.sides or it.index in sized}
        line = self._filled(Line(row), own)
        if self._is_order and line.sizes.keys() == {"diameter"}:
            line.sizes.clear()  # It describes the article, whose sizes the item master gives.
        if len(self._log.faults) == faults and not self.lengths.lacks_units:
            settle_shape(line, self._columns, self._diameters, self._log)
        if self._log.remarks == remarks and not self._failures:
            self._articles_read[key] = line
        return line

    def _filled(self, line: Line, columns: Columns) -> Line:
        row = line.row
        for name, column in columns.items():
            cell = column.numbering(row) if column.numbers_boxes else row.at(column.index)
            try:
                if cell == "" and name != "description":
                    cell = self._failures.get((row.number, column.index), "")
                    if cell:
                        raise _failure(cell)
                self._read_cell(line, name, column, cell)
            except UnreadableError as error:
                found = "an empty cell" if cell == "" else quote(cell)
                message = "; ".join(filter(None, (f"{error.rule}, got {found}", error.edit)))
                self._log.fault(column.place(row.number), message, *error.remedies)
        return line

    def _has_no_boxes(self, row: Row) -> bool:
        column = self._columns.get("quantity")
        if column is None or column.numbers_boxes:
            return False
        try:
            return self.numbers.count(column, row.at(column.index)) == 0
        except UnreadableError:
            return False

    def count_units(self, row: Row) -> list[str]:
        """Lists the cells that may say what the quantity counts: "10 ctns", or "CTN" beside."""
        column = self._columns.get("quantity")
        units = [text_of(row.at(each.index)) for each in self._count_units]
        if column and not column.numbers_boxes:
            units.append(text_of(row.at(column.index)))
        return units

    def counts_cartons(self, row: Row) -> bool:
        return any(map(means_cartons, self.count_units(row)))

    def _read_cell(self, line: Line, name: str, column: Column, cell: Cell) -> None:
        if self._is_joined and is_blank(cell) and self._may_be_left_out(name):
            return
        if name in self._answers:
            cell = self._answers[name].plain(cell, line.row.number, self._log)
        if column.sides:
            known = self._sizes_read.get((column.index, cell))
            sizes = known or self._sizes(line.row, column, cell)
            if any(line.sizes.get(side, size) != size for side, size in sizes.items()):
                raise UnreadableError("must agree with the row's other sizes")
            line.sizes |= sizes
        elif is_blank(cell) and name not in ("quantity", "pieces_per_box", "id"):
            if name in ("weight", "total_weight"):
                self._log.warn("weight_missing", "no weight, so taken as 0", row=line.row.number)
        elif column.numbers_boxes:
            if not (numbers := numbers_in(cell)):
                raise UnreadableError("must be a box's number, or a run of them as in 1-10")
            line.counts[name] = len(numbers)
        elif name == "pieces_per_box" and self.counts_cartons(line.row):
            line.counts[name] = 1
        elif name in _COUNT_FIELDS:
            if not (count := self.numbers.count(column, cell)):
                raise UnreadableError("must be at least 1")
            line.counts[name] = count
        elif name in _WEIGHT_FIELDS:
            self._read_weight(line, name, column, cell)
        elif name in ("id", "description"):
            line.names[name] = unicodedata.normalize("NFC", text_of(cell))
        else:
            line.said[name] = cell
            if name in PLANNER_FIELDS:
                line.planning[name] = planner_value(name, cell)
            else:
                read_rule(line.rules, name, cell)

    def _may_be_left_out(self, name: str) -> bool:
        """Whether the other of an order and its item master may give this field."""
        if self._is_order:
            return name != "quantity"
        return name in (*SIZE_FIELDS, "diameter", "weight", "total_weight", "pieces_per_box")

    def _sizes(self, row: Row, column: Column, cell: Cell) -> Sizes:
        sizes: Sizes = {}
        numerals = self.numbers.numerals(column, cell)
        sides = _sides([numeral.side for numeral in numerals], column.sides)
        for side, numeral in zip(sides, numerals, strict=True):
            unit = self.lengths.unit(column, row, numeral, self._log)
            if (size := self.numbers.value(column, numeral)) <= 0:
                raise UnreadableError("must be greater than 0")
            if unit:
                sizes[side] = size, unit
        if self.lengths.column is None:  # Otherwise the same cell may have another unit next time.
            self._sizes_read[column.index, cell] = sizes
        return sizes

    def _read_weight(self, line: Line, name: str, column: Column, cell: Cell) -> None:
        (numeral,) = self.numbers.numerals(column, cell)
        unit = self.weights.unit(column, line.row, numeral, self._log)
        if (weight := self.numbers.value(column, numeral)) < 0:
            raise UnreadableError("must be at least 0")
        if unit:
            line.weights[name] = weight, unit


def means_cartons(unit: str) -> bool:
    """Whether a unit of count, such as "CS" or the "ctns" of "10 ctns", is a box."""
    is_worded = parse_label(unit).meanings in (("carton",), ("cartons",))
    return is_worded or unit.lower().rstrip(".") in _CARTON_UNITS


def heads_count_units(column: Column) -> bool:
    """Whether a column, such as "UOM", says what the quantity counts."""
    return header_key(column.header) in _COUNT_UNIT_HEADERS


def _failure(shown: str) -> UnreadableError:
    if shown.startswith("="):
        edit = "open the file in a spreadsheet and save it, which works out its formulas"
        return UnreadableError("must have a saved value", edit)
    return UnreadableError("must have a value", "mend its formula")


def _sides(lettered: list[str | None], headed: tuple[str, ...]) -> Sequence[str]:
    """Returns the side of each size in a cell. Letters, as in H30 x L60 x W40, beat the header."""
    if not any(lettered):
        return headed
    if "diameter" in lettered:
        unlettered = next((side for side in headed if side != "diameter" and len(headed) == 2), "")
        return [side or unlettered for side in lettered]
    given = [side if side in SIDES else None for side in lettered]
    rest = iter(side for side in headed if side not in given)
    sides = [side or next(rest, "") for side in given]
    if sorted(sides) != sorted(headed):
        raise UnreadableError("must name each side once")
    return sides
