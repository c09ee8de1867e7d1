"""From lines to a request's items: one unit for all, and one item for lines that are alike."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from loadplan.formats.draft import Fields, RequestDraft
from loadplan.formats.packing_list.columns.code_column import is_rounded
from loadplan.formats.packing_list.items.cylinder_lines import settle_rotations
from loadplan.formats.packing_list.languages.language_files import HAZARD_FIELDS
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.values.line import Line
from loadplan.model.item import Item
from loadplan.model.limits import MAX_ID_LENGTH
from loadplan.model.units import LengthUnit, Units, WeightUnit, convert_length, convert_weight

_ROOM_FOR_NUMBER = 10
# With the defaults, a line that states them is equal to one that does not.
_UNSTATED: Fields = {"priority": 0, "filler": False, "forklift": False} | dict.fromkeys(
    HAZARD_FIELDS
)


def draft_of(
    lines: Sequence[Line], groups: Mapping[str, Fields], log: ReadingLog, units: Units | None = None
) -> RequestDraft:
    """Makes a request without containers. Equal lines add up, and a repeated id is set apart."""
    units = units or units_of(lines)
    settle_rotations(lines, log)
    items: dict[object, Fields] = {}
    places = {}
    names = [line.label or str(position) for position, line in enumerate(lines, 1)]
    uses, taken = Counter(names), set(names)
    suffixes: dict[str, Iterator[int]] = {}
    first_groups: dict[str, str | None] = {}
    last_rank = max(line.planning.get("priority_rank", 0) for line in lines)
    for name, line in zip(names, lines, strict=True):
        box = _box(line, units) | _planning(line, last_rank)
        # Lines whose codes were rounded to one may be different articles in equal boxes.
        key = (
            name,
            uses[name] > 1 and (frozenset(box.items()), is_rounded(name) and line.row.number),
        )
        if key in items:
            items[key]["quantity"] += line.boxes
            continue
        group = box.get("group")
        is_of_another_group = first_groups.setdefault(name, group) != group and group is not None
        with_group = f"{name} ({group})"
        if is_of_another_group and with_group not in taken and len(with_group) <= MAX_ID_LENGTH:
            taken.add(name := with_group)
            message = "a line of another group has this id, so the group is added to it"
            log.warn("id_repeated", message, row=line.row.number)
        elif name in suffixes:
            stem = name[: MAX_ID_LENGTH - _ROOM_FOR_NUMBER]
            name = next(new for n in suffixes[name] if (new := f"{stem} ({n})") not in taken)
            taken.add(name)
            message = "an earlier line has this id but another box, so a number is added to it"
            if is_rounded(stem):
                message = "an earlier id was rounded to the same, so a number is added to this one"
            log.warn("id_repeated", message, row=line.row.number)
        else:
            suffixes[name] = count(2)
        description = line.names.get("description")
        described = {"description": description} if description not in (None, name) else {}
        places[f"items[{len(items)}]"] = f"row {line.row.number}"
        items[key] = {"id": name, "quantity": line.boxes} | described | box
    fields = {"units": units.to_dict(), "containers": [], "items": [*items.values()]}
    return RequestDraft(fields | ({"groups": groups} if groups else {}), places)


def units_of(lines: Sequence[Line]) -> Units:
    """Picks the list's own units where it has one of each, and otherwise mm and kg."""
    lengths = {unit for line in lines for _, unit in line.sizes.values()}
    weights = {unit for line in lines for _, unit in line.weights.values()}
    return Units(
        length=lengths.pop() if len(lengths) == 1 else LengthUnit.MM,
        weight=weights.pop() if len(weights) == 1 else WeightUnit.KG,
    )


def _planning(line: Line, last_rank: int) -> Fields:
    """Returns the item's fields from the planner's columns. A line without a rank goes last."""
    if not line.planning:
        return _UNSTATED
    fields = {name: value for name, value in line.planning.items() if name in Item.model_fields}
    if "priority_rank" in line.planning:
        fields["priority"] = last_rank + 1 - line.planning["priority_rank"]
    return _UNSTATED | fields


def _box(line: Line, units: Units) -> Fields:
    sizes = {
        side: size if unit is units.length else convert_length(size, unit, units.length)
        for side, (size, unit) in line.sizes.items()
    }
    weights = {
        name: weight if unit is units.weight else convert_weight(weight, unit, units.weight)
        for name, (weight, unit) in line.weights.items()
    }
    if "total_weight" in weights:
        weights.setdefault("weight", weights.pop("total_weight") * line.share / line.boxes)
    counts = {name: line.counts[name] for name in ("stop", "max_stack") if name in line.counts}
    # A forklift's piece stays upright, unless a cell allows more.
    is_upright = line.planning.get("forklift") and not line.speaks_of_tipping
    defaults = {"stop": 1, "rotation": "upright" if is_upright else "any"}
    shape = {"shape": "cylinder"} if line.is_cylinder else {}
    return shape | sizes | weights | defaults | counts | line.rules
