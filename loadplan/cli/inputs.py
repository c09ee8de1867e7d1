"""Reads the files named on the command line, with the flags that amend them."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from loadplan.cli.outputs import PLAN_SUFFIX
from loadplan.errors import Fault, InputTooLargeError, InvalidInputError
from loadplan.formats.reading import Overrides, read_request
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.options import Algorithm, Options
from loadplan.model.request import Request
from loadplan.model.units import LengthUnit, WeightUnit

_STANDARD_INPUT = Path("-")
_EXTENSIONS = (".json", ".txt")


def _reading(description: str, **details: Any) -> Any:
    return typer.Option(help=description, rich_help_panel="Reading", **details)


def _solving(description: str, **details: Any) -> Any:
    return typer.Option(help=description, rich_help_panel="Solving (over the file's)", **details)


@dataclass(frozen=True)
class ReadingFlags:
    container: Annotated[
        list[str] | None,
        _reading(
            "Replaces the file's, as in 40hc or 120x80x150cm. Repeatable.", metavar="PRESET|LxWxH"
        ),
    ] = None
    length_unit: Annotated[
        LengthUnit | None, _reading("For sizes that state none.", case_sensitive=False)
    ] = None
    weight_unit: Annotated[
        WeightUnit | None, _reading("For weights that state none.", case_sensitive=False)
    ] = None
    algorithm: Annotated[
        Algorithm | None, _solving("auto runs them all.", case_sensitive=False)
    ] = None
    min_support: Annotated[float | None, _solving("Share of a base that must be held.")] = None
    time_limit: Annotated[float | None, _solving("Seconds of solving.")] = None
    parallelism: Annotated[int | None, _solving("Searches side by side.")] = None
    iterations_per_task: Annotated[int | None, _solving("HI-BHA iterations in a task.")] = None
    effort: Annotated[int | None, _solving("Trial loads, instead of the clock.")] = None
    seed: Annotated[int | None, _solving("Another seed gives another search.")] = None

    def overrides(self) -> Overrides:
        options = {
            name: value
            for name, value in vars(self).items()
            if name in Options.model_fields and value is not None
        }
        try:
            Options.parse(options)
        except InvalidInputError as invalid:
            raise InvalidInputError(
                Fault(f"--{name.replace('_', '-')}", message) for name, message in invalid.faults
            ) from None
        return Overrides(self.container or (), self.length_unit, self.weight_unit, options)


class Order(NamedTuple):
    """A request and the file that it was read from."""

    path: Path
    request: Request

    @property
    def title(self) -> str:
        return f"{self.request.name} ({self.path})" if self.request.name else str(self.path)


def read_order(path: Path, overrides: Overrides) -> Order:
    with faults_in(path):
        return Order(path, read_request(read_bytes(path, MAX_BODY_BYTES), overrides))


def read_orders(paths: Sequence[Path], overrides: Overrides) -> list[Order]:
    """Read every file, or raise with the faults of all, so that nothing is half submitted."""
    orders: list[Order] = []
    faults: list[Fault] = []
    for path in paths:
        files = _files_at(path)
        if not files:
            faults.append(Fault(str(path), f"holds no {' or '.join(_EXTENSIONS)} file"))
        for file in files:
            try:
                orders.append(read_order(file, overrides))
            except InvalidInputError as invalid:
                faults += invalid.faults
    if faults:
        raise InvalidInputError(faults)
    return orders


def is_one_file(paths: Sequence[Path]) -> bool:
    """The shape of the output follows the arguments, never what a folder happens to hold."""
    return len(paths) == 1 and not paths[0].is_dir()


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with nullcontext(sys.stdin.buffer) if path == _STANDARD_INPUT else path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InvalidInputError.at("", f"cannot be read: {error.strerror}") from None
    if len(data) > limit:
        raise InputTooLargeError.at("", f"must be at most {limit >> 20} MB, got more")
    return data


@contextmanager
def faults_in(path: Path) -> Iterator[None]:
    """Put the file's name before the place of each fault."""
    name = "standard input" if path == _STANDARD_INPUT else str(path)
    try:
        yield
    except InvalidInputError as invalid:
        raise InvalidInputError(
            Fault(f"{name}: {place}" if place else name, message)
            for place, message in invalid.faults
        ) from None


def _files_at(path: Path) -> list[Path]:
    return sorted(filter(_may_be_request, path.iterdir())) if path.is_dir() else [path]


def _may_be_request(file: Path) -> bool:
    name = file.name.lower()
    is_saved_plan = name.endswith(PLAN_SUFFIX)
    return name.endswith(_EXTENSIONS) and not (name.startswith(".") or is_saved_plan)
