"""Where plans are saved. The places are checked first, so that no solving is wasted."""

import os
from collections.abc import Sequence
from pathlib import Path

from loadplan.cli.terminal import tell
from loadplan.errors import InvalidInputError, LoadplanError
from loadplan.formats.writing import plan_writer
from loadplan.model.plan import Plan

PLAN_SUFFIX = ".plan.json"


class PlanFile:
    """A file in which a plan can be saved."""

    def __init__(self, path: Path, inputs: Sequence[Path] = ()) -> None:
        self.path = path
        self._write = plan_writer(path.name)
        if path.is_dir():
            raise _refusal("must be a file, got the folder", path)
        if path.exists() and any(each.exists() and each.samefile(path) for each in inputs):
            raise _refusal("must not replace the input", path)
        existing = next(folder for folder in path.absolute().parents if folder.exists())
        if not (existing.is_dir() and os.access(existing, os.W_OK)):
            raise _refusal("must be in a folder that can be written to, got", path)

    def save(self, plan: Plan) -> None:
        self.write(plan)
        tell(f"Saved the plan in {self.path}")

    def write(self, plan: Plan) -> None:
        """Whoever watches the file sees the old plan or the new one, never half of one."""
        target = self.path.resolve()
        unfinished = target.with_name(f".loadplan-{os.getpid()}.part")
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            unfinished.write_bytes(self._write(plan))
            unfinished.replace(target)
        except OSError as error:
            raise LoadplanError(f"{self.path} cannot be written: {error.strerror}") from error
        finally:
            unfinished.unlink(missing_ok=True)


def plan_files(output: Path | None, inputs: Sequence[Path], one_file: bool) -> dict[Path, PlanFile]:
    """The plan file of each input: `output` itself, or a file named after the input inside it."""
    if output is None:
        return {}
    if one_file and not output.is_dir():
        return {inputs[0]: PlanFile(output, inputs)}
    if output.suffix and not output.is_dir():
        raise _refusal("must be a folder when there are several plans, got", output)
    source_of: dict[Path, Path] = {}
    for source in inputs:
        target = output / (source.stem + PLAN_SUFFIX)
        if (other := source_of.setdefault(target, source)) != source:
            raise _refusal(f"the plans of {other} and {source} would both be", target)
    return {source: PlanFile(target, inputs) for target, source in source_of.items()}


def _refusal(rule: str, path: Path) -> InvalidInputError:
    return InvalidInputError.at("--output", f"{rule} {path}")
