"""Headers over the first and the last box's number, such as "Ctn No. from" and "To"."""

from loadplan.formats.packing_list.languages.label_parser import BOXES, ParsedLabel, parse_label
from loadplan.formats.packing_list.languages.vocabulary import RANGE_ENDS
from loadplan.formats.packing_list.languages.word_splitting import words_in

_NUMBERED = {*BOXES, "box_number"}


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
