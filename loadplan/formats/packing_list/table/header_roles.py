"""Which field a header names, and how good a source of that field its column is."""

import re
from collections.abc import Set
from typing import NamedTuple

from loadplan.formats.packing_list.languages.label_parser import (
    BOXES,
    PALLETS,
    WEIGHTS,
    ParsedLabel,
    parse_label,
)
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES, RANGE_ENDS
from loadplan.formats.packing_list.languages.word_splitting import words_in

SIZE_FIELDS = ("length", "width", "height", "depth", "dimensions")
COUNTS_BOXES = (2,)
"""The least rank of a count of boxes. Pieces rank below it, and a bare "Box" has just this."""

RULE_WORDS = (
    *("stackable", "unstackable", "fragile", "load_on_top", "max_stack"),
    *("upright", "tiltable"),
)
"""The meanings that speak of a rule wherever they stand."""

_STOCK = re.compile(LANGUAGES.pattern("stock"), re.IGNORECASE)
_BOXES_PER_PIECE = (
    ("cartons", "per", "pieces"),
    ("cartons", "per", "item"),
    ("cartons", "per", "per"),
    ("per", "pieces", "cartons"),
    ("per", "item", "cartons"),
)

_NUMBERED = {*BOXES, "box_number"}


class Role(NamedTuple):
    """The field that a column may hold."""

    field: str
    rank: tuple[int, ...] = ()
    """Of two columns for one field, the higher is used."""


def role_of(words: ParsedLabel) -> Role | None:
    """Returns the role that a header claims, or None if it names no field."""
    if rule := _rule(words):
        return Role(rule, (words.plainness,))
    if words.has("order") and not words.has("quantity", "cartons", "pieces"):
        return None
    if words.has("other", "remark", "volume", "limit", "layers", "stackable", "max_stack"):
        return None
    if words.has(*WEIGHTS) and not words.length_unit:
        return _weight(words)
    if words.weight_unit and words.is_understood and not words.has("quantity", "id", "item"):
        return _weight(words)
    if words.is_vague and words.meanings in (("carton",), ("outer",)) and not words.sides:
        # 箱规 and "quy cách" head a carton's sizes or its contents. Its cells may tell otherwise.
        return Role("dimensions", size_rank(words)) if words.length_unit else Role("pieces_per_box")
    return _size(words) or _count(words) or _name(words)


def are_all_sizes(fields: Set[str]) -> bool:
    """Whether these fields are enough for a box or for a cylinder."""
    return len(fields & {*SIZE_FIELDS}) >= (1 if "diameter" in fields else 3)


def names_stock(header: str) -> bool:
    """Whether a count is of what a warehouse holds, which is cargo only if nothing else is."""
    return _STOCK.search(header) is not None


def may_count_one_carton(words: ParsedLabel) -> bool:
    """Whether a count is headed as "Case qty" is, which in an item master is what a case holds."""
    return {*words.meanings} == {"carton", "quantity"}


def _rule(words: ParsedLabel) -> str | None:
    if words.has("load_on_top", "max_stack", "stackable", "layers") and (limit := _limit(words)):
        return None if words.has("other") else limit
    is_measure = words.has("limit", "layers", "height", "quantity")
    if words.has("stackable", "unstackable") and not is_measure:
        return "unstackable" if words.has("unstackable") or _is_negated(words) else "stackable"
    if words.has("fragile"):
        return "stackable" if _is_negated(words) else "unstackable"
    if words.has("tiltable") and (_is_negated(words) or words.has("locked")):
        return "upright"
    if words.has("floor") and not words.length_unit and not words.has("dimensions", "volume"):
        return None if words.has("forbidden") else "floor_only"
    if words.has("stop") and not words.has("description", "other", "height", "negation"):
        return "stop"
    if words.sides:
        return None
    rule = next((rule for rule in ("upright", "tiltable", "rotation") if words.has(rule)), None)
    return "fixed" if rule == "rotation" and (_is_negated(words) or words.has("locked")) else rule


def _limit(words: ParsedLabel) -> str | None:
    """Returns the field that a header about stacking limits: a weight, or a number of boxes."""
    is_of_stack = words.has("max_stack", "stackable")
    if words.has("load_on_top") or (is_of_stack and (words.weight_unit or words.has(*WEIGHTS))):
        return "max_load_on_top"
    if words.length_unit or words.weight_unit or words.has("height", *WEIGHTS):
        return None
    if words.has("max_stack"):
        return "max_stack"
    # "Max layers per pallet" and "Max cartons per layer" describe a pallet's pattern.
    is_limit = sum(map(words.has, ("stackable", "limit", "layers"))) > 1
    return "max_stack" if is_limit and not words.has("per", *PALLETS, "pieces") else None


def _is_negated(words: ParsedLabel) -> bool:
    """Whether a rule is negated. Before it, "no" negates it, as in "No apilable"."""
    return words.has("forbidden") or bool({"negation", "number"} & {*words.meanings[:-1]})


def _packaging(words: ParsedLabel) -> int:
    """Ranks a header from -2 for the inner pack to 2 for the outer carton, which is loaded."""
    if words.has("inner"):
        return -2
    is_outer = words.has("outer") and not words.is_vague
    if is_outer or words.has("carton", "cartons", "gross"):
        return 1 + is_outer
    return -1 if words.has("item", "pieces", "net") else 0


def size_rank(words: ParsedLabel) -> tuple[int, ...]:
    """Ranks a column of sizes: the outer packaging first, and then the plainest header."""
    return _packaging(words), -words.has("total"), words.plainness


def _size(words: ParsedLabel) -> Role | None:
    rank = size_rank(words)
    if words.has("number", "id") and not words.has(*SIZE_FIELDS):
        return None  # The letters of "B/L No." are no sides.
    if len(words.sides) == 1:
        return Role(words.sides[0], rank)
    if words.sides or words.has("dimensions"):
        return Role("dimensions", rank)
    return None


def _weight(words: ParsedLabel) -> Role:
    # A vague gross weight, as 총중량, may be the line's total of a plainer column.
    kind = (words.has("gross") and not words.is_vague) - words.has("net")
    is_of_piece = words.has("pieces", "item", "inner") and not words.has(*BOXES, "total")
    basis = -1 if words.has("total", "line") else words.has("per", *BOXES)
    return Role("weight", (-is_of_piece, kind, basis, -words.has("pallet"), words.plainness))


def _count(words: ParsedLabel) -> Role | None:
    boxes = [meaning for meaning in words.meanings if meaning in BOXES]
    first = words.meanings[0] if words.meanings else None
    if words.has("box_number"):
        return Role("box_numbers")
    if words.meanings in _BOXES_PER_PIECE:
        return Role("boxes_per_piece")
    if words.has("case_pack") or (boxes and (words.has("per") or first == "pieces")):
        is_of_cartons = not words.has(*PALLETS, "inner")
        return Role("pieces_per_box") if is_of_cartons else None
    if words.has("id", "description", "item") and not words.has("quantity"):
        return None
    if boxes and not words.has("inner"):
        is_counted = words.has("quantity", "name", "total", "amount")
        if is_counted or (words.has("cartons", "pallets") and words.meanings[-1] != "number"):
            may_be_contents = words.meanings == ("carton", "quantity")  # As 外箱数量 often is.
            return Role("quantity", (3, words.has("shipped"), words.plainness, -may_be_contents))
        if words.has("number"):
            return Role("box_numbers")
        return None if words.unknown else Role("quantity", COUNTS_BOXES)
    if words.has("quantity", "pieces") and not words.has("per", "inner", "number"):
        kind = (words.has("outer"), words.has("shipped"), -words.has("pieces"), words.has("total"))
        return Role("quantity", (1, *kind, words.plainness))
    return Role("quantity", (0,)) if words.meanings == ("amount",) else None


def _name(words: ParsedLabel) -> Role | None:
    if words.has("description", "name"):
        return Role("description", (words.plainness,))
    if words.has("id") or (words.has("item") and words.has("number")):
        return Role("id", (not words.has(*BOXES), 1, words.plainness))
    return Role("id", (1, 0)) if words.has("item") and not words.unknown else None


def without_range_ends(header: str) -> ParsedLabel:
    """Parses a header apart from its "from" or "to"."""
    return parse_label(" ".join(word for word in words_in(header) if word not in RANGE_ENDS))


def may_head_range(header: str) -> bool:
    """Whether a header may be one of box numbers: "Ctn No. from", but not "Serial no. from"."""
    words = without_range_ends(header)
    is_plain = not words.sides and {*words.meanings} <= _NUMBERED | {"number"}
    return is_plain and (words.has(*_NUMBERED) or not words.unknown)


def range_end(header: str) -> str | None:
    """Gives "first" or "last" if a header may be that end of a range of box numbers, else None."""
    ends = {RANGE_ENDS.get(word) for word in words_in(header)}
    end = next((each for each in ("last", "first") if each in ends), None)
    return end if end and may_head_range(header) else None
