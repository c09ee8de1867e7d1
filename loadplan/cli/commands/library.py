"""`library`: the articles, containers and pallets that are saved on a server."""

import json
from collections.abc import Mapping
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer

from loadplan.cli.connecting import Url, connect
from loadplan.cli.flags import AsJson
from loadplan.cli.input_files import Source, faults_in, read_bytes
from loadplan.cli.library_facts import show_entries, show_entry, show_import
from loadplan.cli.reading_report import tell_master_reading
from loadplan.cli.terminal import show, show_json, tell
from loadplan.errors import Fault, InvalidInputError
from loadplan.formats.overrides import DecimalMark
from loadplan.formats.readers.column_option import parse_columns
from loadplan.formats.readers.equipment_option import CONTAINER, PALLET
from loadplan.formats.readers.json_text import read_json
from loadplan.model.document import quote
from loadplan.model.library import Kind
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.units import LengthUnit, Units, WeightUnit

Part = Annotated[Kind, typer.Argument(metavar="KIND", help="items, containers or pallets.")]
EntryId = Annotated[str, typer.Argument(metavar="ID", help="The article's number, or the name.")]
Lengths = Annotated[
    LengthUnit | None, typer.Option(help="For sizes that state none.", case_sensitive=False)
]
Weights = Annotated[
    WeightUnit | None, typer.Option(help="For weights that state none.", case_sensitive=False)
]

_OPTION_OF = {Kind.CONTAINERS: CONTAINER, Kind.PALLETS: PALLET}

library = typer.Typer(no_args_is_help=True)


@library.command("list", help="List entries by id, or search them.")
def list_entries(
    kind: Part,
    search: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Only if the id or description holds this.")
    ] = None,
    limit: Annotated[int, typer.Option(min=1, max=10**9, help="The most to list.")] = 50,
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    with connect(url) as client:
        listed = client.library.entries(kind, search)
        found, has_more = list(islice(listed, limit)), next(listed, None)
    if as_json:
        _show_as_json(found)
    elif found:
        show_entries(kind, found)
    else:
        show(f"No {kind} with {quote(search)}." if search else f"No {kind}.")
    if has_more:
        tell(f"These are the first {limit:,}. A higher --limit lists more.")


@library.command("show", help="Show one entry.")
def show_one(kind: Part, entry_id: EntryId, url: Url = None, as_json: AsJson = False) -> None:
    with connect(url) as client:
        entry = client.library.get(kind, entry_id)
    (_show_as_json if as_json else show_entry)(entry)


@library.command(help="Save an entry, in place of any with that id.")
def put(
    kind: Part,
    entry_id: EntryId,
    words: Annotated[
        str | None,
        typer.Argument(
            metavar="[PRESET|LxWxH]",
            help="As for --container or --pallet, such as 7200x2450x2400mm,payload=5.5t.",
        ),
    ] = None,
    file: Annotated[
        Path | None,
        typer.Option("--from", metavar="FILE", help="The entry as JSON; - is standard input."),
    ] = None,
    description: Annotated[str | None, typer.Option(metavar="TEXT", help="What it is.")] = None,
    length_unit: Lengths = None,
    weight_unit: Weights = None,
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    given = {"length": length_unit, "weight": weight_unit}
    units = Units.parse({name: unit for name, unit in given.items() if unit})
    if file and words is None:
        fields = _fields_in(file)
    elif words is not None and not file and kind in _OPTION_OF:
        fields = _fields_of(kind, words, units)
    else:
        ways = "either a preset or sizes, or --from FILE" if kind in _OPTION_OF else "--from FILE"
        raise InvalidInputError.at("", f"An entry of {kind} is given by {ways}.")
    fields = {"units": units.to_dict(), **fields}
    if description is not None:
        fields["description"] = description
    with connect(url) as client:
        entry = client.library.put(kind, entry_id, fields)
    tell(f"Saved {quote(entry_id)} among the {kind}.")
    (_show_as_json if as_json else show_entry)(entry)


@library.command(help="Remove an entry. Jobs that were made with it keep their figures.")
def delete(kind: Part, entry_id: EntryId, url: Url = None) -> None:
    with connect(url) as client:
        client.library.delete(kind, entry_id)
    tell(f"Deleted {quote(entry_id)} from the {kind}.")


@library.command("import", help="Save every article of an item master or, after a fault, none.")
def import_items(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="An item master; - is standard input.")
    ],
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="FIELD=HEADER", help="Names a column. Repeatable."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The sheet to read.")] = None,
    length_unit: Lengths = None,
    weight_unit: Weights = None,
    decimal: Annotated[
        DecimalMark | None, typer.Option(help="For numbers such as 1.200.", case_sensitive=False)
    ] = None,
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    columns = parse_columns(column or ())
    with connect(url) as client, faults_in(Source(file)):
        result = client.library.import_items(
            read_bytes(file, MAX_BODY_BYTES),
            columns=columns,
            sheet=sheet,
            length_unit=length_unit,
            weight_unit=weight_unit,
            decimal=decimal,
        )
    tell_master_reading(Source(file), result.reading)
    if as_json:
        show_json(result.to_json())
    else:
        show_import(result)


def _fields_in(file: Path) -> Mapping[str, Any]:
    with faults_in(Source(file)):
        document = read_json(read_bytes(file, MAX_BODY_BYTES))
        if not isinstance(document, dict):
            raise InvalidInputError.at("", f"must be an object, got {quote(document)}")
        return document


def _fields_of(kind: Kind, words: str, units: Units) -> Mapping[str, Any]:
    try:
        return _OPTION_OF[kind].parse(words, units, units)
    except InvalidInputError as invalid:
        # Without their option, since this command has no such flag.
        raise InvalidInputError(Fault(*fault) for fault in invalid.faults) from None


def _show_as_json(document: object) -> None:
    show_json(json.dumps(document, ensure_ascii=False).encode())
