"""The files that plans are saved in. Paths are checked before solving, so that none is wasted."""

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from loadplan.cli.input_files import PLAN_MARK, Source
from loadplan.cli.plan_names import plan_stems
from loadplan.cli.terminal import tell
from loadplan.client import BatchHandle
from loadplan.errors import InvalidInputError, LoadplanError
from loadplan.formats.writing import JSON, PLAN_FORMATS, SUMMARY_FORMATS, PlanFormat, plan_format
from loadplan.model.document import quote
from loadplan.model.plan import Plan
from loadplan.model.request import Request

Identity = tuple[int, int]  # the same for every name of one file

_ZIP = "zip"


class PlanFile:
    """A file in which a plan can be saved."""

    def __init__(self, path: Path, inputs: Collection[Identity] = ()) -> None:
        self.path = path
        self.format = plan_format(path.name)
        _require_writable(path, inputs)

    def save(self, request: Request, plan: Plan) -> None:
        write_all([self], request, plan)
        self.announce()

    def announce(self) -> None:
        tell(f"Saved the plan in {self.path}")

    def write(self, content: bytes) -> None:
        _replace(self.path, content)


class BatchFile:
    """A file for a batch: a zip of its plans, or its summary as a spreadsheet."""

    def __init__(self, path: Path, extension: str | None) -> None:
        self._path = path
        self._kind = path.suffix.lower().removeprefix(".")
        self.is_zip = self._kind == _ZIP
        self._plan_format = _format_named(extension)
        if self._kind not in (_ZIP, *SUMMARY_FORMATS):
            sheets = " or ".join(f".{each}" for each in SUMMARY_FORMATS)
            raise _refusal(
                f"must end in .zip for the plans, or {sheets} for the summary, got", path
            )
        _require_writable(path)

    def save(self, batch: BatchHandle) -> None:
        if self.is_zip:
            with _making_room_for(self._path):
                batch.save_plans(self._path, self._plan_format.extension)
        else:
            _replace(self._path, batch.summary(self._kind))
        tell(f"Saved the {'plans' if self.is_zip else 'summary'} in {self._path}")


def plan_files(
    outputs: Sequence[Path] | None, extension: str | None, sources: Sequence[Source], one_job: bool
) -> dict[Source, list[PlanFile]]:
    """Finds each source's plan files, one for each of the outputs."""
    if extension and not outputs:
        raise InvalidInputError.at("--format", "needs --output, which names the folder")
    stems = plan_stems(sources) if outputs else {}
    found = [_files_at(output, extension, stems, one_job) for output in outputs or ()]
    return {source: [files[source] for files in found] for source in sources}


def write_all(files: Sequence[PlanFile], request: Request, plan: Plan) -> None:
    """Saves the plan in each file without announcing it."""
    for file in files:
        file.write(file.format.write(request, plan))


def batch_files(outputs: Sequence[Path], extension: str | None) -> list[BatchFile]:
    """`extension` names the format of the plans in each zip."""
    files = [BatchFile(output, extension) for output in outputs]
    if extension and not any(file.is_zip for file in files):
        raise _refusal("must end in .zip when --format is given, got", outputs[0])
    return files


def _files_at(
    output: Path, extension: str | None, stems: Mapping[Source, str], one_job: bool
) -> dict[Source, PlanFile]:
    """Each source's plan file: `output` itself, or one in it with the source's stem."""
    form = _format_named(extension)
    inputs = {_identity(path) for path in {source.path for source in stems} if path.exists()}
    is_folder = output.is_dir() or (not output.suffix and (extension or not one_job))
    if not is_folder:
        if not one_job:
            raise _refusal("must be a folder when there are several plans, got", output)
        file = PlanFile(output, inputs)
        if extension and file.format != form:
            raise _refusal(f"must end in .{form.extension}, as --format says, got", output)
        return dict.fromkeys(stems, file)
    source_of: dict[Path, Source] = {}
    for source, stem in stems.items():
        target = output / f"{stem}{PLAN_MARK}.{form.extension}"
        if (other := source_of.setdefault(target, source)) != source:
            raise _refusal(f"the plans of {other} and {source} would both be", target)
    return {source: PlanFile(target, inputs) for target, source in source_of.items()}


def save_new(paths: Sequence[Path], extension: str, content: bytes) -> None:
    """Writes files that users fill in, and so must never be replaced."""
    for path in paths:
        if path.suffix.lower() != extension:
            raise _refusal(f"must end in {extension}, got", path)
        if path.exists():
            raise _refusal("must not exist yet, got", path)
        _require_writable(path)
    for path in paths:
        _replace(path, content)


def _format_named(extension: str | None) -> PlanFormat:
    form = PLAN_FORMATS.get((extension or JSON.extension).lower())
    if form is None:
        rule = f"must be {' or '.join(PLAN_FORMATS)}, got {quote(extension)}"
        raise InvalidInputError.at("--format", rule)
    return form


def _require_writable(path: Path, inputs: Collection[Identity] = ()) -> None:
    if path.is_dir():
        raise _refusal("must be a file, got the folder", path)
    if path.exists() and _identity(path) in inputs:
        raise _refusal("must not replace the input", path)
    existing = next(folder for folder in path.absolute().parents if folder.exists())
    if not (existing.is_dir() and os.access(existing, os.W_OK)):
        raise _refusal("must be in a folder that can be written to, got", path)


@contextmanager
def _making_room_for(path: Path) -> Iterator[None]:
    """Makes the file's folder, and names the file in any error from writing it."""
    try:
        path.resolve().parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        raise LoadplanError(f"{path} cannot be written: {error.strerror}") from error


def _replace(path: Path, content: bytes) -> None:
    """Replaces the file atomically, so that a reader never sees half of it."""
    target = path.resolve()
    unfinished = target.with_name(f".loadplan-{os.getpid()}.part")
    with _making_room_for(path):
        try:
            unfinished.write_bytes(content)
            unfinished.replace(target)
        finally:
            unfinished.unlink(missing_ok=True)


def _identity(path: Path) -> Identity:
    status = path.stat()
    return status.st_dev, status.st_ino


def _refusal(rule: str, path: Path) -> InvalidInputError:
    return InvalidInputError.at("--output", f"{rule} {path}")
