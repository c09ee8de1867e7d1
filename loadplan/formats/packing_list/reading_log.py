"""The faults, warnings and skipped rows that are found while a table is read."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from loadplan.errors import Fault, InvalidInputError, Remedy
from loadplan.model.limits import MAX_FAULTS
from loadplan.model.reading_report import ReadingWarning

_MOST_NAMED = 10


_Warning = tuple[str, str, tuple[Remedy, ...]]


@dataclass
class ReadingLog:
    """Gathers faults, so that all are told at once, and warnings and skipped rows."""

    header_place: str
    """The header's row, as a fault names it."""
    faults: list[Fault] = field(default_factory=list)
    skipped: dict[int, str] = field(default_factory=dict)
    """The reason for each row that is not read, by its number."""
    remarks: int = 0
    """How often a fault or a warning has been recorded."""
    _warnings: dict[_Warning, list[int]] = field(default_factory=lambda: defaultdict(list))

    def fault(self, place: str, message: str, *remedies: Remedy, option: str | None = None) -> None:
        """Records a fault. Raises InvalidInputError once there are too many to tell."""
        if len(self.faults) == MAX_FAULTS:
            self.faults.append(Fault("", f"has more than these {MAX_FAULTS:,} faults"))
            self.raise_faults()
        self.remarks += 1
        self.faults.append(Fault(place, message, *remedies, option=option))

    def header_fault(self, label: str, message: str, *remedies: Remedy) -> None:
        """Records a fault in the header of the column with this label."""
        self.fault(f"{self.header_place}, column {label}", message, *remedies)

    def raise_faults(self) -> None:
        """Raises InvalidInputError if any fault has been recorded."""
        if self.faults:
            raise InvalidInputError(self.faults)

    def warn(self, code: str, message: str, *remedies: Remedy, row: int | None = None) -> None:
        """Records a warning. The same one about many rows is given once, and lists them."""
        self.remarks += 1
        self._warnings[code, message, remedies] += [] if row is None else [row]

    def skip_below_total(self, row: int) -> None:
        self.skipped[row] = "below the total"
        self.warn("row_skipped", "below the total, so not read; move any cargo above it", row=row)

    @property
    def warnings(self) -> tuple[ReadingWarning, ...]:
        return tuple(
            ReadingWarning(code=code, message=f"{_rows(rows)}{message}.", remedies=remedies)
            for (code, message, remedies), rows in self._warnings.items()
        )


def some_of(entries: Sequence[object]) -> str:
    """Words the first entries, and how many more there are."""
    more = f" and {len(entries) - _MOST_NAMED:,} more" if len(entries) > _MOST_NAMED else ""
    return ", ".join(map(str, entries[:_MOST_NAMED])) + more


def _rows(rows: list[int]) -> str:
    return f"Row{'s' * (len(rows) > 1)} {some_of(rows)}: " if rows else ""
