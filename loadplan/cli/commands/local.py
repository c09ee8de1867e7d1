"""The commands that need no server."""

import json
from pathlib import Path
from typing import Annotated

import typer

from loadplan.cli.flags import AsJson, File, Output, with_flag_groups
from loadplan.cli.inputs import ReadingFlags, faults_in, read_bytes, read_order
from loadplan.cli.outputs import plan_files
from loadplan.cli.progress import progress_bar
from loadplan.cli.summary import show_summary
from loadplan.cli.terminal import show, show_json, tell
from loadplan.formats.json_text import read_json
from loadplan.model.limits import MAX_CHECK_BYTES
from loadplan.model.plan import Plan


@with_flag_groups
def pack(file: File, flags: ReadingFlags, output: Output = None, as_json: AsJson = False) -> None:
    order = read_order(file, flags.overrides())
    files = plan_files(output, [file], one_file=True)
    from loadplan.solvers import solve  # noqa: PLC0415 (Numba is slow to import)

    with progress_bar(file.name) as advance:
        solution = solve(order.request, on_progress=advance, announce=tell)
    if files:
        files[file].save(solution.plan)
    if as_json:
        show_json(solution.plan.to_json())
    else:
        show_summary(order.title, solution.plan, solution.iterations)


@with_flag_groups
def check(
    request_file: Annotated[Path, typer.Argument(metavar="REQUEST", help="The request.")],
    plan_file: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan, as JSON.")],
    flags: ReadingFlags,
    as_json: AsJson = False,
) -> None:
    request = read_order(request_file, flags.overrides()).request
    with faults_in(plan_file):
        plan = Plan.parse(read_json(read_bytes(plan_file, MAX_CHECK_BYTES)))
    from loadplan.model.checker import check_plan  # noqa: PLC0415 (Numba is slow to import)

    violations = check_plan(request, plan)
    if as_json:
        verdict = {"sound": not violations, "violations": [each.to_dict() for each in violations]}
        show_json(json.dumps(verdict).encode())
    elif violations:
        for violation in violations:
            show(str(violation))
    else:
        show("The plan obeys every rule of the request.")
    if violations:
        raise typer.Exit(1)


@with_flag_groups
def convert(
    file: File,
    flags: ReadingFlags,
    as_json: Annotated[bool, typer.Option("--json", help="Print it on one line.")] = False,
) -> None:
    request = read_order(file, flags.overrides()).request
    indent = None if as_json else 2
    show_json(json.dumps(request.to_dict(), indent=indent, ensure_ascii=False).encode())
