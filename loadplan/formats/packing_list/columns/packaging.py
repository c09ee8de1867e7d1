"""Headers and cells that say what kind of package a line is."""

import re
from functools import lru_cache

from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.columns.loose_column import mentions_loose
from loadplan.formats.packing_list.languages.folding import header_key
from loadplan.formats.packing_list.languages.label_parser import PALLETS, parse_label
from loadplan.formats.packing_list.languages.language_files import any_word
from loadplan.formats.packing_list.languages.vocabulary import FOOTER_WORDS, LANGUAGES, PALLET_UNITS
from loadplan.formats.packing_list.languages.word_splitting import words_in

_CARTON_ITSELF = re.compile(LANGUAGES.pattern("carton_only"), re.IGNORECASE)
# Repeated, since a header may say the same in several languages.
_PACKAGE_TYPE = re.compile(
    f"{any_word(map(header_key, LANGUAGES.words('package_type_headers')))}{{1,3}}"
)


def heads_package_types(column: Column) -> bool:
    return _PACKAGE_TYPE.fullmatch(header_key(column.header)) is not None


def names_cartons(header: str) -> bool:
    """Whether a header has a word for a carton that cannot mean a pallet, as "package" can."""
    return _CARTON_ITSELF.search(header) is not None


@lru_cache(maxsize=256)
def says_pallets(text: str) -> bool:
    """Whether a unit or a kind of package is a pallet, as in "3 PLT" but not in "No pallet"."""
    label = parse_label(text)
    is_named = label.has(*PALLETS) or any(
        word in PALLET_UNITS or FOOTER_WORDS.get(word) == "pallet" for word in words_in(text)
    )
    return is_named and not (label.has("negation", "number", "per") or mentions_loose(text))
