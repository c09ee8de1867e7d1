"""Submits one file that is to be split. The server reads it, as its JSON may pass every limit."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from loadplan.cli.input_files import Source, faults_in, read_bytes
from loadplan.cli.input_requests import ReadingFlags
from loadplan.cli.terminal import printable
from loadplan.client import BatchHandle, Client
from loadplan.errors import InvalidInputError, LoadplanError
from loadplan.model.limits import MAX_BODY_BYTES


def is_for_upload(paths: Sequence[Path], flags: ReadingFlags) -> bool:
    """An upload takes one file, and no start."""
    has_start = flags.start is not None or flags.on_board is not None
    return bool(flags.split_by) and len(paths) == 1 and not paths[0].is_dir() and not has_start


def upload_shipments(
    client: Client, file: Path, flags: ReadingFlags, submission: Mapping[str, Any]
) -> BatchHandle:
    """Stores a job for each shipment."""
    source, given = Source(file), flags.overrides()
    assert given.split_by
    fields: dict[str, Any] = {
        "name": printable(source.name),
        "container": given.containers,
        "pallet": given.pallets,
        "length_unit": given.length_unit,
        "weight_unit": given.weight_unit,
        "columns": given.columns,
        "sheet": given.sheet,
        "decimal": given.decimal,
        "item_master": given.item_master,
        "master_sheet": given.master_sheet,
        "master_columns": given.master_columns,
        **dict.fromkeys(given.group_rules, True),
        **given.options,
        **submission,
    }
    with faults_in(source):
        try:
            content = read_bytes(file, MAX_BODY_BYTES)
            return client.submit_file(content, split_by=given.split_by, **fields)
        except InvalidInputError as invalid:
            raise InvalidInputError(
                fault.moved_to("") if fault.field == "file" else fault for fault in invalid.faults
            ) from None


def shipments_in(client: Client, batch: BatchHandle, file: Path) -> list[Source]:
    """Returns the source of each of the batch's jobs, in their order."""
    names = {job.id: job.name for job in client.jobs(batch=batch.id)}
    if batch.reading and batch.reading.shipments not in (None, len(batch.jobs)):
        raise LoadplanError(f"Jobs of batch {batch.id} were deleted. Submit it with another key.")
    return [
        Source(file, number, names.get(job.id) or job.id)
        for number, job in enumerate(batch.jobs, 1)
    ]
