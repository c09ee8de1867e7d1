"""Which column is used for each field, where several could be."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from loadplan.errors import Fault
from loadplan.formats.table.columns import Column, Columns, has_ranges
from loadplan.formats.table.remarks import Remarks
from loadplan.formats.table.roles import COUNTS_BOXES, SIZE_FIELDS
from loadplan.formats.table.sheet import Row, column_letters
from loadplan.formats.table.wording import key_of
from loadplan.model.document import nearest, quote
from loadplan.model.item import SIDES, Item

FIELDS = (
    *Item.model_fields,
    *("dimensions", "total_weight", "pieces_per_box", "upright", "tiltable", "unstackable"),
)

_COUNT_OF_CARTONS = ("quantity", "per", "cartons")
_ONE_OF = (("weight", "total_weight"), ("stackable", "unstackable"))


def choose_columns(
    columns: Sequence[Column], body: Sequence[Row], named: Mapping[str, str], remarks: Remarks
) -> Columns:
    chosen = dict(_named(columns, named, remarks))
    taken = {column.index for column in chosen.values()}
    settled = {*named, *(field for group in _ONE_OF if {*group} & {*named} for field in group)}
    claims: dict[str, list[Column]] = defaultdict(list)
    for column in columns:
        if column.role and column.role.field not in settled and column.index not in taken:
            claims[column.role.field].append(column)
    _settle_sizes(claims, chosen)
    _settle_counts(claims, chosen, body, remarks)
    for field, rivals in claims.items():
        if rivals:
            chosen[field] = _best(field, rivals, body, remarks)
    if "description" not in chosen and "description" not in named:
        spare = (rival for rival in claims["id"] if rival is not chosen["id"])
        if product := next((rival for rival in spare if rival.words.meanings == ("item",)), None):
            chosen["description"] = product
    return _with_sides(chosen, columns, remarks)


def _named(
    columns: Sequence[Column], named: Mapping[str, str], remarks: Remarks
) -> Iterator[tuple[str, Column]]:
    for field, header in named.items():
        found = (
            [column for column in columns if column.header == header.strip()]
            or [column for column in columns if key_of(column.header) == key_of(header) != ""]
            or [column for column in columns if column_letters(column.index) == header]
        )
        if field not in FIELDS:
            remarks.fault("--column", f"unknown field {quote(field)}; {nearest(field, FIELDS)}")
        elif not header:
            continue
        elif len(found) == 1:
            yield field, replace(found[0], is_named=True)
        else:
            rule = f"must name one of {_labels(columns)}, or a column's letter"
            remarks.fault(f"--column {field}", f"{rule}, got {quote(header)}")


def _rank(column: Column) -> tuple[int, ...]:
    return column.role.rank if column.role else ()


def _settle_sizes(claims: dict[str, list[Column]], named: Columns) -> None:
    """Sizes come from three columns or from one, whichever describes the outer box."""
    apart = [max(map(_rank, claims[field])) for field in SIZE_FIELDS[:-1] if claims[field]]
    together = max(claims["dimensions"], key=_rank, default=None) or named.get("dimensions")
    if together is None:
        return
    sides_named = len(named.keys() & {*SIDES})
    is_whole = len(apart) + sides_named >= len(SIDES)
    if "dimensions" not in named and is_whole and (sides_named or min(apart) >= _rank(together)):
        claims["dimensions"] = []
    elif len(together.words.sides) != 2:
        claims.update({field: [] for field in SIZE_FIELDS[:-1]})


def _settle_counts(
    claims: dict[str, list[Column]], named: Columns, body: Sequence[Row], remarks: Remarks
) -> None:
    """Count what was measured, pallets or cartons, and pieces only for want of those."""
    counts = [column for column in claims["quantity"] if column.sample(body)] or claims["quantity"]
    # As the only count, "Menge / Cartons" is in two languages.
    counts = counts or [
        each for each in claims["pieces_per_box"] if each.words.meanings == _COUNT_OF_CARTONS
    ]
    sizes = [max(claims[field], key=_rank) for field in SIZE_FIELDS if claims[field]]
    for kind in ("pallet", "carton"):
        if any(size.words.has(kind) for size in sizes):
            other = ("carton", "cartons") if kind == "pallet" else ("pallet", "pallets")
            counts = [column for column in counts if not column.words.has(*other)] or counts
            weights = [column for column in claims["weight"] if not column.words.has(*other)]
            claims["weight"] = weights or claims["weight"]
    claims["quantity"] = counts
    numbers = claims.pop("box_number", [])
    if "quantity" in named or not (0,) <= max(map(_rank, counts), default=()) < COUNTS_BOXES:
        claims["pieces_per_box"] = []
    elif not claims["pieces_per_box"] and "pieces_per_box" not in named:
        for column in numbers:
            if has_ranges(column.sample(body)) or counts[0].words.has("pieces"):
                remarks.fault(
                    f"{remarks.header_place}, column {column.label}",
                    f"numbers boxes, so {counts[0].label} may count what is in them; name the "
                    "count of boxes with --column quantity=HEADER, or take each line as one box "
                    "with --column quantity=",
                )


def _best(field: str, rivals: list[Column], body: Sequence[Row], remarks: Remarks) -> Column:
    filled = [column for column in rivals if column.sample(body)] or rivals
    best = max(filled, key=_rank)
    equals = [column for column in filled if _rank(column) == _rank(best)]
    units = {column.words.length_unit or column.words.weight_unit for column in equals}
    is_conversion = None not in units and len(units) == len(equals)
    differ = any(row.at(other.index) != row.at(best.index) for other in equals[1:] for row in body)
    if differ and not is_conversion and field not in ("id", "description"):
        places = ", ".join(f"{each.label} ({column_letters(each.index)})" for each in equals)
        rule = f"must have one column for the {field}, got {places}"
        remarks.fault(remarks.header_place, f"{rule}; choose with --column {field}=HEADER")
    return best


def _with_sides(chosen: Columns, columns: Sequence[Column], remarks: Remarks) -> Columns:
    sides: dict[str, tuple[str, ...]] = {
        field: (field,) for field in SIZE_FIELDS[:-1] if field in chosen
    }
    if "dimensions" in chosen:
        listed = chosen["dimensions"].words.sides
        sides["dimensions"] = listed if len(listed) in (2, 3) else SIDES
    missing = [side for side in SIDES if not any(side in listed for listed in sides.values())]
    if any("depth" in listed for listed in sides.values()) and missing:
        stood_for = missing.pop(0)
        sides = {
            field: tuple(stood_for if side == "depth" else side for side in listed)
            for field, listed in sides.items()
        }
    for side in missing:
        message = f"must have a column for the {side}, got {_labels(columns)}"
        if not any(fault.field == f"--column {side}" for fault in remarks.faults):
            remarks.faults.append(
                Fault(remarks.header_place, f"{message}; name it with --column {side}=HEADER")
            )
    sized = {field: replace(chosen[field], sides=listed) for field, listed in sides.items()}
    return {
        field: column for field, column in (chosen | sized).items() if column.sides != ("depth",)
    }


def _labels(columns: Sequence[Column]) -> str:
    return ", ".join(column.label for column in columns[:40] if column.header)
