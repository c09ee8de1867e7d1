"""A broken rule, as data."""

from loadplan.model.document import Document


class Violation(Document):
    """One rule that a plan breaks."""

    rule: str
    message: str
    container: int | None = None
    """The container's position in the plan, counted from 1."""
    placement: int | None = None
    """The box's position in that container, counted from 1."""

    def __str__(self) -> str:
        return f"container {self.container}: {self.message}" if self.container else self.message
