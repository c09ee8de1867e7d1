"""Writes a batch's plans as a zip, piece by piece, with one plan in memory at a time."""

import asyncio
import gzip
import io
import json
import shutil
import stat
from collections.abc import AsyncIterator, Mapping
from datetime import UTC, datetime
from functools import partial
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from loadplan.formats.writing import JSON, PlanFormat
from loadplan.jobs.db.database import Database
from loadplan.jobs.results.batch_results import Result, read_result
from loadplan.model.file_names import safe_stem
from loadplan.model.job import Job, JobStatus

from ..http.spooling import spooled
from ..state.export_queues import LARGEST_SMALL, Compute, ExportQueues
from ..state.export_work import write_stored

_NOTES_NAME = "unfinished.txt"
_NOTES_HEADING = (
    "These jobs had not succeeded when this zip was made. The batch's totals leave them out.\n\n"
)
_REVIEW_NAME = "needs-review.txt"
_REVIEW_HEADING = "These jobs needed review when this zip was made.\n\n"
_PIECE_BYTES = 64 * 1024
_FILE_BYTES = 10_000  # Beginning a file takes as long as writing this much of a plan.
_FILE_MODE = (stat.S_IFREG | 0o644) << 16


class _Outlet:
    """Collects what a ZipFile writes. As it cannot seek, ZipFile never goes back to a header."""

    def __init__(self) -> None:
        self.pending = bytearray()

    def write(self, data: bytes, /) -> int:
        self.pending += data
        return len(data)

    def take(self) -> bytes:
        piece, self.pending = bytes(self.pending), bytearray()
        return piece

    def flush(self) -> None:
        pass

    def close(self) -> None:
        pass


async def zip_pieces(
    database: Database,
    exports: ExportQueues,
    sizes: Mapping[str, int],
    form: PlanFormat,
    review: bool = False,
) -> AsyncIterator[bytes]:
    """Yields the zip of the jobs whose ids and sizes are given, with `review` a list of concerns.

    Each plan queues for its own turn, so that a slow reader holds up no other export. The zip's
    directory comes last, so one that an error cuts short does not open.
    """
    outlet = _Outlet()
    archive = ZipFile(outlet, "w")  # Not closed on an error: a thread may still be adding to it.
    notes: list[str] = []
    concerns: list[str] = []
    digits = len(str(len(sizes)))
    # Many small plans are not small work.
    is_small = sum(size + _FILE_BYTES for size in sizes.values()) * form.cost <= LARGEST_SMALL
    least_size = 0 if is_small else LARGEST_SMALL + 1

    def add(number: str, job_id: str, compute: Compute) -> None:
        result = read_result(database, job_id)
        if note := _add_plan(archive, number, result, form, compute):
            notes.append(f"{number} {job_id} {note}\n")
        if review and result and result.job.needs_review:
            concerns.append(f"{number} {job_id} {_note(result.job, _concerns(result.job))}\n")

    for position, (job_id, size) in enumerate(sizes.items(), 1):
        work = partial(add, f"{position:0{digits}}", job_id)
        await exports.run(max(size * form.cost, least_size), work)
        if len(outlet.pending) >= _PIECE_BYTES:
            async for piece in spooled(outlet.take()):
                yield piece
    if notes:
        archive.writestr(_new_entry(_NOTES_NAME, None), "".join((_NOTES_HEADING, *notes)))
    if concerns:
        archive.writestr(_new_entry(_REVIEW_NAME, None), "".join((_REVIEW_HEADING, *concerns)))
    await asyncio.to_thread(archive.close)
    yield outlet.take()


def _add_plan(
    archive: ZipFile, number: str, result: Result | None, form: PlanFormat, compute: Compute
) -> str | None:
    """Adds the job's plan if it has one. Returns a note on the job unless it has succeeded."""
    if result is None:
        return "was deleted during the download."
    job = result.job
    if result.plan_gzip is None:
        return _note(job, f"no plan. {job.error or ''}".strip())
    # The number makes the name unique on any file system, and never a device's such as CON.
    name = f"{number}-{safe_stem(job.name, job.id)}.plan.{form.extension}"
    entry = _new_entry(name, job.finished_at)
    if form is JSON:
        with archive.open(entry, "w") as file:
            shutil.copyfileobj(gzip.GzipFile(fileobj=io.BytesIO(result.plan_gzip)), file)
    else:
        content = compute(
            partial(write_stored, form.write, result.request_json(), result.plan_gzip)
        )
        # The fastest level, since each HTML page carries megabytes of script.
        archive.writestr(entry, content, compresslevel=1)
    if job.status is JobStatus.SUCCEEDED:
        return None
    return _note(job, f"{name} is its best plan so far.")


def _concerns(job: Job) -> str:
    warnings = f" (warnings: {', '.join(job.warnings)})" if job.warnings else ""
    return f"{', '.join(job.concerns)}{warnings}".replace("_", " ")


def _note(job: Job, remark: str) -> str:
    """One line, whatever the name holds: all that does not print is escaped."""
    name = ""
    if job.name:
        name = f"{json.dumps(job.name, ensure_ascii=False)} "
        name = "".join(each if each.isprintable() else json.dumps(each)[1:-1] for each in name)
    return f"{name}{job.status}: {remark}"


def _new_entry(name: str, changed: datetime | None) -> ZipInfo:
    entry = ZipInfo(name, (changed or datetime.now(UTC)).timetuple()[:6])
    # Workbooks too: readers that stream cannot find the end of a stored entry of unknown size.
    entry.compress_type = ZIP_DEFLATED
    entry.external_attr = _FILE_MODE
    return entry
