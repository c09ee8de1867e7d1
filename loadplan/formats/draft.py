"""A request as a file states it, before it is validated."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from loadplan.errors import Fault, InvalidInputError
from loadplan.model.library import Library
from loadplan.model.library_fields import with_library
from loadplan.model.request import Request

Fields = dict[str, Any]

_LINE_PATH = re.compile(r"(?:items|containers|pallets)\[\d+\]")


@dataclass(frozen=True)
class RequestDraft:
    """The fields of a request, and where in the file each part came from."""

    fields: Fields
    places: Mapping[str, str] = field(default_factory=dict)
    """Where a part came from, in the author's terms: `items[0]` is `line 2`."""
    from_options: Mapping[str, str] = field(default_factory=dict)
    """The option that gave a part, where the file did not."""

    def named(self, name: str | None) -> Self:
        return replace(self, fields=self.fields | {"name": name}) if name else self

    def validate(self, library: Library | None = None) -> Request:
        """Returns the request, or raises InvalidInputError with faults placed by line or row."""
        try:
            return Request.parse(with_library(self.fields, library) if library else self.fields)
        except InvalidInputError as invalid:
            raise InvalidInputError(map(self._place, invalid.faults)) from None

    def _place(self, fault: Fault) -> Fault:
        part, _, key = fault.field.partition(".")
        if part not in self.places:
            return fault
        message = _LINE_PATH.sub(lambda path: self.places.get(path[0], path[0]), fault.message)
        place = ", ".join(filter(None, (self.places[part], key)))
        return Fault(place, message, option=self.from_options.get(part))
