"""A workbook to fill in as a packing list, with a column for every rule."""

import io
from decimal import Decimal
from typing import Any, NamedTuple

from loadplan.formats.writers.worksheet import Styles, new_workbook
from loadplan.model.limits import MAX_ITEM_LINES
from loadplan.model.units import LengthUnit, Units, WeightUnit, convert_length, convert_weight

_TEXT: dict[str, Any] = {"validate": "any"}
_YES_OR_NO = {"validate": "list", "source": ["yes", "no"]}
_SHAPE = {"validate": "list", "source": ["box", "cylinder"]}
_COUNT = {"validate": "integer", "criteria": ">=", "value": 0}
_WHOLE = {"validate": "integer", "criteria": "between", "minimum": -9999, "maximum": 9999}
_AMOUNT = {"validate": "decimal", "criteria": ">=", "value": 0}
_TEXT_WIDTH = 22


class _Column(NamedTuple):
    header: str
    cells: dict[str, Any]
    help: str
    """Shown while one of its cells is selected."""


_COLUMNS = (
    _Column("Item No.", _TEXT, "Your code for the article."),
    _Column("Description", _TEXT, "Shown to the crew."),
    _Column("Cartons", _COUNT, "How many boxes, and not the pieces in them."),
    _Column("Length ({length})", _AMOUNT, "The outside of one box."),
    _Column("Width ({length})", _AMOUNT, "The outside of one box."),
    _Column("Height ({length})", _AMOUNT, "The outside of one box, as it stands."),
    _Column("Weight per carton ({weight})", _AMOUNT, "One box, with its packaging."),
    _Column(
        "This side up",
        _YES_OR_NO,
        "Yes: it may turn, but not tip. Empty is no, but yes for a cylinder.",
    ),
    _Column("Stackable", _YES_OR_NO, "No: nothing stands on it. Empty is yes."),
    _Column("Max load on top ({weight})", _AMOUNT, "What one box bears. Empty is no limit."),
    _Column("Max stack", _COUNT, "The most of these boxes on one another."),
    _Column("Floor only", _YES_OR_NO, "Yes: it stands on nothing else."),
    _Column("Loose", _YES_OR_NO, "Yes: it travels beside the pallets, not on one."),
    _Column("Stop", _COUNT, "Where it is unloaded. Stop 1 comes first."),
    _Column("Priority (higher first)", _WHOLE, "Decides what goes if not everything fits."),
    _Column("Filler", _YES_OR_NO, "Yes: it only takes room that is left."),
    _Column("Stack class (higher below)", _WHOLE, "It rests only on the same class or higher."),
    _Column("Load group", _TEXT, "A name, such as the order's number."),
    _Column("Keep together", _YES_OR_NO, "Yes: its group is in one container."),
    _Column("All or nothing", _YES_OR_NO, "Yes: all of its group is loaded, or none."),
    _Column("Apart from", _TEXT, "Groups that it shares no container with, as in tea; coffee."),
    _Column("Forklift", _YES_OR_NO, "Yes: a pallet or a crate that a machine sets down."),
    _Column("Hazard class", _TEXT, "Of dangerous goods, as in 6.1. Segregation is not checked."),
    _Column("UN number", _TEXT, "Of dangerous goods, as in UN1203."),
    _Column("Diameter ({length})", _AMOUNT, "Of a drum or a roll, in place of length and width."),
    _Column("Shape", _SHAPE, "Empty: a cylinder if it has a diameter, and otherwise a box."),
)
# In centimetres and kilograms.
_EXAMPLES = (
    ("EXAMPLE-1", "Overwrite this row", 120, (60, 40, 40), 12, ()),
    ("EXAMPLE-2", "Overwrite or delete", 8, (120, 80, 100), 150, ("yes", "no")),
)


def write_template(units: Units) -> bytes:
    """The workbook, with two lines as examples."""
    output = io.BytesIO()
    with new_workbook(output) as book:
        styles, sheet = Styles.of(book), book.add_worksheet("Packing list")
        sheet.freeze_panes(1, 1)
        for index, (header, cells, help_text) in enumerate(_COLUMNS):
            name = header.format(length=units.length, weight=units.weight)
            # The text format keeps a code's leading zeros.
            width, style = (_TEXT_WIDTH, styles.text) if cells is _TEXT else (len(name) + 3, None)
            sheet.set_column(index, index, width, style)
            sheet.write_string(0, index, name, styles.header)
            sheet.data_validation(
                1, index, MAX_ITEM_LINES, index, cells | {"input_message": help_text}
            )
        for row, (code, description, cartons, sizes, weight, rules) in enumerate(_EXAMPLES, 1):
            amounts = [convert_length(Decimal(size), LengthUnit.CM, units.length) for size in sizes]
            amounts.append(convert_weight(Decimal(weight), WeightUnit.KG, units.weight))
            rounded = (round(float(amount), 2) for amount in amounts)
            sheet.write_row(row, 0, (code, description, cartons, *rounded, *rules))
    return output.getvalue()
