"""The pieces of cargo that a placement can name: an item's box, or a built pallet."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from loadplan.formats.presentation.figures import Measures, joined
from loadplan.formats.presentation.letters import letters_of
from loadplan.model.item import Item
from loadplan.model.numbers import plain
from loadplan.model.placements import Placements
from loadplan.model.plan import BuiltPallet, Deck, Plan
from loadplan.model.request import Request
from loadplan.model.units import WeightUnit, convert_weight

_MOST_LINES_NAMED = 3
_MOST_HAZARDS_NAMED = 5
_LONGEST_DESCRIPTION = 200  # It is repeated for each box.
_HEAVY_KILOGRAMS = Decimal(25)


@dataclass(frozen=True, slots=True)
class Piece:
    """What is said of it wherever it stands. Words that do not apply are empty."""

    id: str
    letter: str
    name: str
    description: str
    """Of a pallet, its contents."""
    size: str
    weight: str
    stop: int | None
    """None if all cargo has the same."""
    group: str | None = None
    rules: str = ""
    marks: tuple[str, ...] = ()
    is_pallet: bool = False
    is_cage: bool = False
    hazard: str = ""
    """Its UN number and hazard class, or those on a pallet. It is also the first of the marks."""


class Handling(NamedTuple):
    weight: float
    needs_forklift: bool


def handling_of(items: Mapping[str, Item], pallets: Sequence[BuiltPallet]) -> dict[str, Handling]:
    """By the id of each item and built pallet."""
    loose = {name: Handling(float(item.weight), item.forklift) for name, item in items.items()}
    return loose | {built.id: Handling(built.weight, True) for built in pallets}


def pieces_of(request: Request, plan: Plan, measures: Measures) -> dict[str, Piece]:
    """By id: the request's items, and then the built pallets."""
    letters = letters_of(request, plan)
    has_stops = len({item.stop for item in request.items}) > 1
    pieces = {
        item.id: Piece(
            item.id,
            letters[item.id],
            name=item.id,
            description=short_description(item),
            size=_size(item, measures),
            weight=measures.weight(float(item.weight)) if item.weight else "",
            stop=item.stop if has_stops else None,
            group=item.group,
            rules=_rules(item),
            marks=_marks(item, measures),
            hazard=hazard_words([item]),
        )
        for item in request.items
    }
    items = {item.id: item for item in request.items}
    for built in plan.pallets or ():
        hazard = hazard_words(items[name] for name in tally(built.placements))
        pieces[built.id] = Piece(
            built.id,
            letters[built.id],
            name=f"{carrier_noun(built)} {built.id}",
            description=contents(built, measures.nouns),
            size=measures.sizes(built.length, built.width, built.height),
            weight=measures.weight(built.weight) if built.weight else "",
            stop=pieces[built.placements[0].item].stop if built.placements else None,
            marks=(hazard,) if hazard else (),
            is_pallet=True,
            is_cage=bool(built.cage),
            hazard=hazard,
        )
    return pieces


def _size(item: Item, measures: Measures) -> str:
    if item.is_cylinder:
        return f"Ø{measures.sizes(float(item.width), float(item.height))}"
    return measures.sizes(float(item.length), float(item.width), float(item.height))


def carrier_noun(built: BuiltPallet) -> str:
    return "cage" if built.cage else "pallet"


def hazard_words(items: Iterable[Item]) -> str:
    """As in "Dangerous: UN1689 class 6.1". It is empty if none of these is."""
    kinds = list(dict.fromkeys(item.hazard for item in items if item.is_dangerous))
    more = len(kinds) - _MOST_HAZARDS_NAMED
    named = joined(*kinds[:_MOST_HAZARDS_NAMED], more > 0 and f"and {more:,} more")
    return named and f"Dangerous: {named}"


def _rules(item: Item) -> str:
    return joined(
        item.group and f"group {item.group}",
        item.priority and f"priority {item.priority:,}",
        item.stack_class is not None and f"stack class {item.stack_class:,}",
        item.filler and "filler",
    )


def _marks(item: Item, measures: Measures) -> tuple[str, ...]:
    load = item.max_load_on_top
    is_bare = not item.stackable or load == 0
    kilograms = convert_weight(item.weight, measures.units.weight, WeightUnit.KG)
    marks = {
        hazard_words([item]): item.is_dangerous,
        "Forklift": item.forklift,
        "Heavy": kilograms >= _HEAVY_KILOGRAMS and not item.forklift,
        "This side up": stays_upright(item),
        "Floor only": item.floor_only,
        "Nothing on top": is_bare,
        f"Max {measures.weight(float(load or 0))} on top": load and not is_bare,
        f"Max {item.max_stack} high": item.max_stack and not is_bare,
    }
    return tuple(mark for mark, applies in marks.items() if applies)


def stays_upright(item: Item) -> bool:
    return item.rotation in ("upright", "fixed", ("height",))


def short_description(item: Item) -> str:
    text = item.description or ""
    return text if len(text) <= _LONGEST_DESCRIPTION else text[: _LONGEST_DESCRIPTION - 1] + "…"


def tally(placements: Placements) -> Counter[str]:
    """How many of each id, in the order in which they are first needed."""
    return Counter(map(placements.item_ids.__getitem__, placements.items.tolist()))


def contents(built: BuiltPallet, nouns: str) -> str:
    """As in "40 × tea, 8 × rice", or "52 boxes of 14 items"."""
    lines = tally(built.placements)
    if len(lines) > _MOST_LINES_NAMED:
        return f"{lines.total():,} {nouns} of {len(lines):,} items"
    return ", ".join(f"{count:,} × {item}" for item, count in lines.items())


def deck_of(request: Request, built: BuiltPallet) -> Deck:
    """Another program's plan may not state it."""
    if built.deck:
        return built.deck
    kind = next(kind for kind in request.pallets if kind.id == built.pallet)
    return Deck(length=plain(kind.length), width=plain(kind.width), height=plain(kind.deck_height))
