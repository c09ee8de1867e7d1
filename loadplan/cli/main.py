"""Finds the command, runs it, and turns an error into an exit code."""

import sys
from importlib import metadata
from typing import Annotated, Any, NamedTuple

import typer

from loadplan.cli.lazy_import import import_function
from loadplan.cli.remedies import fault_with_flags
from loadplan.cli.terminal import complain
from loadplan.errors import InvalidInputError, LoadplanError

_FAILED = 1
_BAD_INPUT = 2


class _Command(NamedTuple):
    name: str
    module: str
    summary: str


_PANELS = {
    "On this machine": (
        _Command("run", "embedded", "Start the stack, run files as jobs, report, and stop."),
        _Command("serve", "embedded", "Run the API, workers and Flower until Ctrl-C."),
        _Command("pack", "local", "Solve a file in this process, without a queue."),
        _Command("fit", "fit", "Count how many of one carton fit a container or a pallet."),
        _Command("check", "local", "List the rules of a request that a plan breaks."),
        _Command("review", "local", "Complete bare placements to a whole plan, and check it."),
        _Command("convert", "local", "Print the JSON request that a file is read as."),
        _Command("template", "template", "Write a workbook to fill in as a packing list."),
        _Command("presets", "presets", "List the containers, trailers and pallets known by name."),
    ),
    "With a server": (
        _Command("submit", "remote", "Submit files as jobs and print their ids."),
        _Command("status", "remote", "Show how far a job or a batch has come."),
        _Command("result", "remote", "Show or save a job's plan, or a batch's plans or summary."),
        _Command("revise", "revising", "Replace a job's plan, keeping what is on board."),
        _Command("revisions", "revising", "List a job and its revisions, oldest first."),
        _Command("on-board", "revising", "Show or say how much of a job's plan is loaded."),
        _Command("link", "revising", "Print the crew's secret address, or withdraw it."),
        _Command("request", "remote", "Print a job's request, fit to submit again."),
        _Command("jobs", "morning", "List or search jobs, newest first."),
        _Command("accept", "morning", "Let plans go as they are, so that they need no review."),
        _Command("cancel", "remote", "Stop a job or a batch, keeping the best plans so far."),
        _Command("retry", "remote", "Queue what is unfinished of a job or a batch again."),
        _Command("delete", "remote", "Remove a job or a batch, with its plans."),
        _Command("library", "library", "List, save and import articles, containers and pallets."),
    ),
    "One role each, for production": (
        _Command("api", "roles", "Run the HTTP API."),
        _Command("worker", "roles", "Run a worker."),
        _Command("flower", "roles", "Run Flower, which shows workers and tasks."),
        _Command("migrate", "roles", "Bring the database to the current schema."),
    ),
}


def main() -> None:
    chosen = next((word for word in sys.argv[1:] if not word.startswith("-")), None)
    try:
        _application(chosen)(prog_name="loadplan")
    except InvalidInputError as error:
        for fault in error.faults:
            complain(str(fault_with_flags(fault)))
        sys.exit(_BAD_INPUT)
    except (LoadplanError, OSError) as error:
        complain(*(line.lstrip("\t") for line in str(error).split("\n")))
        sys.exit(_FAILED)


def _application(chosen: str | None) -> typer.Typer:
    """Builds the Typer app. Only the chosen command is imported, to keep start-up short."""
    application = typer.Typer(
        help="Plans how to load boxes into containers, trucks and pallets.",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    application.callback()(_global_flags)
    for panel, commands in _PANELS.items():
        for name, module, summary in commands:
            code: Any = _listed_only
            if name == chosen:
                code = import_function(f"loadplan.cli.commands.{module}:{name.replace('-', '_')}")
            if isinstance(code, typer.Typer):
                application.add_typer(code, name=name, help=summary, rich_help_panel=panel)
            else:
                application.command(name, help=summary, rich_help_panel=panel)(code)
    return application


def _listed_only() -> None:
    """Holds a command's place in the help."""


def _print_version(asked: bool) -> None:
    if asked:
        print(f"loadplan {metadata.version('loadplan')}")
        raise typer.Exit


def _global_flags(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass
