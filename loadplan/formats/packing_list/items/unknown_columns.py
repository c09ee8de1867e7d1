"""Columns whose headers are not understood, and the warnings that name them.

No vocabulary is complete, and any such column may be the true count, weight or id, or a rule.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from loadplan.errors import Fault, InvalidInputError, Remedy
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.cells.sheet import is_blank, text_of
from loadplan.formats.packing_list.columns.code_column import CODES
from loadplan.formats.packing_list.columns.column import MOST_OFFERED, NOT, Column
from loadplan.formats.packing_list.columns.field_mapping import settled_by
from loadplan.formats.packing_list.columns.loose_column import mentions_loose
from loadplan.formats.packing_list.columns.packaging import heads_package_types
from loadplan.formats.packing_list.items.column_arithmetic import ColumnArithmetic
from loadplan.formats.packing_list.items.rule_warnings import speaks_of_a_rule
from loadplan.formats.packing_list.languages.vocabulary import answer_in
from loadplan.formats.packing_list.table.detection import Purpose, Table
from loadplan.formats.packing_list.table.header_roles import COUNTS_BOXES
from loadplan.formats.packing_list.table.planner_headers import planner_header
from loadplan.formats.packing_list.values.cargo import CargoTable, columns_of, unused_of
from loadplan.formats.packing_list.values.line_reader import heads_count_units
from loadplan.model.document import quote


def unknown_columns(cargo: CargoTable) -> list[Column]:
    """Lists the ignored columns that hold something, and that nothing else accounts for."""
    sources = (cargo.reader.lengths.column, cargo.reader.weights.column)
    return [
        column
        for column in cargo.unused
        if column.is_unknown and column not in sources
        if not (_has_own_reading(column) or speaks_of_a_rule(column))
        if not all(is_blank(line.row.at(column.index)) for line in cargo.lines)
    ]


@contextmanager
def naming_unknown_columns(table: Table, overrides: Overrides) -> Iterator[None]:
    """Names the unknown columns too, where the block refuses a table for want of a column."""
    try:
        yield
    except InvalidInputError as invalid:
        if not any(fault.remedies and not fault.option for fault in invalid.faults):
            raise
        described, columns, log = columns_of(table, overrides.columns, {})
        told = str(invalid)
        unknown = [
            column
            for column in unused_of(described, columns)
            if column.is_unknown and column.label not in told and not _has_own_reading(column)
            if column.sample(table.body)
        ]
        if not unknown:
            raise
        remedy = Remedy("column", purpose="if one settles this")
        rule = f"has headers that are not known: {_labels(unknown)}"
        raise InvalidInputError([*invalid.faults, Fault(log.header_place, rule, remedy)]) from None


def warn_of_unknown_columns(cargo: CargoTable, overrides: Overrides) -> None:
    """Names each unknown column, with the field that its cells suit and the column read instead."""
    log, settled = cargo.log, settled_by(overrides.columns)
    if (codes := cargo.columns.get("id")) and codes.role == CODES and not codes.is_named:
        message = f"Column {codes.label} is taken to hold the ids"
        log.warn("column_assumed", message, Remedy("column", "", "id", "if not"))
    answered = _warn_of_answers(cargo)
    if not (unknown := [each for each in unknown_columns(cargo) if each not in answered]):
        return
    arithmetic = ColumnArithmetic(cargo)
    unknown = [column for column in unknown if not arithmetic.repeats_the_list(column)]
    counts = [] if "quantity" in settled else _rival_counts(cargo, unknown, arithmetic)
    weights = [] if "weight" in settled else _rival_weights(cargo, unknown, arithmetic)
    if counts:
        _warn_of_rival_counts(cargo, counts)
    if weights:
        _warn_of_rival_weights(cargo, weights)
    if rest := [column for column in unknown if column not in (*counts, *weights)]:
        message = f"Not read, as the header is not known: {_labels(rest)}"
        log.warn("column_ignored", message, Remedy("column", purpose="if one holds a field"))


def _warn_of_answers(cargo: CargoTable) -> list[Column]:
    """Warns of the unused columns of yes and no, and returns them. It guesses no meaning."""
    columns = [
        column
        for column in cargo.unused
        if column.role is None and not _has_own_reading(column) and _holds_answers(column, cargo)
    ]
    purpose = f"if it is a rule, with {quote(NOT.strip())} before the header if yes denies it"
    for column in columns:
        if not speaks_of_a_rule(column):  # It has a warning of its own.
            message = f"Column {column.label} says yes or no, but its rule is not known"
            cargo.log.warn("rule_ignored", message, Remedy("column", purpose=purpose))
    return columns


def _has_own_reading(column: Column) -> bool:
    """Whether its header is known as a whole, though its words are not."""
    header = column.header
    is_of_packages = heads_count_units(column) or heads_package_types(column)
    return bool(planner_header(header)) or is_of_packages or mentions_loose(header)


def may_miscount(cargo: CargoTable) -> bool:
    """Whether it is a packing list in which nothing plainly counts the boxes."""
    if cargo.table.purpose is not Purpose.LIST:
        return False
    count = cargo.columns.get("quantity")
    is_derived = "pieces_per_box" in cargo.columns or (count is not None and count.numbers_boxes)
    return not is_derived and (count is None or count.rank < COUNTS_BOXES)


def _rival_counts(
    cargo: CargoTable, unknown: Sequence[Column], arithmetic: ColumnArithmetic
) -> list[Column]:
    """Lists the columns that may count the boxes, where only pieces or nothing is counted."""
    if not may_miscount(cargo):
        return []
    is_counted = "quantity" in cargo.columns
    return [
        column
        for column in unknown
        if arithmetic.may_count(column)
        if not is_counted or all(map(float.__le__, arithmetic.values(column), arithmetic.boxes))
    ]


def _rival_weights(
    cargo: CargoTable, unknown: Sequence[Column], arithmetic: ColumnArithmetic
) -> list[Column]:
    """Lists the columns that may hold the weight, where none or a doubtful one is read."""
    weight = cargo.weight_column
    is_sure = weight is not None and weight.words.is_understood and not weight.words.has("net")
    numeric = [each for each in unknown if arithmetic.values(each) and not each.words.length_unit]
    weighed = [
        each for each in numeric if each.words.weight_unit or arithmetic.has_weight_units(each)
    ]
    if is_sure:
        return [] if weight and weight.words.has("gross") else weighed
    return [] if cargo.table.purpose is Purpose.ORDER and not weighed else numeric


def _holds_answers(column: Column, cargo: CargoTable) -> bool:
    cells = (line.row.at(column.index) for line in cargo.lines)
    texts = {text_of(cell) for cell in cells if not is_blank(cell)}
    # Without an unknown word, ones and zeros are more likely amounts, as under "Discount".
    is_amount = texts <= ({"1"} if column.is_unknown else {"0", "1"})
    return not is_amount and all(answer_in(text) is not None for text in texts)


def _warn_of_rival_counts(cargo: CargoTable, rivals: Sequence[Column]) -> None:
    read = cargo.columns.get("quantity")
    remedies = [column.read_as("quantity") for column in rivals[:MOST_OFFERED]]
    if read and len(rivals) == 1:
        remedies.append(rivals[0].read_as("pieces_per_box", "if it gives the pieces in a box"))
    taken = f"Column {read.label} is taken to count boxes" if read else "No count is read"
    message = f"{taken}, though {_labels(rivals, 'or')} may count them"
    cargo.log.warn("quantity_assumed", message, *remedies)


def _warn_of_rival_weights(cargo: CargoTable, rivals: Sequence[Column]) -> None:
    labels = _labels(rivals, "or")
    remedies = [column.read_as("weight") for column in rivals[:MOST_OFFERED]]
    if read := cargo.weight_column:
        message = f"Column {read.label} is read as the weight, though {labels} may be"
        cargo.log.warn("weight_basis_assumed", message, *remedies)
    else:
        message = f"No weights are read, though {labels} may hold them"
        cargo.log.warn("weight_missing", message, *remedies)


def _labels(columns: Sequence[Column], word: str = "and") -> str:
    *first, last = (column.label for column in columns)
    return f"{', '.join(first)} {word} {last}" if first else last
