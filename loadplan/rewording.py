"""Rewording the faults that a piece of work raises, for a caller who knows their place better."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from loadplan.errors import Fault, InvalidInputError


@contextmanager
def faults_reworded(reword: Callable[[Fault], Fault]) -> Iterator[None]:
    """Raises the same kind of error as the block does, with each fault reworded."""
    try:
        yield
    except InvalidInputError as invalid:
        raise type(invalid)(map(reword, invalid.faults)) from None
