"""Columns named beside a file, as `--column` takes them."""

from collections.abc import Iterable

from loadplan.errors import Fault, InvalidInputError
from loadplan.model.document import quote


def parse_columns(texts: Iterable[str], place: str) -> dict[str, str]:
    """The header of each field, from texts such as `length=Long side`. `weight=` names none."""
    headers: dict[str, str] = {}
    faults: list[Fault] = []
    for text in texts:
        field, equals, header = (part.strip() for part in text.partition("="))
        if not (field and equals):
            faults.append(Fault(place, f"must be FIELD=HEADER as in length=L1, got {quote(text)}"))
        elif headers.setdefault(field.lower(), header) != header:
            faults.append(Fault(place, f"must name each field once, got {quote(field)} again"))
    if faults:
        raise InvalidInputError(faults)
    return headers
