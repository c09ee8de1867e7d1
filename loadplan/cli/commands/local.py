"""`pack`, `check`, `review` and `convert`: the commands that need no server."""

import json
from pathlib import Path
from typing import Annotated

import typer

from loadplan.cli.flags import AsJson, File, Output, OutputFormat, with_flag_groups
from loadplan.cli.input_plans import read_plans
from loadplan.cli.input_requests import ReadingFlags, is_one_job, orders_in, sources_of
from loadplan.cli.output_files import plan_files
from loadplan.cli.plan_summary import show_summary
from loadplan.cli.progress import progress_bar
from loadplan.cli.terminal import show, show_documents, show_json, tell
from loadplan.model.json_size import refuse_unsendable
from loadplan.model.layout import Layout
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.plan import Plan

RequestPath = Annotated[Path, typer.Argument(metavar="REQUEST", help="The request.")]
PlanPath = Annotated[Path, typer.Argument(metavar="PLAN", help="A plan, as JSON.")]


@with_flag_groups
def pack(
    file: File,
    flags: ReadingFlags,
    output: Output = None,
    extension: OutputFormat = None,
    as_json: AsJson = False,
) -> None:
    orders = orders_in(file, flags)
    one_job = is_one_job([file], orders)
    files = plan_files(output, extension, sources_of(orders), one_job)
    from loadplan.solvers import solve  # noqa: PLC0415 (Numba is slow to import)

    documents: list[bytes] = []
    for order in orders:
        with progress_bar(order.source.shipment or order.source.name) as advance:
            solution = solve(order.request, on_progress=advance, announce=tell)
        for target in files[order.source]:
            target.save(order.request, solution.plan)
        if as_json:
            documents.append(solution.plan.to_json())
        else:
            show_summary(order.title, solution.plan, solution.iterations, order.request)
    if as_json:
        show_documents(documents, one_job)


@with_flag_groups
def check(
    request_file: RequestPath, plan_file: PlanPath, flags: ReadingFlags, as_json: AsJson = False
) -> None:
    orders = orders_in(request_file, flags)
    one_job = is_one_job([request_file], orders)
    plans = read_plans(Plan, plan_file, len(orders))
    from loadplan.model.checker import check_plan  # noqa: PLC0415 (Numba is slow to import)

    found = [check_plan(order.request, plan) for order, plan in zip(orders, plans, strict=True)]
    if as_json:
        verdicts = (
            {"sound": not violations, "violations": [each.to_dict() for each in violations]}
            for violations in found
        )
        show_documents([json.dumps(verdict).encode() for verdict in verdicts], one_job)
    else:
        for order, violations in zip(orders, found, strict=True):
            for line in list(map(str, violations)) or ["The plan obeys every rule of the request."]:
                show(line if one_job else f"{order.source}: {line}")
    if any(found):
        raise typer.Exit(1)


@with_flag_groups
def review(
    request_file: RequestPath,
    plan_file: PlanPath,
    flags: ReadingFlags,
    output: Output = None,
    extension: OutputFormat = None,
    as_json: AsJson = False,
) -> None:
    orders = orders_in(request_file, flags)
    one_job = is_one_job([request_file], orders)
    layouts = read_plans(Layout, plan_file, len(orders))
    files = plan_files(output, extension, sources_of(orders), one_job)
    from loadplan.reviewing import review as reviewing  # noqa: PLC0415 (Numba is slow to import)

    reviews = list(map(reviewing.review, (order.request for order in orders), layouts))
    for order, verdict in zip(orders, reviews, strict=True):
        plan = verdict.plan if verdict.sound else None
        for file in files[order.source]:
            if plan:
                file.save(order.request, plan)
            else:
                tell(f"{file.path} is not written, since the plan breaks a rule.")
        if plan and not as_json:
            show_summary(order.title, plan, (), order.request)
        for violation in () if as_json else verdict.violations:
            show(str(violation) if one_job else f"{order.source}: {violation}")
    if as_json:
        show_documents([verdict.to_json() for verdict in reviews], one_job)
    if not all(verdict.sound for verdict in reviews):
        raise typer.Exit(1)


@with_flag_groups
def convert(
    file: File,
    flags: ReadingFlags,
    as_json: Annotated[bool, typer.Option("--json", help="Print it on one line.")] = False,
) -> None:
    orders = orders_in(file, flags)
    requests, one_job = [order.request for order in orders], is_one_job([file], orders)
    for request in requests:
        refuse_unsendable(request)
    document = requests[0].to_dict() if one_job else [r.to_dict() for r in requests]
    text = json.dumps(document, indent=None if as_json else 2, ensure_ascii=False).encode()
    # Spaces must not take a request past the limit of a file.
    show_json(requests[0].to_json() if one_job and len(text) >= MAX_BODY_BYTES else text)
