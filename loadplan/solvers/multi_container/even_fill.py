"""Even fill: loads a fleet in turn, and uses every kind of box up at the same pace.

Left alone, the block search takes the handy boxes first, and the last containers get only awkward
ones. Here a box gains value while it, or boxes of like sizes, fall behind the rest.
"""

import math

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.container_choice import most_economical, shortlist
from loadplan.solvers.multi_container.sequential_fill import containers_needed, sampled
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.single_container.blocks.parameters import for_a_fleet
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Shipment, most_copies

_SIZE_CLASSES = 8  # on each side
# How fast the logarithm of a value follows a lag: of the box type itself, and of like boxes.
_OWN_RATE, _CLASS_RATE = 0.01, 0.0025
_MOST_LAG = 1.0
# Values decide between trial loads, while it takes far more to change which block is tried.
_DRAW_EXPONENT = 4
_SHARE_OF_COPIES = 0.4  # that the stock allows. More would soon leave few types to choose from.
_MEMORY = 0.8  # for the usual number of copies
_FEWEST_LEFT = 0.85  # containers' worth


class Lags:
    """How far each box type has fallen behind, as the logarithm of a factor for its value."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        first = problem.is_distinct_rotation.argmax(axis=1)
        flattest = problem.rotations[np.arange(len(first)), first]
        narrow, wide = np.sort(flattest[:, :2]).T
        narrow, wide, high = map(_size_classes, (narrow, wide, flattest[:, 2]))
        self._classes = narrow, wide, high, narrow * _SIZE_CLASSES + wide
        self._lags = np.zeros(len(problem.cargo))

    @property
    def factors(self) -> Floats:
        return np.asarray(np.exp(self._lags.clip(-_MOST_LAG, _MOST_LAG)))

    def follow(self, loading: Loading, stock: Ints) -> None:
        """Notes what a loading takes, against an even share of the stock."""
        even = stock * (loading.volume / (self._problem.cargo["volume"] @ stock))
        behind = even - loading.counts
        self._lags += _OWN_RATE * behind / np.sqrt(even + 1)
        for classes in self._classes:
            lags = np.bincount(classes, behind) / np.sqrt(np.bincount(classes, even) + 1)
            self._lags += _CLASS_RATE * lags[classes]


def fill_evenly(
    shipment: Shipment,
    loader: BalancedLoader,
    values: ValueCorrection,
    budget: Budget,
    to_leave: float = _FEWEST_LEFT,
) -> None:
    """Books containers until `to_leave` containers' worth of cargo waits. It ignores groups.

    The last container is better filled by volume alone, as `complete` does.
    """
    loader = BalancedLoader(loader.problem, for_a_fleet(loader.parameters))
    lags, usual_copies = Lags(shipment.problem), 1.0

    def fill(container: ContainerType) -> Loading:
        # Copies grow fewer as the stock shrinks.
        loadings = (needed / usual_copies + 1) * (1 + math.log(usual_copies))
        share, factors = budget.part(1 / (loadings * len(choices))), lags.factors
        offered = sampled(loader, container, stock, share, values.random)
        draw = (factors * values.favour) ** _DRAW_EXPONENT
        worth = factors * values.of(container, offered)
        return loader.fill(container, offered, worth, share, draw=draw)

    while (choices := shortlist(shipment)) and not budget.must_stop():
        stock = shipment.waiting
        needed = min(containers_needed(loader, each, stock) for each in choices) - to_leave
        if needed <= 0:
            return
        loading = most_economical(shipment, choices, fill)
        if not loading.volume:
            return
        most = most_copies(shipment.problem, loading.counts, stock)
        copies = max(1, int(_SHARE_OF_COPIES * most))
        usual_copies += (1 - _MEMORY) * (copies - usual_copies)
        lags.follow(loading, stock)
        shipment.book(loading, copies)


def _size_classes(sizes: Ints) -> Ints:
    ranks: Ints = np.unique(sizes, return_inverse=True)[1]
    return ranks * _SIZE_CLASSES // int(ranks.max() + 1)
