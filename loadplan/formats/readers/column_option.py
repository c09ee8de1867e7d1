"""The `column` option: texts such as `length=Long side`."""

from collections.abc import Iterable

from loadplan.errors import Fault, InvalidInputError
from loadplan.model.document import quote


def parse_columns(texts: Iterable[str], option: str = "column") -> dict[str, str]:
    """Maps each field to its header, from texts such as `length=L1`. `weight=` names none."""
    headers: dict[str, str] = {}
    messages: list[str] = []
    for text in texts:
        field, equals, header = (part.strip() for part in text.partition("="))
        if not (field and equals):
            messages.append(f"must be FIELD=HEADER as in length=L1, got {quote(text)}")
        elif headers.setdefault(field.lower(), header) != header:
            messages.append(f"must name each field once, got {quote(field)} again")
    if messages:
        raise InvalidInputError(Fault(option, each, option=option) for each in messages)
    return headers
