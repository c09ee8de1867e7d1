"""The files that plans are saved in. Paths are checked before solving, so that none is wasted."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path

from loadplan.cli.input_files import Source
from loadplan.cli.input_requests import Order
from loadplan.cli.terminal import tell
from loadplan.errors import InvalidInputError, LoadplanError
from loadplan.formats.writing import JSON, PLAN_FORMATS, plan_format
from loadplan.model.document import quote
from loadplan.model.plan import Plan
from loadplan.model.request import Request

Identity = tuple[int, int]  # the same for every name of one file


class PlanFile:
    """A file in which a plan can be saved."""

    def __init__(self, path: Path, inputs: Collection[Identity] = ()) -> None:
        self.path = path
        self.format = plan_format(path.name)
        if path.is_dir():
            raise _refusal("must be a file, got the folder", path)
        if path.exists() and _identity(path) in inputs:
            raise _refusal("must not replace the input", path)
        existing = next(folder for folder in path.absolute().parents if folder.exists())
        if not (existing.is_dir() and os.access(existing, os.W_OK)):
            raise _refusal("must be in a folder that can be written to, got", path)

    def save(self, request: Request, plan: Plan) -> None:
        self.write(self.format.write(request, plan))
        self.announce()

    def announce(self) -> None:
        tell(f"Saved the plan in {self.path}")

    def write(self, content: bytes) -> None:
        """Replaces the file atomically, so that a reader never sees half a plan."""
        target = self.path.resolve()
        unfinished = target.with_name(f".loadplan-{os.getpid()}.part")
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            unfinished.write_bytes(content)
            unfinished.replace(target)
        except OSError as error:
            raise LoadplanError(f"{self.path} cannot be written: {error.strerror}") from error
        finally:
            unfinished.unlink(missing_ok=True)


def plan_files(
    output: Path | None, extension: str | None, orders: Sequence[Order], one_job: bool
) -> dict[Source, PlanFile]:
    """The plan file of each order: `output` itself, or a file named after the input inside it."""
    if output is None:
        if extension:
            raise InvalidInputError.at("--format", "needs --output, which names the folder")
        return {}
    form = PLAN_FORMATS.get((extension or JSON.extension).lower())
    if form is None:
        rule = f"must be {' or '.join(PLAN_FORMATS)}, got {quote(extension)}"
        raise InvalidInputError.at("--format", rule)
    inputs = {_identity(source.path) for source, _ in orders if source.path.exists()}
    is_folder = output.is_dir() or (not output.suffix and (extension or not one_job))
    if not is_folder:
        if not one_job:
            raise _refusal("must be a folder when there are several plans, got", output)
        file = PlanFile(output, inputs)
        if extension and file.format != form:
            raise _refusal(f"must end in .{form.extension}, as --format says, got", output)
        return {orders[0].source: file}
    source_of: dict[Path, Source] = {}
    for source, _ in orders:
        target = output / source.plan_name(form.extension)
        if (other := source_of.setdefault(target, source)) != source:
            raise _refusal(f"the plans of {other} and {source} would both be", target)
    return {source: PlanFile(target, inputs) for target, source in source_of.items()}


def _identity(path: Path) -> Identity:
    status = path.stat()
    return status.st_dev, status.st_ino


def _refusal(rule: str, path: Path) -> InvalidInputError:
    return InvalidInputError.at("--output", f"{rule} {path}")
