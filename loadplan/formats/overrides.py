"""What the user says beside a file: the flags of a command, or the fields of an upload."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from loadplan.model.library import Library
from loadplan.model.limits import MAX_ITEM_LINES, MAX_SPLIT_LINES
from loadplan.model.options import Algorithm
from loadplan.model.units import LengthUnit, WeightUnit


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


@dataclass(frozen=True)
class Overrides:
    """Options for reading a file."""

    containers: Sequence[str] = ()
    """These replace the file's containers."""
    length_unit: LengthUnit | None = None
    """For sizes that state no unit."""
    weight_unit: WeightUnit | None = None
    """For weights that state no unit."""
    options: Mapping[str, object] = field(default_factory=dict)
    """Each replaces the file's option of that name."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """For a table: the header of the column that holds each of these fields. With `split_by`,
    `container` is one."""
    sheet: str | None = None
    decimal: DecimalMark | None = None
    """For a table's numbers that read two ways, such as 1.200."""
    pallets: Sequence[str] = ()
    """These replace the file's pallets."""
    together: bool = False
    """Every group travels in one container, whatever the file says."""
    complete: bool = False
    """Every group is loaded whole or not at all, whatever the file says."""
    item_master: bytes | None = field(default=None, repr=False)
    """A table of articles, with the sizes, weights and rules that an order leaves out."""
    master_sheet: str | None = None
    """The item master's sheet: in its own workbook, or else in the order's."""
    master_columns: Mapping[str, str] = field(default_factory=dict)
    """As `columns`, for the item master."""
    split_by: str | None = None
    """For a table: the header of the column that names its shipments. Each becomes a request."""
    library: Library | None = field(default=None, repr=False)
    """Where to find containers and pallets by name, and an order's articles if it has no master."""

    @property
    def headers(self) -> list[str]:
        """The headers that the user has named, by which a table may be recognised."""
        return [*self.columns.values(), *filter(None, [self.split_by])]

    @property
    def most_lines(self) -> int:
        """How many lines of cargo the file may have."""
        return MAX_SPLIT_LINES if self.split_by else MAX_ITEM_LINES

    @property
    def lacks_equipment(self) -> bool:
        """Whether they give a table's cargo nothing to go into, although it needs something."""
        is_laff = self.options.get("algorithm") == Algorithm.LAFF
        return not (self.containers or self.pallets or is_laff)

    @property
    def group_rules(self) -> list[str]:
        """The rules that every group is given."""
        return [rule for rule in ("together", "complete") if getattr(self, rule)]
