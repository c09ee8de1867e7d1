"""What a search for one container is asked to do."""

from dataclasses import dataclass

from loadplan.arrays import Floats, Ints
from loadplan.model.item import Extents
from loadplan.solvers.constraints.balance import CentreRange
from loadplan.solvers.instance.container_type import ContainerType


@dataclass(frozen=True)
class Subproblem:
    container: ContainerType
    stock: Ints  # (box types,) of those that the container admits
    values: Floats  # (box types,) the search maximises their sum
    preferences: Floats  # (box types,) what draws it to a box
    room: Extents  # the part of the container to use, from its front corner
    regions: Ints  # to keep clear, within the room
    payload: float
    precedence: Ints | None = None  # (box types,) `values` put each above all lower ones
    from_front: bool = False  # for a load that will leave room at the door
    is_anchored: bool = False  # beside boxes that stay, so that the load cannot be shifted
    centre_range: CentreRange | None = None
    target: float = float("inf")  # a value that is known to be the best possible

    @property
    def walls(self) -> int:
        """How high both sides of the room are walls that hold cargo."""
        container, (_, width, height) = self.container, self.container.inner_sides
        has_walls = container.offer.body.has_side_walls and not container.is_pallet
        return height * (has_walls and self.room[1] == width)
