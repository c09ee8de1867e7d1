"""The order in which a crew loads the boxes."""

import numpy as np

from loadplan.arrays import Ints, Records
from loadplan.compiled import kernel
from loadplan.solvers.constraints import stops
from loadplan.solvers.geometry.contacts import (
    CONTACT,
    TOP,
    Faces,
    file_face,
    find_contacts,
    new_faces,
)
from loadplan.solvers.geometry.cuboids import BOX, cuboid_of
from loadplan.solvers.solution.loading import Loading


def loading_order(loading: Loading) -> Ints:
    """Indexes: later stops first, then wall by wall from the front, each from the floor up."""
    cargo = loading.problem.cargo
    lowest_first = np.argsort(loading.corners[:, 2], kind="stable")
    boxes = loading.boxes[lowest_first].view(BOX)[:, 0]
    box_types = loading.counts.nonzero()[0]
    faces = new_faces(cargo["sides"][box_types], loading.counts[box_types], len(boxes))
    walls = np.empty(len(boxes), np.int64)
    _find_walls(boxes, faces, np.empty(len(boxes), CONTACT), walls)
    ranks = (
        stops.loading_ranks(cargo)[boxes["box_type"]] if loading.problem.has_stops else 0 * walls
    )
    return lowest_first[np.lexsort((boxes["y"], boxes["x"], boxes["z"], walls, ranks))]


@kernel
def _find_walls(boxes: Records, faces: Faces, bearers: Records, walls: Ints) -> None:
    """How far the crew has come along x when a box can go in. The boxes come lowest first."""
    for index in range(len(boxes)):
        box = cuboid_of(boxes[index])
        walls[index] = box.x
        for bearer in bearers[: find_contacts(faces, TOP, boxes, box, bearers)]:
            walls[index] = max(walls[index], walls[bearer.box])
        file_face(faces, TOP, index, box)
