"""From lines to a request's items: one unit for all, and one item for lines that are alike."""

from collections.abc import Iterator, Sequence
from itertools import count

from loadplan.formats.draft import Draft, Fields
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.values.line_reader import Line
from loadplan.model.limits import MAX_ID_LENGTH
from loadplan.model.units import LengthUnit, Units, WeightUnit, convert_length, convert_weight

_ROOM_FOR_NUMBER = 10


def draft_of(lines: Sequence[Line], log: ReadingLog) -> Draft:
    """A request without containers. Equal lines add up, and a repeated id gets a number."""
    units = _units(lines)
    items: dict[object, Fields] = {}
    places = {}
    names = [_name(line, position) for position, line in enumerate(lines, 1)]
    taken = set(names)
    suffixes: dict[str, Iterator[int]] = {}
    for name, line in zip(names, lines, strict=True):
        box = _box(line, units)
        key = (name, frozenset(box.items()))
        if key in items:
            items[key]["quantity"] += line.boxes
            continue
        if name in suffixes:
            stem = name[: MAX_ID_LENGTH - _ROOM_FOR_NUMBER]
            name = next(new for n in suffixes[name] if (new := f"{stem} ({n})") not in taken)
            taken.add(name)
            message = "an earlier line has this id but another box, so a number is added to it"
            log.warn("id_repeated", message, row=line.row.number)
        else:
            suffixes[name] = count(2)
        description = line.names.get("description")
        described = {"description": description} if description not in (None, name) else {}
        places[f"items[{len(items)}]"] = f"row {line.row.number}"
        items[key] = {"id": name, "quantity": line.boxes} | described | box
    return Draft({"units": units.to_dict(), "containers": [], "items": [*items.values()]}, places)


def _units(lines: Sequence[Line]) -> Units:
    """The list's own units where it has one of each, else mm and kg."""
    lengths = {unit for line in lines for _, unit in line.sizes.values()}
    weights = {unit for line in lines for _, unit in line.weights.values()}
    return Units(
        length=lengths.pop() if len(lengths) == 1 else LengthUnit.MM,
        weight=weights.pop() if len(weights) == 1 else WeightUnit.KG,
    )


def _name(line: Line, position: int) -> str:
    described = line.names.get("description", "")[:MAX_ID_LENGTH]
    return line.names.get("id") or described or str(position)


def _box(line: Line, units: Units) -> Fields:
    sizes = {side: convert_length(*size, units.length) for side, size in line.sizes.items()}
    weights = {name: convert_weight(*each, units.weight) for name, each in line.weights.items()}
    if "total_weight" in weights:
        weights.setdefault("weight", weights.pop("total_weight") * line.share / line.boxes)
    counts = {name: line.counts[name] for name in ("stop", "max_stack") if name in line.counts}
    return sizes | weights | {"stop": 1} | counts | line.rules
