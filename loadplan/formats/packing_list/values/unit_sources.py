"""Finding the unit of a size or a weight."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Generic, TypeVar

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.number_parser import Numeral, UnreadableError
from loadplan.formats.packing_list.cells.sheet import Cell, Row, text_of
from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.label_parser import parse_label
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.model.document import quote
from loadplan.model.units import LengthUnit, WeightUnit

Unit = TypeVar("Unit", LengthUnit, WeightUnit)

_UNIT = re.compile(LANGUAGES.pattern("unit_of_measure"))
_IMPERIAL = (LengthUnit.IN, LengthUnit.FT, WeightUnit.LB, WeightUnit.OZ)


class UnitSources(Generic[Unit]):
    """Finds a number's unit in its cell, its header, a column of units, a note or an option.

    `kind` is "length" or "weight". `column` is the column of units, if there is one, and `used`
    holds the units found in each column.
    """

    def __init__(self, words: Mapping[str, Unit], kind: str, from_option: Unit | None) -> None:
        self._words: Mapping[str, Unit] = words
        self._kind = kind
        self._from_option: Unit | None = from_option
        self._noted: Unit | None = None
        self._of_header: dict[int, Unit | None] = {}
        self._siblings: set[Unit] = set()
        self._refused: set[int] = set()
        self.column: Column | None = None
        self.used: dict[int, set[Unit]] = {}

    @property
    def lacks_units(self) -> bool:
        """Whether a number has been refused for want of one."""
        return bool(self._refused)

    def look_in(
        self,
        measured: Sequence[Column],
        unused: Sequence[Column],
        lines: Sequence[Row],
        notes: Sequence[Row],
    ) -> None:
        """Gathers the units that the headers, the unused columns and the notes state."""
        self._of_header = {column.index: self._unit_in(column.header) for column in measured}
        self._siblings = {unit for unit in self._of_header.values() if unit}
        if None in self._of_header.values():
            self.column = next((each for each in unused if self._lists_units(each, lines)), None)
            noted = {self._unit_in(text) for row in notes for text in _unit_notes(row)} - {None}
            self._noted = noted.pop() if len(noted) == 1 else None

    def unit(self, column: Column, row: Row, numeral: Numeral, log: ReadingLog) -> Unit | None:
        """Finds a number's unit. If none is stated, it logs one fault for the column."""
        if numeral.unit and numeral.unit not in self._words:
            known = ", ".join(dict.fromkeys(self._words.values()))
            raise UnreadableError(f"must be a number, with one of the units {known} or none")
        unit = self._words.get(numeral.unit) or self._stated(column, row)
        if unit is None and len(self._siblings) == 1 and _names_no_other_unit(column):
            (unit,) = self._siblings
            log.warn("unit_assumed", f"Column {column.label} is taken in {unit}, as its fellows")
        if unit is None:
            if column.index not in self._refused:
                self._refused.add(column.index)
                found = quote(row.at(column.index))
                log.fault(
                    column.place(row.number),
                    f"must have a unit, in its cell or its header, got {found}",
                    Remedy(f"{self._kind}_unit"),
                )
            return None
        if numeral.is_fraction and unit not in _IMPERIAL:
            raise UnreadableError(f"must be one number, since {unit} are not written in fractions")
        self.used.setdefault(column.index, set()).add(unit)
        return unit

    def _stated(self, column: Column, row: Row) -> Unit | None:
        beside = self._named_by(row.at(self.column.index)) if self.column else None
        return self._of_header[column.index] or beside or self._noted or self._from_option

    def _unit_in(self, text: str) -> Unit | None:
        words = parse_label(text)
        unit = words.length_unit if self._kind == "length" else words.weight_unit
        return self._words.get(unit or "")

    def _named_by(self, cell: Cell) -> Unit | None:
        return self._words.get(fold(text_of(cell)).rstrip("."))

    def _lists_units(self, column: Column, lines: Sequence[Row]) -> bool:
        """Whether a column holds units. Its header must agree: M under "Size" is no metre."""
        words = column.words
        is_headed = words.has("per", "pieces", "other") or _UNIT.search(fold(column.header))
        cells = column.sample(lines)
        return bool(is_headed and cells) and all(map(self._named_by, cells))


def _names_no_other_unit(column: Column) -> bool:
    """Whether a header has no unknown word that may be a unit, as the bracket of 重量(斤) is."""
    aside = unicodedata.normalize("NFKC", column.header).partition("(")[2]
    return not column.words.unknown and parse_label(aside).is_understood


def _unit_notes(row: Row) -> list[str]:
    """Returns the row's text if it states a unit, or else such pairs as "Length unit: inches"."""
    texts = list(map(text_of, row.filled))
    if _speaks_of_units(whole := " ".join(texts)):
        return [whole]
    pairs = (
        f"{label} {unit}"
        for label, unit in pairwise(texts)
        if (words := parse_label(unit)).is_understood and not words.meanings
    )
    # The unit beside "Total weight" is that figure's own.
    return [
        pair
        for pair in pairs
        if _speaks_of_units(pair) and not parse_label(pair).has("total", "gross", "net", "limit")
    ]


def _speaks_of_units(note: str) -> bool:
    """Whether a note states a unit, as "All dimensions in cm" does and "Total 4520 kg" does not."""
    words = parse_label(note)
    is_about = words.has("dimensions", "weight", "per", "pieces") or _UNIT.search(fold(note))
    return bool(is_about) and not any(letter.isdigit() for letter in note)
