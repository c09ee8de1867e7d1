"""Which column is used for each field, where several could be."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.sheet import Row, column_letters
from loadplan.formats.packing_list.columns.column import (
    MOST_OFFERED,
    NOT,
    Candidates,
    Column,
    Columns,
    best_of,
)
from loadplan.formats.packing_list.columns.quantity_column import (
    choose_quantity,
    has_pieces_in_boxes,
    keep_only_pieces_per_box,
)
from loadplan.formats.packing_list.columns.rule_doubts import (
    drop_implied_rules,
    refuse_doubtful_rules,
)
from loadplan.formats.packing_list.columns.rule_headers import ANSWERED_FIELDS
from loadplan.formats.packing_list.columns.size_columns import is_round
from loadplan.formats.packing_list.languages.folding import header_key
from loadplan.formats.packing_list.languages.label_parser import BOXES, CARTONS
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.table.detection import Purpose
from loadplan.formats.packing_list.table.header_roles import SIZE_FIELDS
from loadplan.model.document import nearest, quote
from loadplan.model.group import Group
from loadplan.model.item import SIDES, Item

FIELDS = (
    *Item.model_fields,
    *("dimensions", "total_weight", "pieces_per_box", "box_numbers"),
    *("upright", "tiltable", "fixed", "unstackable", "priority_rank"),
    *Group.model_fields,
)

_ONE_OF = (
    ("weight", "total_weight"),
    ("stackable", "unstackable"),
    ("rotation", "fixed"),
    ("quantity", "box_numbers"),
    ("priority", "priority_rank"),
)


def choose_columns(
    columns: Sequence[Column],
    body: Sequence[Row],
    named: Mapping[str, str],
    purpose: Purpose,
    log: ReadingLog,
) -> Columns:
    """Chooses the column to read for each field.

    `named` maps fields to the headers or letters that the user gave, and comes first. Other fields
    go to the column of the highest rank. Ties and missing sizes are logged as faults.
    """
    chosen = dict(_named(columns, named, log))
    _refuse_clashes(chosen, log)
    taken = {column.index for column in chosen.values()}
    settled = settled_by(named)
    candidates: Candidates = defaultdict(list)
    for column in columns:
        if column.role and column.role.field not in settled and column.index not in taken:
            candidates[column.role.field].append(column)
    _choose_sizes(candidates, chosen)
    if numbers := chosen.pop("box_numbers", None):
        chosen["quantity"] = replace(numbers, numbers_boxes=True)
    _prefer_weight_of_line(candidates, columns)
    if purpose is Purpose.MASTER:
        keep_only_pieces_per_box(candidates)
        _prefer_weight_of_carton(candidates)
    else:
        choose_quantity(candidates, chosen, body, log)
    if purpose is Purpose.ORDER:
        codes = [column for column in candidates["id"] if not column.numbers_rows(body)]
        candidates["id"] = codes or candidates["id"]
    drop_implied_rules(candidates, chosen, body)
    diameters = candidates.pop("diameter", [])
    for field, rivals in candidates.items():
        if rivals:
            chosen[field] = _best(field, rivals, body, log)
    refuse_doubtful_rules(chosen, body, log)
    if "description" not in chosen and "description" not in named:
        unused = (rival for rival in candidates["id"] if rival is not chosen["id"])
        if product := next((rival for rival in unused if rival.words.meanings == ("item",)), None):
            chosen["description"] = product
    chosen, missing = _with_sides(chosen)
    _choose_diameter(diameters, chosen, body, log)
    if _measures_cylinders(chosen):
        missing = []
        _drop_inner_diameter(candidates["id"], chosen)
    if purpose is Purpose.ORDER:  # The item master gives its sizes.
        missing = [field for field in ("quantity",) if field not in chosen.keys() | settled]
        missing += ["id"] * chosen.keys().isdisjoint(("id", "description"))
    _refuse_missing(missing, chosen, columns, log)
    return chosen


def settled_by(fields: Collection[str]) -> set[str]:
    """Returns these fields, and those that say the same in another way."""
    return {*fields, *(field for alike in _ONE_OF if {*alike} & {*fields} for field in alike)}


def _named(
    columns: Sequence[Column], named: Mapping[str, str], log: ReadingLog
) -> Iterator[tuple[str, Column]]:
    """Yields each field that the user named, with its column."""
    for field, header in named.items():
        found = headed(header, columns)
        is_inverted = not found and field in ANSWERED_FIELDS and header.lower().startswith(NOT)
        if is_inverted:
            found = headed(header[len(NOT) :].strip(), columns)
        if field not in FIELDS:
            message = f"unknown field {quote(field)}; {nearest(field, FIELDS)}"
            log.fault("column", message, option="column")
        elif not header:
            continue
        elif len(found) == 1:
            yield field, replace(found[0], is_named=True, is_inverted=is_inverted)
        else:
            _refuse_named(log, field, no_such_column(header, columns))


def no_such_column(name: str, columns: Sequence[Column]) -> str:
    """Words the fault of a name that picks no single column, with the headers near to it."""
    labels = {header_key(column.header): column.label for column in columns if column.header}
    near = [labels[key] for key in get_close_matches(header_key(name), labels, MOST_OFFERED)]
    hint = f"; did you mean {' or '.join(near)}?" if near and not headed(name, columns) else ""
    return f"must name one of {_labels(columns)}, or a column's letter, got {quote(name)}{hint}"


def headed(name: str, columns: Sequence[Column]) -> list[Column]:
    """Finds the columns with this header or letter, or else with this word in their header."""
    return (
        [column for column in columns if column.header == name.strip()]
        or [column for column in columns if header_key(column.header) == header_key(name) != ""]
        or [column for column in columns if column_letters(column.index) == name]
        or [column for column in columns if f" {name} " in f" {column.header} "]
    )


def _refuse_named(log: ReadingLog, field: str, message: str) -> None:
    log.fault(f"column {field}", message, Remedy("column", field=field), option="column")


def _refuse_clashes(named: Columns, log: ReadingLog) -> None:
    for field, column in named.items():
        sizes = named.get("dimensions")
        if sizes and sizes is not column and sizes.index == column.index:
            rule = "must name another column than the dimensions"
            _refuse_named(log, field, f"{rule}, got {column.label}")
    if "box_numbers" in named and named.keys() & {"quantity", "pieces_per_box"}:
        rule = "counts the boxes, so it must not be given with quantity or pieces_per_box"
        _refuse_named(log, "box_numbers", rule)
    if {"priority", "priority_rank"} <= named.keys():
        _refuse_named(log, "priority_rank", "gives the priority, so it must not be given with it")


def _choose_sizes(candidates: Candidates, named: Columns) -> None:
    """Keeps three columns of sizes or the one with all three, whichever is of the outer box."""
    apart = [
        max(column.rank for column in candidates[field])
        for field in SIZE_FIELDS[:-1]
        if candidates[field]
    ]
    together = best_of(candidates["dimensions"]) or named.get("dimensions")
    if together is None:
        return
    sides_named = len(named.keys() & {*SIDES})
    is_whole = len(apart) + sides_named >= len(SIDES)
    if "dimensions" not in named and is_whole and (sides_named or min(apart) >= together.rank):
        candidates["dimensions"] = []
    elif len(together.words.sides) != 2:
        candidates.update({field: [] for field in SIZE_FIELDS[:-1]})


def _prefer_weight_of_line(candidates: Candidates, columns: Sequence[Column]) -> None:
    """Prefers a total weight to a "Unit weight" that may be a piece's or a carton's."""
    best = best_of(candidates["weight"])
    if best and may_weigh_a_piece(best, columns):
        totals = [
            column
            for column in candidates["weight"]
            if column.words.has("total", "line") and column.rank[:2] >= best.rank[:2]
        ]
        candidates["weight"] = totals or candidates["weight"]


def _prefer_weight_of_carton(candidates: Candidates) -> None:
    """Drops an item master's "Unit weight" beside a "Case weight", since it is a piece's."""
    weights = candidates["weight"]
    if any(column.words.has(*CARTONS) for column in weights):
        candidates["weight"] = [
            column for column in weights if column.words.meanings != ("per", "weight")
        ]


def may_weigh_a_piece(weight: Column, columns: Sequence[Column]) -> bool:
    """Whether a weight "per unit" is in a list that counts both pieces and boxes."""
    is_of_box = weight.words.has(*BOXES, "outer", "total", "line")
    return weight.words.has("per") and not is_of_box and has_pieces_in_boxes(columns)


def _best(field: str, rivals: list[Column], body: Sequence[Row], log: ReadingLog) -> Column:
    """Picks the highest-ranked column that has values. A tie with other values is a fault."""
    filled = [column for column in rivals if column.sample(body)] or rivals
    best = max(filled, key=lambda column: column.rank)
    equals = [column for column in filled if column.rank == best.rank]
    units = {column.words.length_unit or column.words.weight_unit for column in equals}
    is_conversion = None not in units and len(units) == len(equals)
    differ = any(row.at(other.index) != row.at(best.index) for other in equals[1:] for row in body)
    if differ and not is_conversion and field not in ("id", "description"):
        places = ", ".join(f"{each.label} ({column_letters(each.index)})" for each in equals)
        rule = f"must have one column for the {field}, got {places}"
        log.fault(log.header_place, rule, Remedy("column", field=field))
    return best


def _with_sides(chosen: Columns) -> tuple[Columns, list[str]]:
    """Gives the columns their sides, and lists the sides missing. A depth stands in for one."""
    sides: dict[str, tuple[str, ...]] = {
        field: (field,) for field in SIZE_FIELDS[:-1] if field in chosen
    }
    if "dimensions" in chosen:
        listed = chosen["dimensions"].words.sides
        sides["dimensions"] = listed if len(listed) in (2, 3) else SIDES
    missing: list[str] = [
        side for side in SIDES if not any(side in listed for listed in sides.values())
    ]
    if any("depth" in listed for listed in sides.values()) and missing:
        stood_for = missing.pop(0)
        sides = {
            field: tuple(stood_for if side == "depth" else side for side in listed)
            for field, listed in sides.items()
        }
    sized = {field: replace(chosen[field], sides=listed) for field, listed in sides.items()}
    kept = {field: each for field, each in (chosen | sized).items() if each.sides != ("depth",)}
    return kept, missing


def _choose_diameter(
    rivals: Sequence[Column], chosen: Columns, body: Sequence[Row], log: ReadingLog
) -> None:
    """Leaves out a column that has diameters only beside all three sizes of a box."""
    sized = [column for column in chosen.values() if column.sides]
    needed = [each for each in rivals if any(is_round(row, each, sized) for row in body)]
    if usable := needed or [each for each in rivals if not each.sample(body)]:
        chosen["diameter"] = _best("diameter", usable, body, log)
    if "diameter" in chosen:
        chosen["diameter"] = replace(chosen["diameter"], sides=("diameter",))


def _measures_cylinders(chosen: Columns) -> bool:
    sides = {side for column in chosen.values() for side in column.sides}
    return "diameter" in sides and len(sides) > 1


def _drop_inner_diameter(rivals: Sequence[Column], chosen: Columns) -> None:
    """An "ID" that follows a diameter, as in OD, ID, Length, is the inner one."""
    inner, outer = chosen.get("id"), chosen.get("diameter")
    if not (inner and outer) or inner.is_named or inner.index != outer.index + 1:
        return
    if header_key(inner.header).removesuffix(inner.words.length_unit or "") == "id":
        del chosen["id"]
        if other := best_of([each for each in rivals if each.index != inner.index]):
            chosen["id"] = other


def _refuse_missing(
    missing: Sequence[str], chosen: Columns, columns: Sequence[Column], log: ReadingLog
) -> None:
    is_order = len(missing) == len(SIDES) and {"id", "quantity"} <= chosen.keys()
    others = [Remedy("item_master", purpose="if another file has the sizes")] * is_order
    if "depth" in chosen and "diameter" not in chosen and len(missing) == 1:
        others.append(chosen["depth"].read_as("diameter", "if it is that of cylinders"))
    for field in missing:
        if not any(fault.field == f"column {field}" for fault in log.faults):
            message = f"must have a column for the {field}, got {_labels(columns)}"
            log.fault(log.header_place, message, Remedy("column", field=field), *others)


def _labels(columns: Sequence[Column]) -> str:
    return ", ".join(column.label for column in columns[:40] if column.header)
