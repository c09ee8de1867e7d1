"""Telling the column that marks lines as loose from one that counts loose cartons.

Its words are no meaning in `[headers]`: as part of "Loose cartons" or "Gewicht ohne Palette" they
must not change what the rest of the header says.
"""

import re
from collections.abc import Sequence

from loadplan.formats.packing_list.cells.sheet import Cell, text_of
from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.languages.folding import LONGEST_LABEL, fold
from loadplan.formats.packing_list.languages.label_parser import CARTONS, PALLETS, parse_label
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES, answer_in
from loadplan.formats.packing_list.languages.word_splitting import with_spaces

_LOOSE = re.compile(rf"\b{LANGUAGES.word_pattern('loose')}\b")
# As in "Ship loose" and "Loose cargo".
_MAY_ACCOMPANY = {*CARTONS, "item", "description", "shipped", "outer"}


def mentions_loose(text: str) -> bool:
    return _beside_loose(text) is not None


def denies_loose(text: str) -> bool:
    """Whether a header denies that the cargo is loose, as "Not loose" does."""
    return parse_label(_beside_loose(text) or "").has("negation", "forbidden", "number")


def says_loose(text: str) -> bool:
    """Whether a header or a cell says that the cargo is loose, and nothing else."""
    if (rest := _beside_loose(text)) is None:
        return False
    words = parse_label(rest)
    is_measure = words.sides or words.length_unit or words.weight_unit
    return not (words.unknown or is_measure) and {*words.meanings} <= _MAY_ACCOMPANY


def marks_loose(column: Column, cells: Sequence[Cell], columns: Sequence[Column]) -> bool:
    """Whether a column says of each line if it is loose. `cells` are a sample of its own."""
    if not says_loose(column.header):
        return False
    texts = [text_of(cell) for cell in cells]
    answers = [text for text in texts if answer_in(text) is not None or says_loose(text)]
    if not all(map(str.isdigit, answers)):
        return 2 * len(answers) >= len(texts)
    # 1 and 0 may also be counts: of "Loose cartons", or of what is left beside full "Pallets".
    counts_pallets = any(each.field == "quantity" and each.words.has(*PALLETS) for each in columns)
    may_count = column.role or column.words.has(*CARTONS, "item") or (texts and counts_pallets)
    return answers == texts and not may_count


def _beside_loose(text: str) -> str | None:
    """Returns a text without its word for loose, or None if it has no such word."""
    words = fold(with_spaces(text[:LONGEST_LABEL])).replace("_", " ").split()
    rest, found = _LOOSE.subn(" ", " ".join(words))
    return rest if found else None
