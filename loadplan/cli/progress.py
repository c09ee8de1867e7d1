"""The progress bar."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from loadplan.cli.terminal import printable


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Yields a function of (done, total). A terminal sees the bar move; a log gets its end."""
    progress = Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("{task.fields[count]}"),
        TimeElapsedColumn(),
        console=Console(stderr=True, emoji=False),
        redirect_stdout=False,
    )
    bar = progress.add_task(printable(label), total=None, count="waiting")

    def advance(done: int, total: int) -> None:
        if total:
            progress.update(bar, completed=done, total=total, count=f"{done:,}/{total:,}")

    with progress:
        yield advance
