"""Expands paths on the command line into input files, and reads their bytes."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import NamedTuple

from loadplan.cli.remedies import fault_with_flags
from loadplan.errors import Fault, InputTooLargeError, InvalidInputError
from loadplan.model.document import quote

_STANDARD_INPUT = Path("-")
_EXTENSIONS = (".json", ".txt", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
PLAN_MARK = ".plan"
_HIDDEN = (".", "~$")  # Excel keeps a ~$ file beside each open workbook.


class Source(NamedTuple):
    """Where a request comes from: a file, and its place there if the file holds several."""

    path: Path
    instance: int | None = None
    shipment: str | None = None
    """Its name, if the file is split."""

    def __str__(self) -> str:
        return self._numbered(str(self.path))

    @property
    def name(self) -> str:
        """The source's name without its folder."""
        return self._numbered(self.path.name)

    @property
    def stem(self) -> str:
        stem = "stdin" if self.path == _STANDARD_INPUT else self.path.stem
        return stem if self.instance is None else f"{stem}-{self.instance}"

    def _numbered(self, file: str) -> str:
        name = "standard input" if self.path == _STANDARD_INPUT else file
        if self.shipment:
            return f"{name}, shipment {quote(self.shipment)}"
        return name if self.instance is None else f"{name} #{self.instance}"

    def title(self, name: str | None) -> str:
        """Heads the plan of the request that has this name."""
        source = Source(self.path) if self.shipment else self
        return f"{name} ({source})" if name else str(self)


def files_at(path: Path, but: Path | None = None) -> list[Path]:
    """Returns the path itself or, for a folder, its files that may be requests, `but` for one."""
    if path == _STANDARD_INPUT or not path.is_dir():
        return [path]
    others = (file for file in path.iterdir() if but is None or file.resolve() != but.resolve())
    if files := sorted(filter(_may_be_request, others)):
        return files
    raise InvalidInputError.at(str(path), f"holds no file that ends in {', '.join(_EXTENSIONS)}")


def read_bytes(path: Path, limit: int) -> bytes:
    """Reads a file, or standard input for `-`. Raises if it has over `limit` bytes."""
    try:
        with nullcontext(sys.stdin.buffer) if path == _STANDARD_INPUT else path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InvalidInputError.at("", f"cannot be read: {error.strerror}") from None
    if len(data) > limit:
        raise InputTooLargeError.at("", f"must be at most {limit >> 20} MB, got more")
    return data


@contextmanager
def faults_in(source: Source) -> Iterator[None]:
    """Puts the file's name before the place of each fault."""
    try:
        yield
    except InvalidInputError as invalid:
        raise InvalidInputError(
            Fault(f"{source}: {place}" if place else str(source), message)
            for place, message in map(fault_with_flags, invalid.faults)
        ) from None


def _may_be_request(file: Path) -> bool:
    is_saved_plan = file.stem.lower().endswith(PLAN_MARK)
    is_hidden = file.name.startswith(_HIDDEN)
    return file.suffix.lower() in _EXTENSIONS and not (is_hidden or is_saved_plan)
