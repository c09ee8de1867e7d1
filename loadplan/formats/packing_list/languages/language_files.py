"""What a language file may hold, and the loading of a folder of them."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from loadplan.errors import LoadplanError
from loadplan.formats.packing_list.languages.folding import fold, without_accents
from loadplan.model.item import Shape
from loadplan.model.units import LengthUnit, WeightUnit

HAZARD_FIELDS = ("hazard_class", "un_number")
PLANNER_FIELDS = (
    *("priority", "priority_rank", "filler", "stack_class"),
    *("group", "together", "complete", "apart_from"),
    *("forklift", "shape", *HAZARD_FIELDS),
)
"""The fields that a planner adds to a supplier's list."""

KEYS: dict[str, tuple[str, ...]] = {
    "headers": (
        *("length", "width", "height", "depth", "dimensions", "volume"),
        *("weight", "gross", "net", "total", "line", "per"),
        *("carton", "cartons", "pallet", "pallets", "pieces", "outer", "inner"),
        *("case_pack", "quantity", "box_number", "amount", "number"),
        *("name", "id", "item", "description"),
        *("rotation", "upright", "tiltable", "stackable", "unstackable"),
        *("negation", "forbidden", "locked", "fragile"),
        *("load_on_top", "max_stack", "layers", "floor", "stop"),
        *("remark", "limit", "order", "shipped", "other", "aside", "filler"),
    ),
    "plain_headers": PLANNER_FIELDS,
    "vague_headers": PLANNER_FIELDS,
    "priorities": ("urgent", "high", "normal", "low"),
    "length_units": tuple(LengthUnit),
    "weight_units": tuple(WeightUnit),
    "answers": ("yes", "no"),
    "rotations": ("any", "upright", "fixed", "lying"),
    "shapes": tuple(Shape),
    "range_ends": ("first", "last"),
    "footers": ("summary", "details", "pallet", "container", "aside"),
    "side_letters": ("length", "width", "height", "depth"),
    "words": (
        *("total", "count_unit_headers", "empty", "ticks", "legend_yes", "legend_or", "legend_no"),
        *("range", "times", "plus", "per", "total_initial", "short_compound_parts"),
        *("side_initials", "length_width_height", "width_in_lower_case", "width_alone"),
        *("letters_before_size", "letters_after_size", "loose", "legend_means"),
        *("vague", "per_after", "carton_units", "crosses"),
        *("package_type_headers", "pallet_units", "hazard_marks", "not_dangerous"),
        *("orientation", "permits", "demands", "beside_rule", "may_deny"),
        *("diameter", "beside_diameter"),
    ),
    "patterns": (
        *("alphabet", "before_total", "after_total", "total_compound_start"),
        *("running_total", "list_sheet_name", "rule_in_text", "carton_only", "same_in_plural"),
        *("unit_of_measure", "cubic_metres", "cubic_feet", "higher_first", "higher_below"),
        *("master_sheet_name", "order_sheet_name", "stock", "means_per", "shipment_header"),
    ),
}
"""The keys that each section may have. Each holds a list of strings."""

_MATCHES_NOTHING = "(?!)"


class LanguageFileError(LoadplanError):
    """A language file is malformed, or contradicts another."""


class CodePage(NamedTuple):
    """An encoding that is not Unicode, and how a text without known words is recognised."""

    name: str
    signature: str | None = None
    """A regular expression that all the non-ASCII lines match together, once decoded."""
    subset: str | None = None
    """A narrower encoding. A text that decodes in it is taken to be in this code page."""


class Languages:
    """The union of the `*.toml` files in a folder, since one list may mix languages."""

    def __init__(self, folder: Path) -> None:
        self._entries: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
        """By section and key: each entry, and the name of a file that has it."""
        pages: list[CodePage] = []
        for path in sorted(folder.glob("[!.]*.toml")):
            try:
                sections = tomllib.loads(path.read_text(encoding="utf-8-sig"))
                described = sections.pop("code_pages", {})
                pages += [CodePage(name, **signs) for name, signs in described.items()]
                self._add(sections, path.name)
            except (ValueError, TypeError, AttributeError) as error:
                raise LanguageFileError(f"{path.name}: {error}") from error
        self.code_pages = sorted(pages, key=lambda page: page.name)

    def meanings(self, section: str) -> dict[str, str]:
        """Maps each folded word of a section to its key. Underscores join a phrase's words."""
        found: dict[str, str] = {}
        files: dict[str, str] = {}
        for meaning in KEYS[section]:
            for entry, file in self._entries[section, meaning].items():
                word = "_".join(fold(entry).split())
                if found.setdefault(word, meaning) != meaning:
                    raise LanguageFileError(
                        f'"{entry}" must have one meaning in [{section}], got {meaning} in '
                        f"{file} and {found[word]} in {files[word]}"
                    )
                files[word] = file
        return found

    def words(self, key: str) -> frozenset[str]:
        """Returns a list in `[words]`, in lower case, both with its accents and without."""
        entries = self._entries[_checked("words", key)]
        return frozenset(form for entry in entries for form in (entry.lower(), fold(entry)))

    def word_pattern(self, key: str) -> str:
        """Returns a regular expression for any word of a list in `[words]`."""
        return any_word(self.words(key))

    def pattern(self, key: str) -> str:
        """Returns a regular expression for a list in `[patterns]`, with accents or without."""
        entries = self._entries[_checked("patterns", key)]
        return _any_of({form for entry in entries for form in (entry, without_accents(entry))})

    def spellings(self) -> frozenset[str]:
        """Returns every word that is not ASCII, in lower case and with its accents."""
        lists = (words for (section, _), words in self._entries.items() if section != "patterns")
        words = (word for entries in lists for entry in entries for word in entry.lower().split())
        return frozenset(word for word in words if not word.isascii())

    def alphabet(self) -> str:
        """Returns a character class of the letters of scripts that put spaces between words."""
        return f"[{''.join(self._entries['patterns', 'alphabet'])}]"

    def _add(self, sections: dict[str, Any], file: str) -> None:
        for section, lists in sections.items():
            for key, entries in lists.items():
                place = _checked(section, key)
                if not isinstance(entries, list) or not all(map(_is_text, entries)):
                    raise ValueError(f"{section}.{key} must be a list of words, got {entries!r}")
                self._entries[place].update(dict.fromkeys(entries, file))


def any_word(words: Iterable[str]) -> str:
    """Returns a regular expression for any of these words, taken literally."""
    return _any_of(map(re.escape, words))


def _any_of(patterns: Iterable[str]) -> str:
    longest_first = sorted(patterns, key=lambda pattern: (-len(pattern), pattern))
    return f"(?:{'|'.join(longest_first)})" if longest_first else _MATCHES_NOTHING


def _checked(section: str, key: str) -> tuple[str, str]:
    if key not in KEYS.get(section, ()):
        known = ", ".join(KEYS.get(section, KEYS))
        raise ValueError(f"unknown key {section}.{key}; the known ones are {known}")
    return section, key


def _is_text(entry: object) -> bool:
    return isinstance(entry, str) and entry != ""
