"""`serve` and `run`: the commands that start the embedded stack."""

from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from loadplan.cli.cores import usable_cores
from loadplan.cli.flags import (
    API_PORT,
    FLOWER_PORT,
    LOOPBACK,
    AsJson,
    Files,
    Host,
    Output,
    OutputFormat,
    Port,
    Processes,
    with_flag_groups,
)
from loadplan.cli.follow_batch import follow_batch
from loadplan.cli.follow_jobs import Reporting, follow_jobs
from loadplan.cli.input_requests import ReadingFlags, is_one_job, read_orders, sources_of
from loadplan.cli.output_files import plan_files
from loadplan.cli.server_library import ServerLibrary
from loadplan.cli.shipments import is_for_upload, upload_shipments
from loadplan.cli.stack.launch import Stack, StackConfig, running_stack
from loadplan.cli.terminal import show, tell
from loadplan.client import Client
from loadplan.settings import Settings

DataDir = Annotated[Path | None, typer.Option(help="The folder for the database and the logs.")]

_ANY_PORT = 0


def serve(
    host: Host = LOOPBACK,
    port: Port = API_PORT,
    flower_port: Port = FLOWER_PORT,
    workers: Processes = None,
    data_dir: DataDir = None,
) -> None:
    data_dir = data_dir or Settings().data_dir
    config = StackConfig(host, port, flower_port, workers or usable_cores(), data_dir)
    with suppress(KeyboardInterrupt), running_stack(config) as stack:
        show(f"Page    {stack.api_url}/")
        show(f"API     {stack.api_url}  (documented at {stack.api_url}/docs)")
        show(f"Flower  {stack.flower_url}")
        show(f"Data    {data_dir}")
        show("Ready. Press Ctrl-C to stop.")
        stack.supervisor.watch()


@with_flag_groups
def run(
    files: Files,
    flags: ReadingFlags,
    output: Output = None,
    extension: OutputFormat = None,
    as_json: AsJson = False,
    workers: Processes = None,
    port: Port = _ANY_PORT,
    flower_port: Port = _ANY_PORT,
    data_dir: DataDir = None,
) -> None:
    config = StackConfig(LOOPBACK, port, flower_port, workers or usable_cores(), data_dir)
    with ExitStack() as stopping:

        @cache
        def started() -> tuple[Stack, Client]:
            """Starts the stack when it is first needed, so that a bad file is told at once."""
            stack = stopping.enter_context(running_stack(config))
            tell(f"API     {stack.api_url}")
            tell(f"Flower  {stack.flower_url}")
            return stack, stopping.enter_context(_client_of(stack))

        has_library = data_dir or Settings().database_url
        library = ServerLibrary(lambda: started()[1]) if has_library else None
        orders = read_orders(files, flags, library)
        sources, one_job = sources_of(orders), is_one_job(files, orders)
        targets = plan_files(output, extension, sources, one_job)
        reporting = Reporting(targets, as_json, one_job)
        stack, client = started()
        if not flags.split_by:
            jobs = [client.submit(order.request) for order in orders]
            follow_jobs(sources, jobs, reporting, stack.supervisor.restart_dead)
            return
        if is_for_upload(files, flags) and files[0].is_file():
            batch = upload_shipments(client, files[0], flags, {})
        else:
            batch = client.submit_batch(order.request for order in orders)
        follow_batch(client, sources, batch, reporting, None, stack.supervisor.restart_dead)


def _client_of(stack: Stack) -> Client:
    """A client of the stack. It restarts dead processes between retries, as the API may be one."""
    settings = Settings()
    key = settings.api_key or next((key.secret for key in settings.api_keys), None)
    return Client(stack.api_url, key, on_retry=lambda _: stack.supervisor.restart_dead())
