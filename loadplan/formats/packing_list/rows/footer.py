"""Finding the rows below a total that are not cargo: pallets, containers, summaries and notes.

More cargo may follow a total, as in a list with one for each order, so a row is left out only for a
reason. A "carrier" here is a pallet or a container.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

from loadplan.formats.packing_list.cells.number_parser import UnreadableError, parse_numeral
from loadplan.formats.packing_list.cells.sheet import Row, is_blank, looks_numeric, text_of
from loadplan.formats.packing_list.columns.column import ROWS_SAMPLED, Columns
from loadplan.formats.packing_list.languages.folding import EAST_ASIAN, fold
from loadplan.formats.packing_list.languages.label_parser import PALLETS, WEIGHTS
from loadplan.formats.packing_list.languages.vocabulary import (
    FOOTER_WORDS,
    HEADER_WORDS,
    LANGUAGES,
    LETTER,
)
from loadplan.formats.packing_list.languages.word_splitting import words_in
from loadplan.formats.packing_list.rows.row_kinds import (
    CONTINUED,
    ClassifiedRow,
    fields_named,
    is_sized,
    labels_in,
    mentions_total,
    name_cells,
    size_cells,
)

_RUNNING_TOTAL = re.compile(LANGUAGES.pattern("running_total"))
_WORD = re.compile(f"{LETTER}{{2,}}|{EAST_ASIAN}")
_DIGIT = re.compile(r"\d")
_CONTAINER_NUMBER = re.compile(r"\b[a-z]{3}u ?\d{6,7}\b")
_LONGEST_NAME = 80
_CARRIERS = {"pallet", "container"}
_OF_CARRIERS = {
    *("carton", "cartons", "number", "filler", "total", "per", "quantity", "aside", "details"),
    *("dimensions", *WEIGHTS, "inner", "outer", "limit"),
}
_NOT_CARGO = ("total", "note", "blank", "repeated header", CONTINUED)


def find_footer(rows: Sequence[ClassifiedRow], columns: Columns) -> set[int]:
    """Finds the numbers of the footer's rows that would else be read, or refused, as cargo."""
    first, *sections = _sections(rows, columns)
    if all(kind in _NOT_CARGO for section in sections for _, kind in section):
        return set()
    sampled = (row for row, kind in first[:ROWS_SAMPLED] if kind == "line")
    loaded = {carrier for row in sampled for carrier in _carriers(row, columns)}
    if any(column.words.has(*PALLETS) for column in columns.values() if column.sides):
        loaded.add("pallet")
    footer: set[int] = set()
    for section in sections:
        found = {*_other_tables(section, columns, _CARRIERS - loaded)}
        doubtful = [row for row, kind in section if kind in ("line", "partial")]
        found |= {row.number for row in doubtful if _carriers(row, columns) - loaded}
        rest = [entry for entry in section if entry.row.number not in found]
        if all(_is_note(row, kind, columns) for row, kind in rest):
            found |= {row.number for row, kind in rest if _passes_for_line(row, kind, columns)}
            if found and section[-1].kind == "total":
                found.add(section[-1].row.number)
        elif found and _is_counted(found, section, columns):
            continue
        footer |= found
    return set() if footer and _is_counted(footer, rows, columns) else footer


def _sections(rows: Sequence[ClassifiedRow], columns: Columns) -> list[list[ClassifiedRow]]:
    """Splits the rows after each total."""
    sections: list[list[ClassifiedRow]] = [[]]
    has_cargo = False
    for entry in rows:
        sections[-1].append(entry)
        if entry.kind == "line":
            has_cargo = True
        elif has_cargo and _ends_section(entry, columns):
            sections.append([])
    return sections


def _ends_section(entry: ClassifiedRow, columns: Columns) -> bool:
    row, kind = entry
    if any(map(_RUNNING_TOTAL.search, labels_in(row))):
        return False
    is_unlabelled = kind == "partial" and all(map(looks_numeric, row.filled))
    is_sum = mentions_total(row) or (is_unlabelled and not any(name_cells(row, columns)))
    return kind == "total" or (is_sum and not is_sized(size_cells(row, columns)))


def _other_tables(
    section: Sequence[ClassifiedRow], columns: Columns, carriers: set[str]
) -> Iterator[int]:
    """Yields the numbers of the rows in summaries and in tables of carriers.

    Such a table runs from its title or header to a blank row, a title or the cargo's header.
    """
    is_open = has_rows = False
    previous = 0
    for row, kind in section:
        if has_rows and (row.number > previous + 1 or _is_title(row) or kind == "repeated header"):
            is_open = has_rows = False
        previous = row.number
        if _opens_table(row, kind, columns, carriers):
            is_open, has_rows = True, False
        elif is_open and any(map(looks_numeric, row.filled)):
            has_rows = True
        elif is_open and _is_title(row) and _DIGIT.search(text_of(row.filled[0])):
            is_open = False  # As "Container 2", over more cargo.
        if is_open and kind not in _NOT_CARGO:
            yield row.number


def _opens_table(row: Row, kind: str, columns: Columns, carriers: set[str]) -> bool:
    if kind == "note" and _is_title(row):
        (title,) = labels_in(row)
        meanings = _meanings(title)
        is_of_carriers = bool(meanings & carriers and meanings & {"details", "dimensions"})
        return ("summary" in meanings or is_of_carriers) and not _DIGIT.search(title)
    if kind == "another header":  # Unless it is of carriers it may head cargo, and is refused.
        first, *others = labels_in(row)
        sizes = [label for label in others if "dimensions" in _meanings(label)]
        is_of_goods = not fields_named(row).isdisjoint({"id", "description"})
        labels = sizes if is_of_goods else [first, *sizes]
        return any(_carriers_in(label) & carriers for label in labels)
    if kind != "line" or any(map(looks_numeric, row.cells)) or "" in size_cells(row, columns):
        return False
    return bool(fields_named(row) - {"id", "description"})


def _is_title(row: Row) -> bool:
    return len(row.filled) == 1 and not looks_numeric(row.filled[0])


def _carriers(row: Row, columns: Columns) -> set[str]:
    """Finds the carriers that a row names, as "Euro pallet 2" does and "Pallet jack" does not."""
    cells = [cell for cell in name_cells(row, columns) if cell != ""]
    found: set[str] = set()
    for cell in cells or labels_in(row)[:1]:
        if _WORD.search(name := fold(str(cell)[:_LONGEST_NAME])):
            if not (carriers := _carriers_in(name)):
                return set()
            found |= carriers
    return found


def _carriers_in(name: str) -> set[str]:
    meanings = _meanings(_CONTAINER_NUMBER.sub("container", name))
    return meanings & _CARRIERS if meanings <= _CARRIERS | _OF_CARRIERS else set()


def _meanings(name: str) -> set[str]:
    words = _WORD.findall(name) if name.isascii() else filter(_WORD.match, words_in(name))
    meanings = (FOOTER_WORDS.get(word) or HEADER_WORDS.get(word, "unknown") for word in words)
    return {"pallet" if meaning == "pallets" else meaning for meaning in meanings}


def _passes_for_line(row: Row, kind: str, columns: Columns) -> bool:
    """Whether a note looks enough like cargo to need a warning, unlike "Net weight, 150"."""
    has_size = len(row.filled) > 2 and is_sized(size_cells(row, columns))
    return kind == "line" or (kind == "partial" and has_size)


def _is_note(row: Row, kind: str, columns: Columns) -> bool:
    """Whether a row is not cargo: it has no sizes, words among its sizes, or no count."""
    if kind not in ("line", "partial"):
        return kind in _NOT_CARGO
    sizes = size_cells(row, columns)
    has_words = any(not is_blank(size) and not looks_numeric(size) for size in sizes)
    count = columns.get("quantity")
    has_count = count is None or _DIGIT.search(text_of(row.at(count.index)))
    return not is_sized(sizes) or (has_words and len(sizes) > 1) or not has_count


def _is_counted(footer: set[int], rows: Sequence[ClassifiedRow], columns: Columns) -> bool:
    """Whether a later total counts those rows with the rest, which makes them cargo."""
    if "quantity" not in columns:
        return False
    added, includes_some = Decimal(0), False
    for row, kind in rows:
        count = Decimal(0)
        with suppress(UnreadableError):
            count = parse_numeral(row.at(columns["quantity"].index)).with_point or count
        if kind == "line":
            added += count
            includes_some |= row.number in footer and count > 0
        elif includes_some and count == added and mentions_total(row):
            return True
    return False
