"""Turns input files into requests, with the flags that override what the files say."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from loadplan.cli.input_files import Source, faults_in, files_at, read_bytes
from loadplan.cli.input_plans import parse_counts, read_plans
from loadplan.cli.reading_report import tell_reading
from loadplan.cli.remedies import flag_for
from loadplan.errors import Fault, InvalidInputError
from loadplan.formats.packing_list.columns.field_mapping import FIELDS
from loadplan.formats.readers.column_option import parse_columns
from loadplan.formats.readers.equipment_option import CONTAINER, PALLET
from loadplan.formats.reading import DecimalMark, FileReader, Overrides, Reading
from loadplan.model.document import quote
from loadplan.model.library import Library
from loadplan.model.limits import MAX_BODY_BYTES, MAX_CHECK_BYTES
from loadplan.model.options import Algorithm, Arrangement, MixedPallets, Options
from loadplan.model.request import Request
from loadplan.model.revision import with_start
from loadplan.model.start import Start
from loadplan.model.units import LengthUnit, WeightUnit

_NO_LIBRARY = "was read without a library, which needs a server, as `loadplan submit` has"


def _reading(description: str, *names: str, **details: Any) -> Any:
    return typer.Option(*names, help=description, rich_help_panel="Reading", **details)


def _solving(description: str, **details: Any) -> Any:
    return typer.Option(help=description, rich_help_panel="Solving (over the file's)", **details)


@dataclass(frozen=True)
class ReadingFlags:
    container: Annotated[
        list[str] | None,
        _reading(
            "Replaces the file's, as in 40hc, 120x80x150cm or 40hc,quantity=2,payload=24t. "
            "clearance=10x0x5cm stays free at the door, across and under the roof. "
            "vehicle=eu-semi makes a typical vehicle's axle limits a rule. "
            f"Keys: {', '.join(CONTAINER.settings)}. Repeatable. "
            "With a server, a name in the library may stand for the preset.",
            metavar="PRESET|LxWxH",
        ),
    ] = None
    pallet: Annotated[
        list[str] | None,
        _reading(
            "Boxes go onto these, as in eur-pallet,height=1.4m,stackable. The height is the "
            f"load's. Keys: {', '.join(PALLET.settings)}. Replaces the file's. Repeatable.",
            metavar="PRESET|LxWxH",
        ),
    ] = None
    length_unit: Annotated[
        LengthUnit | None, _reading("For sizes that state none.", case_sensitive=False)
    ] = None
    weight_unit: Annotated[
        WeightUnit | None, _reading("For weights that state none.", case_sensitive=False)
    ] = None
    column: Annotated[
        list[str] | None,
        _reading(
            'Names a table\'s column, as in "group=Order no.". '
            f"Fields: {', '.join(FIELDS)}. Repeatable.",
            metavar="FIELD=HEADER",
        ),
    ] = None
    split_by: Annotated[
        str | None,
        _reading(
            "Make a job for each value of this column, named after it. "
            "--column container=HEADER gives each its own containers.",
            metavar="HEADER",
        ),
    ] = None
    together: Annotated[
        bool,
        _reading(
            "Keep each group in one container. --column group=HEADER names the groups.",
            "--together",
        ),
    ] = False
    complete: Annotated[bool, _reading("Load all of each group, or none of it.", "--complete")] = (
        False
    )
    sheet: Annotated[str | None, _reading("The workbook's sheet to read.", metavar="NAME")] = None
    item_master: Annotated[
        Path | None,
        _reading(
            "A table with the sizes, weights and rules of an order's articles.", metavar="FILE"
        ),
    ] = None
    master_sheet: Annotated[
        str | None, _reading("As --sheet, for the item master.", metavar="NAME")
    ] = None
    master_column: Annotated[
        list[str] | None, _reading("As --column, for the item master.", metavar="FIELD=HEADER")
    ] = None
    decimal: Annotated[
        DecimalMark | None, _reading("For numbers such as 1.200.", case_sensitive=False)
    ] = None
    start: Annotated[
        Path | None, _solving("A plan to begin from, as JSON. Few boxes move.", metavar="PLAN")
    ] = None
    on_board: Annotated[
        str | None,
        _solving("How many placements of each container are loaded, as in 196,0.", metavar="N,N"),
    ] = None
    algorithm: Annotated[
        Algorithm | None, _solving("auto runs them all.", case_sensitive=False)
    ] = None
    arrangement: Annotated[
        Arrangement | None,
        _solving(
            "stable is safe and easy to build; compact takes the fewest loading metres.",
            case_sensitive=False,
        ),
    ] = None
    mixed_pallets: Annotated[
        MixedPallets | None,
        _solving(
            "Which lines share a pallet: what is left after full pallets, none, or any.",
            case_sensitive=False,
        ),
    ] = None
    min_support: Annotated[float | None, _solving("Share of a base that must be held.")] = None
    time_limit: Annotated[float | None, _solving("Seconds of solving.")] = None
    parallelism: Annotated[int | None, _solving("Searches side by side.")] = None
    iterations_per_task: Annotated[int | None, _solving("HI-BHA iterations in a task.")] = None
    effort: Annotated[int | None, _solving("Trial loads, instead of the clock.")] = None
    seed: Annotated[int | None, _solving("Another seed gives another search.")] = None

    def overrides(self, library: Library | None = None) -> Overrides:
        if self.split_by is not None and not self.split_by.strip():
            rule = f"must be the header of a column, got {quote(self.split_by)}"
            raise InvalidInputError.at("--split-by", rule)
        options = {
            name: value
            for name, value in vars(self).items()
            if name in Options.model_fields and value is not None
        }
        try:
            Options.parse(options)
        except InvalidInputError as invalid:
            raise InvalidInputError(
                Fault(flag_for(name), message) for name, message in invalid.faults
            ) from None
        return Overrides(
            containers=self.container or (),
            pallets=self.pallet or (),
            length_unit=self.length_unit,
            weight_unit=self.weight_unit,
            options=options,
            columns=parse_columns(self.column or ()),
            sheet=self.sheet,
            decimal=self.decimal,
            together=self.together,
            complete=self.complete,
            item_master=self._master_bytes(),
            master_sheet=self.master_sheet,
            master_columns=parse_columns(self.master_column or (), "master_column"),
            split_by=self.split_by,
            library=library,
        )

    def _master_bytes(self) -> bytes | None:
        if self.item_master is None:
            return None
        with faults_in(Source(self.item_master)):
            return read_bytes(self.item_master, MAX_BODY_BYTES)


class Order(NamedTuple):
    """A request and where it was read from."""

    source: Source
    request: Request

    @property
    def title(self) -> str:
        return self.source.title(self.request.name)


def orders_in(file: Path, flags: ReadingFlags, library: Library | None = None) -> list[Order]:
    """Reads one file and reports how it was read. A split or thpack file gives several orders."""
    reading = _read(file, FileReader(flags.overrides(library)), library)
    return started(_announced_orders(file, reading), flags)


def read_orders(paths: Sequence[Path], flags: ReadingFlags, library: Library | None) -> list[Order]:
    """Reads every file, or raises with the faults of all, so that nothing is half submitted."""
    readings: list[tuple[Path, Reading]] = []
    faults: list[Fault] = []
    reader = FileReader(flags.overrides(library))
    for path in paths:
        with _collecting_faults(faults):
            for file in files_at(path, but=flags.item_master):
                with _collecting_faults(faults):
                    readings.append((file, _read(file, reader, library)))
    if faults:
        raise InvalidInputError(faults)
    orders = [order for file, reading in readings for order in _announced_orders(file, reading)]
    return started(orders, flags)


def started(orders: list[Order], flags: ReadingFlags) -> list[Order]:
    """Gives the orders the start and the boxes on board that the flags name, if they do."""
    if flags.start is None and flags.on_board is None:
        return orders
    if len(orders) > 1:
        flag = "--start" if flags.start else "--on-board"
        raise InvalidInputError.at(flag, f"must come with one request, got {len(orders):,}")
    ((source, request),) = orders
    counts = None if flags.on_board is None else parse_counts(flags.on_board, "--on-board")
    if flags.start:
        (start,) = read_plans(Start, flags.start, 1)
        with faults_in(Source(flags.start)):
            request = with_start(request, start)
    try:
        return [Order(source, with_start(request, None, counts))]
    except InvalidInputError as invalid:
        raise InvalidInputError(
            Fault("--on-board" if place == "on_board" else f"--on-board: {place}", message)
            for place, message in invalid.faults
        ) from None


def sources_of(orders: Sequence[Order]) -> list[Source]:
    return [order.source for order in orders]


def is_one_job(paths: Sequence[Path], orders: Sequence[Order]) -> bool:
    """Whether the input is one file with one request. A folder or a split file never is."""
    return len(orders) == 1 and [orders[0].source] == list(map(Source, paths))


def source_of(orders: Sequence[Order], flags: ReadingFlags) -> str | None:
    """Hashes the files and the flags given, so that the result holds however they are read.

    None if one is a pipe, which cannot be read again.
    """
    given = {name: value for name, value in vars(flags).items() if value is not None}
    paths = [*dict.fromkeys(order.source.path for order in orders), given.pop("item_master", None)]
    paths.append(given.pop("start", None))
    settings = sorted(f"{name}={value}" for name, value in given.items() if value is not False)
    digest = hashlib.sha256(repr(settings).encode())
    for path in filter(None, paths):
        if not path.is_file():
            return None
        digest.update(bytes(Path(path.name)))  # It names a job in a batch.
        digest.update(hashlib.sha256(read_bytes(path, MAX_CHECK_BYTES)).digest())
    return digest.hexdigest()


def _read(file: Path, reader: FileReader, library: Library | None) -> Reading:
    with faults_in(Source(file)):
        try:
            return reader.read(read_bytes(file, MAX_BODY_BYTES))
        except InvalidInputError as invalid:
            if library or not any(map(_may_want_library, invalid.faults)):
                raise
            raise type(invalid)([*invalid.faults, Fault("", _NO_LIBRARY)]) from None


def _may_want_library(fault: Fault) -> bool:
    """Whether it is about an unknown container or pallet, or an order without sizes."""
    lacks_sizes = any(remedy.option == "item_master" for remedy in fault.remedies)
    return lacks_sizes or fault.message.startswith("must be a preset")


def _announced_orders(file: Path, reading: Reading) -> list[Order]:
    if reading.report.shipments:
        tell_reading(Source(file), reading.report, {})
        shipments = enumerate(reading.requests, 1)
        return [Order(Source(file, number, each.name), each) for number, each in shipments]
    tell_reading(Source(file), reading.report, reading.requests[0].groups or {})
    if len(reading.requests) == 1:
        return [Order(Source(file), reading.requests[0])]
    return [Order(Source(file, number), each) for number, each in enumerate(reading.requests, 1)]


@contextmanager
def _collecting_faults(faults: list[Fault]) -> Iterator[None]:
    try:
        yield
    except InvalidInputError as invalid:
        faults += invalid.faults
