"""Flags that several commands share."""

import inspect
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

File = Annotated[
    Path, typer.Argument(metavar="FILE", help="A packing list or a request; - is standard input.")
]
Files = Annotated[
    list[Path],
    typer.Argument(metavar="FILE", help="Packing lists or requests, or folders of them."),
]
Output = Annotated[
    list[Path] | None,
    typer.Option(
        "--output",
        "-o",
        help="Save the plan in this file, in the format of its extension; several, in this folder. "
        "It may be repeated.",
    ),
]
OutputFormat = Annotated[
    str | None,
    typer.Option(
        "--format", metavar="EXTENSION", help="Of plans in a folder.", show_default="json"
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone on standard output.")]
Host = Annotated[str, typer.Option(help="The address to listen on.")]
Port = Annotated[
    int, typer.Option(metavar="PORT", min=0, max=65535, help="The port; 0 takes a free one.")
]
Processes = Annotated[
    int | None,
    typer.Option(metavar="N", min=1, help="Worker processes.", show_default="one a core"),
]

LOOPBACK = "127.0.0.1"
API_PORT = 8000
FLOWER_PORT = 5555


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Shows Typer the fields of each dataclass parameter as flags, which it cannot do itself."""
    parameters = inspect.signature(command).parameters.values()
    groups: dict[str, Any] = {
        each.name: each.annotation for each in parameters if is_dataclass(each.annotation)
    }
    flags = [each for each in parameters if each.name not in groups]
    for group in groups.values():
        flags += inspect.signature(group).parameters.values()

    @wraps(command)
    def gather(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{flag.name: given.pop(flag.name) for flag in fields(group)})
        command(**given)

    gather.__annotations__ = {flag.name: flag.annotation for flag in flags}
    gather.__signature__ = inspect.Signature(flags)  # type: ignore[attr-defined]
    return gather
