"""The commands that change a plan on a server: `revise`, `revisions`, `on-board` and `link`."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from loadplan.cli.connecting import JobId, OutageNotice, Url, Wait, connect, explaining_interrupt
from loadplan.cli.exit_codes import DetailedExitCodes
from loadplan.cli.flags import AsJson, Output, with_flag_groups
from loadplan.cli.follow_jobs import Reporting, follow_jobs
from loadplan.cli.input_files import Source, faults_in
from loadplan.cli.input_plans import parse_counts, read_plans
from loadplan.cli.input_requests import (
    Order,
    ReadingFlags,
    orders_in,
    source_of,
    sources_of,
    started,
)
from loadplan.cli.job_facts import row_of
from loadplan.cli.output_files import plan_files
from loadplan.cli.queue_flags import QueueFlags
from loadplan.cli.server_library import ServerLibrary
from loadplan.cli.tables import show_table
from loadplan.cli.terminal import show, show_json, tell
from loadplan.client import JobHandle
from loadplan.errors import InvalidInputError
from loadplan.formats.reading import FileReader
from loadplan.model.layout import Layout
from loadplan.model.library import Library
from loadplan.model.revision import OnBoard, TakeOff

ChangedFile = Annotated[
    Path | None,
    typer.Argument(metavar="[FILE]", help="The changed list or request; else the job's own."),
]
FinishedPlan = Annotated[
    Path | None, typer.Option("--plan", metavar="PLAN", help="Store this plan, if it is sound.")
]
Afresh = Annotated[bool, typer.Option("--afresh", help="Plan from empty containers.")]
Counts = Annotated[
    str | None,
    typer.Argument(metavar="[N,N]", help="How many placements of each container are loaded."),
]
TakenOff = Annotated[
    list[str] | None,
    typer.Option(metavar="ID", help="Confirm that these boxes are off again. Repeatable."),
]


@with_flag_groups
def revise(
    job_id: JobId,
    flags: ReadingFlags,
    queueing: QueueFlags,
    file: ChangedFile = None,
    plan_file: FinishedPlan = None,
    afresh: Afresh = False,
    url: Url = None,
    wait: Wait = False,
    output: Output = None,
    as_json: AsJson = False,
    detailed: DetailedExitCodes = False,
) -> None:
    _refuse_conflicts(flags, queueing, plan_file, afresh, waits=bool(wait or output))
    submission = queueing.submission()
    plan = read_plans(Layout, plan_file, 1)[0] if plan_file else None
    ticks = None
    if flags.on_board is not None and not flags.start:  # They then count the job's own plan.
        ticks, flags = parse_counts(flags.on_board, "--on-board"), replace(flags, on_board=None)
    with connect(url, queueing.retry_seconds, OutageNotice(), detailed=detailed) as client:
        job = client.job(job_id)
        library = ServerLibrary(lambda: client)
        orders = orders_in(file, flags, library) if file else [_own_order(job, flags, library)]
        if len(orders) > 1:
            raise InvalidInputError.at(str(file), f"must hold one request, got {len(orders):,}")
        if file and queueing.idempotency_key is not None:
            submission["source"] = source_of(orders, flags)
        sources = sources_of(orders)
        reporting = Reporting(plan_files(output, None, sources, True), as_json, True, detailed)
        if ticks is not None:
            job.set_on_board(ticks)
        request = orders[0].request
        start = request.start if flags.start else None
        revision = job.revise(request, plan=plan, afresh=afresh, start=start, **submission)
        (tell if as_json else show)(revision.id)
        if wait or output:
            with explaining_interrupt("revision", revision.id):
                follow_jobs(sources, [revision], reporting, timeout=queueing.timeout)
            for entry in revision.on_board().take_off:
                tell(_to_take_off(entry))
        elif as_json:
            show_json(revision.status().to_json())


def revisions(job_id: JobId, url: Url = None, as_json: AsJson = False) -> None:
    with connect(url) as client:
        history = client.job(job_id).revisions()
    if as_json:
        show_json(history.to_json())
        return
    rows = ((*row_of(job), "yes" if job.id == history.current else "") for job in history.revisions)
    show_table(("Job", "Name", "Status", "Created", "Full", "Current"), rows, text_columns=4)


def on_board(
    job_id: JobId,
    counts: Counts = None,
    taken_off: TakenOff = None,
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    ticks = None if counts is None else parse_counts(counts, "N,N")
    with connect(url) as client:
        job = client.job(job_id)
        is_report = ticks or taken_off
        loaded = job.set_on_board(ticks, taken_off=taken_off or ()) if is_report else job.on_board()
    if as_json:
        show_json(loaded.to_json())
    else:
        _show_on_board(loaded)


def link(
    job_id: JobId,
    withdraw: Annotated[bool, typer.Option("--withdraw", help="Make it open nothing.")] = False,
    url: Url = None,
) -> None:
    with connect(url) as client:
        if withdraw:
            client.job(job_id).withdraw_link()
            tell(f"Withdrew the link of the job {job_id}")
        else:
            show(client.job(job_id).link())


def _refuse_conflicts(
    flags: ReadingFlags, queueing: QueueFlags, plan_file: Path | None, afresh: bool, waits: bool
) -> None:
    ways = {"--plan": plan_file, "--afresh": afresh, "--start": flags.start}
    if len(given := [flag for flag, value in ways.items() if value]) > 1:
        raise InvalidInputError.at(given[0], f"must not come with {given[1]}")
    if queueing.finish_by is not None:
        raise InvalidInputError.at("--finish-by", "is for batches. Give a revision --time-limit")
    if queueing.timeout is not None and not waits:
        raise InvalidInputError.at("--timeout", "needs --wait or --output, which wait for plans")


def _own_order(job: JobHandle, flags: ReadingFlags, library: Library) -> Order:
    """The job's request, read with the flags as if it were a file."""
    source = Source(Path(job.id))
    stored = job.request().model_copy(update={"start": None}).to_json()
    with faults_in(source):
        (request,) = FileReader(flags.overrides(library)).read(stored).requests
    return started([Order(source, request)], flags)[0]


def _show_on_board(loaded: OnBoard) -> None:
    for number, count in enumerate(loaded.containers, 1):
        show(f"Container {number}: {count:,} on board")
    if loaded.current:
        show(f"This job has been replaced. The current one is {loaded.current}.")
    for entry in loaded.take_off:
        show(_to_take_off(entry))


def _to_take_off(entry: TakeOff) -> str:
    boxes = Counter(box.item for box in entry.placements)
    listed = ", ".join(f"{count:,} of {item}" for item, count in boxes.items())
    where = f"container {entry.container}" if entry.container else f"former container {entry.was}"
    return (
        f"Take the last boxes off {where} again: {listed}. "
        f"Then confirm with `loadplan on-board ID --taken-off {entry.id}`."
    )
