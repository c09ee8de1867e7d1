"""A column of the table, as the later stages see it."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.box_numbers import joined_range
from loadplan.formats.packing_list.cells.sheet import Cell, Row, column_letters, is_blank, text_of
from loadplan.formats.packing_list.languages.label_parser import ParsedLabel, parse_label
from loadplan.formats.packing_list.table.header_roles import Role
from loadplan.model.document import quote

ROWS_SAMPLED = 200
"""How many rows are looked at to judge a column."""

MOST_OFFERED = 3
"""How many columns are offered as remedies."""

NOT = "not "
"""Before a column's name in an option, it swaps the column's yes and no."""

_LONGEST_HEADER_OFFERED = 60
_LINE_NUMBERS = (["1", "2", "3"], ["10", "20", "30"])
_NEVER_READ = ("other", "remark", "volume", "order")


@dataclass(frozen=True)
class Column:
    """A column's place and header, and how it is read."""

    index: int
    header: str
    role: Role | None = None
    sides: tuple[str, ...] = ()
    """The sizes in each of its cells, in their order."""
    is_named: bool = False
    """The user chose this column for its field, so its header is not second-guessed."""
    is_inverted: bool = False
    """The user put "not" before its name, so a yes in it is read as a no."""
    numbers_boxes: bool = False
    """It is read for the quantity, but holds ranges of box numbers and not counts."""
    run: tuple[int, int] | None = None
    """Where box numbers take this column and another: the indexes of the first and the last."""
    shares_header: bool = False
    """Another column has the same header."""

    @property
    def words(self) -> ParsedLabel:
        return parse_label(self.header)

    @property
    def is_unknown(self) -> bool:
        """Whether it has no role because its header is not understood, so it may hold anything."""
        words = self.words
        is_vague = not (words.is_understood and words.meanings) and not words.asides
        is_never_read = names_money(self.header) or words.has(*_NEVER_READ)
        return self.role is None and is_vague and not is_never_read

    @property
    def says_only_fragile(self) -> bool:
        """Whether it is headed as "Fragile" is, which implies a rule but does not state one."""
        return self.words.has("fragile") and not self.words.has("stackable", "unstackable")

    @property
    def field(self) -> str | None:
        """The field that its role gives it, if it has a role."""
        return self.role.field if self.role else None

    @property
    def rank(self) -> tuple[int, ...]:
        return self.role.rank if self.role else ()

    @property
    def label(self) -> str:
        """The column's name in a message."""
        return quote(self.header) if self.header else column_letters(self.index)

    @property
    def name(self) -> str:
        """The column's name in an option: its header, or else its letter."""
        header = self.header
        is_usable = 0 < len(header) <= _LONGEST_HEADER_OFFERED and header.isprintable()
        return header if is_usable and not self.shares_header else column_letters(self.index)

    def read_as(self, field: str, purpose: str = "") -> Remedy:
        """Returns the remedy of naming this column for `field`."""
        return Remedy("column", self.name, field, purpose)

    def read_as_opposite(self, field: str, purpose: str = "") -> Remedy:
        """Returns the remedy of naming this column for `field`, with yes and no swapped."""
        return Remedy("column", NOT + self.name, field, purpose)

    def place(self, row: int) -> str:
        return f"row {row}, column {self.label}"

    def numbering(self, row: Row) -> Cell:
        """Returns the row's box numbers as one cell, even where they take two columns."""
        return joined_range(*map(row.at, self.run)) if self.run else row.at(self.index)

    def numbers_rows(self, rows: Sequence[Row]) -> bool:
        """Whether its cells start as the numbers of lines do: 1, 2, 3 or 10, 20, 30."""
        texts = [text_of(cell) for cell in self.sample(rows)[:3]]
        return bool(texts) and any(texts == start[: len(texts)] for start in _LINE_NUMBERS)

    def sample(self, rows: Sequence[Row]) -> list[Cell]:
        """Returns the column's filled cells among the first rows."""
        return [cell for row in rows[:ROWS_SAMPLED] if not is_blank(cell := row.at(self.index))]


Columns = dict[str, Column]
"""The column that is read for each field."""
Candidates = dict[str, list[Column]]
"""For each field, the columns that may hold it."""


def names_money(header: str) -> bool:
    """Whether a header has a currency's sign, as "€/kg" does."""
    return any(unicodedata.category(sign) == "Sc" for sign in header)


def best_of(columns: Sequence[Column]) -> Column | None:
    """Returns the column with the highest rank, and the first among equals."""
    return max(columns, key=lambda column: column.rank, default=None)
