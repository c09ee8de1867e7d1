"""What there is to say about a table, gathered while it is read."""

from collections import defaultdict
from dataclasses import dataclass, field

from loadplan.errors import Fault, InvalidInputError
from loadplan.model.plan import PlanWarning

_MOST_FAULTS = 1000
_MOST_ROWS_NAMED = 10


@dataclass
class ReadingLog:
    header_place: str
    faults: list[Fault] = field(default_factory=list)
    skipped: dict[int, str] = field(default_factory=dict)
    _warnings: dict[tuple[str, str], list[int]] = field(default_factory=lambda: defaultdict(list))

    def fault(self, place: str, message: str) -> None:
        if len(self.faults) == _MOST_FAULTS:
            self.faults.append(Fault("", f"has more than these {_MOST_FAULTS:,} faults"))
            self.raise_faults()
        self.faults.append(Fault(place, message))

    def raise_faults(self) -> None:
        if self.faults:
            raise InvalidInputError(self.faults)

    def warn(self, code: str, message: str, row: int | None = None) -> None:
        """The same warning about many rows is given once."""
        self._warnings[code, message] += [] if row is None else [row]

    @property
    def warnings(self) -> tuple[PlanWarning, ...]:
        return tuple(
            PlanWarning(code=code, message=f"{_rows(rows)}{message}.")
            for (code, message), rows in self._warnings.items()
        )


def _rows(rows: list[int]) -> str:
    if not rows:
        return ""
    named = ", ".join(map(str, rows[:_MOST_ROWS_NAMED]))
    more = f" and {len(rows) - _MOST_ROWS_NAMED:,} more" if len(rows) > _MOST_ROWS_NAMED else ""
    return f"Row{'s' * (len(rows) > 1)} {named}{more}: "
