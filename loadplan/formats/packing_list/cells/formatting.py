"""Number formats, failed formulas and hidden cells, which the workbook library does not give.

They are read in the child process that unpacks the workbook. Rows count from 1 and columns from 0.
"""

import re
from typing import NamedTuple

_LONGEST = 255
_ZEROS = re.compile(r"0{2,30}")
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*\]|[_*].|\[[A-Za-z]+\d*\]|(.)')
# A date, a condition, or a comma or per cent sign that scales shows something other than the value.
_SHOWS_THE_VALUE = re.compile(r"general|[#0?,. /\d]*[#0?\d]\.?")
_WORDS = re.compile(r"""[^\W\d_]|["'”″]""")


class NumberFormat(NamedTuple):
    """What a format adds to a value: zeros as in 00417, or words as in 60 cm."""

    digits: int = 0
    label: str = ""


class Formatting(NamedTuple):
    formats: dict[tuple[int, int], NumberFormat]
    failures: dict[tuple[int, int], str]
    """An error such as #REF!, or a formula that was saved without its value."""
    hidden_rows: list[int]
    hidden_columns: list[range]


def parse_format(code: str) -> NumberFormat | None:
    """Finds the zeros or the label that an Excel format code adds to a value, if any."""
    if _ZEROS.fullmatch(code):
        return NumberFormat(digits=len(code))
    label = pattern = ""
    for quoted, escaped, symbol, bare in _TOKEN.findall(code[:_LONGEST]):
        if bare == ";":  # The other sections are for what is not a positive number.
            break
        label += quoted + escaped + symbol
        pattern += bare
    is_labelled = _WORDS.search(label) and _SHOWS_THE_VALUE.fullmatch(pattern.strip().lower())
    return NumberFormat(label=label.strip()) if is_labelled else None
