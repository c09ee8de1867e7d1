"""Writes a batch's plans as a zip, piece by piece, with one plan in memory at a time."""

import gzip
import io
import json
import shutil
import stat
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from loadplan.formats.writing import JSON, PlanFormat
from loadplan.jobs.batch_results import Result, read_result
from loadplan.jobs.database import Database
from loadplan.model.job import Job, JobStatus
from loadplan.model.plan import Plan

from ..http.file_names import safe_stem

_NOTES_NAME = "unfinished.txt"
_NOTES_HEADING = "These jobs had not succeeded when this zip was made.\n\n"
_PIECE_BYTES = 64 * 1024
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


def zip_pieces(database: Database, job_ids: Sequence[str], form: PlanFormat) -> Iterator[bytes]:
    """Yields the zip. Its directory comes last, so one that an error cuts short does not open."""
    outlet = _Outlet()
    notes: list[str] = []
    digits = len(str(len(job_ids)))
    with ZipFile(outlet, "w") as archive:
        for position, job_id in enumerate(job_ids, 1):
            number = f"{position:0{digits}}"
            if note := _add_plan(archive, number, read_result(database, job_id), form):
                notes.append(f"{number} {job_id} {note}\n")
            if len(outlet.pending) >= _PIECE_BYTES:
                yield outlet.take()
        if notes:
            archive.writestr(_new_entry(_NOTES_NAME, None), "".join((_NOTES_HEADING, *notes)))
    yield outlet.take()


def _add_plan(archive: ZipFile, number: str, result: Result | None, form: PlanFormat) -> str | None:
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
        plan = Plan.from_json(gzip.decompress(result.plan_gzip))
        # The fastest level, since each HTML page carries megabytes of script.
        archive.writestr(entry, form.write(result.request(), plan), compresslevel=1)
    if job.status is JobStatus.SUCCEEDED:
        return None
    return _note(job, f"{name} is its best plan so far.")


def _note(job: Job, remark: str) -> str:
    name = f"{json.dumps(job.name, ensure_ascii=False)} " if job.name else ""
    return f"{name}{job.status}: {remark}"


def _new_entry(name: str, changed: datetime | None) -> ZipInfo:
    entry = ZipInfo(name, (changed or datetime.now(UTC)).timetuple()[:6])
    # Workbooks too: readers that stream cannot find the end of a stored entry of unknown size.
    entry.compress_type = ZIP_DEFLATED
    entry.external_attr = _FILE_MODE
    return entry
