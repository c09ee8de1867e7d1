"""A plan to begin from, and the boxes in it that must stay where they are."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from functools import lru_cache
from operator import not_
from typing import Annotated, Any, Self

from pydantic import FailFast, Field, StrictBool, model_validator

from loadplan.model.document import Place, quote, refusal, refusals
from loadplan.model.fields import Count, whole
from loadplan.model.layout import ContainerLayout, Layout
from loadplan.model.limits import MAX_BOXES
from loadplan.model.repeats import validating_repeats_once

_RULES = "on_board", "pinned", "closed"


@lru_cache
def _misspelt_rule(key: str) -> str | None:
    close = () if key in _RULES else get_close_matches(key.lower(), _RULES, 1, 0.75)
    return next(iter(close), None)


class StartContainer(ContainerLayout):
    """One container of a start. Boxes that no field fixes stay unless moving them gains."""

    on_board: Annotated[int, whole(0, MAX_BOXES)] = Field(0, exclude_if=not_)
    """So many of its first placements are loaded. They stay where they are, and stay first."""
    pinned: Annotated[tuple[Count, ...], FailFast()] = Field((), exclude_if=not_)
    """Placements, counted from 1, that stay where they are. So does what they rest on."""
    closed: StrictBool = Field(False, exclude_if=not_)
    """True: nothing in it changes."""

    @property
    def loaded(self) -> int:
        """How many of its first placements keep both their places and their order."""
        return len(self.placements) if self.closed else self.on_board

    @property
    def has_fixed_boxes(self) -> bool:
        return bool(self.loaded or self.pinned)

    @classmethod
    def _faults_across_fields(cls, raw: Mapping[str, Any]) -> Iterator[tuple[Place, str]]:
        """A plan's other keys are passed over, but a misspelt rule must not be."""
        for key in map(str, raw):
            if rule := _misspelt_rule(key[:20]):
                yield (key[:20],), f'unknown key {quote(key)}; did you mean "{rule}"?'

    @model_validator(mode="after")
    def _counts_its_own_placements(self) -> Self:
        count = len(self.placements)
        numbers: list[tuple[Place, int]] = [(("on_board",), self.on_board)]
        numbers += ((("pinned", at), number) for at, number in enumerate(self.pinned))
        rule = f"must be at most the number of its placements, which is {count:,}"
        if faults := [(at, f"{rule}, got {number:,}") for at, number in numbers if number > count]:
            raise refusals(type(self), faults[:10])
        return self


class Start(Layout):
    """A plan to begin from, as loadplan wrote it. Its boxes count toward their lines' quantity."""

    containers: Annotated[
        tuple[StartContainer, ...], FailFast(), validating_repeats_once(StartContainer)
    ] = ()

    @model_validator(mode="after")
    def _limit_placements(self) -> Self:
        for parts in (self.containers, self.pallets or ()):
            if (count := sum(len(part.placements) for part in parts)) > MAX_BOXES:
                raise refusal(f"must have at most {MAX_BOXES:,} placements, got {count:,}")
        return self
