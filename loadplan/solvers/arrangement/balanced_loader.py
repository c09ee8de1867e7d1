"""The block search for one container, with each of its loadings spread and balanced."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from loadplan.arrays import Floats, Ints
from loadplan.model.item import Extents
from loadplan.solvers.arrangement.rows.choosing import all_in_rows
from loadplan.solvers.arrangement.spreading import spread_and_balanced
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.piece_by_piece.search import MOST_PIECES, with_more_boxes
from loadplan.solvers.single_container.blocks.subproblem import Subproblem
from loadplan.solvers.single_container.loader import ContainerLoader
from loadplan.solvers.solution.loading import Loading

_SECONDS_TO_SPREAD, _LEAST_SECONDS_FOR_FEW = 0.003, 0.002
_SHARE_FOR_ROWS, _BEFORE_PIECES = 0.4, 0.25
_SECONDS_PER_PIECE_CUBED, _MOST_SECONDS_BY_PIECE = 0.001, 3


class BalancedLoader(ContainerLoader):
    """Loads a container by every rule, including those of balance, which a draft may break."""

    def drafts(self, subproblem: Subproblem, budget: Budget) -> Iterator[Loading]:
        """Few boxes that might all fit are also loaded piece by piece, if blocks leave some."""
        stock, container, values = subproblem.stock, subproblem.container, subproblem.values
        boxes = int(stock.sum())
        are_few = boxes <= MOST_PIECES
        by_piece = are_few and container.might_hold(stock)
        # A few boxes get time for a second pass, since the first may put a lower priority first.
        least = _LEAST_SECONDS_FOR_FEW * (are_few and subproblem.precedence is not None)
        share = budget.part(_BEFORE_PIECES if by_piece else 1, least=least)
        for best in super().drafts(subproblem, share):
            yield best
        if by_piece and not budget.is_spent():
            seconds = min(_SECONDS_PER_PIECE_CUBED * boxes**3, _MOST_SECONDS_BY_PIECE)
            share, random = budget.part(most=seconds), Random(f"{budget.seconds} {best.volume}")
            found = with_more_boxes(best, stock, random, share, is_all_or_nothing=True)
            if found.value(values) > best.value(values):
                yield found

    def fill(
        self,
        container: ContainerType,
        stock: Ints,
        values: Floats | None,
        budget: Budget,
        precedence: Ints | None = None,
        draw: Floats | None = None,
    ) -> Loading:
        """Returns the best loading found, by the sum of `values` or else by volume.

        `draw` has a factor for each box type, by which the search is keener to try it.
        """
        subproblem = self.subproblem(container, stock, values, precedence)
        if draw is not None:
            subproblem = replace(subproblem, preferences=subproblem.preferences * draw)
        *_, best = self.drafts(subproblem, budget)
        best = self._balance(best, subproblem, budget)
        return all_in_rows(best, subproblem.stock, budget.again(_SHARE_FOR_ROWS)) or best

    def improving(self, container: ContainerType, stock: Ints, budget: Budget) -> Iterator[Loading]:
        """Yields loadings of ever more merit, unless balancing takes some boxes off again."""
        subproblem = self.subproblem(container, stock, None, self.problem.priority_ranks)
        for number, draft in enumerate(self.drafts(subproblem, budget)):
            yield (loading := self._balance(draft, subproblem, budget))
            share = budget.part(0 if number else _SHARE_FOR_ROWS)
            if share.seconds and (whole := all_in_rows(loading, subproblem.stock, share)):
                yield whole
                return

    def _balance(self, draft: Loading, subproblem: Subproblem, budget: Budget) -> Loading:
        def refill(start: int, room: Extents, counts: Ints) -> Loading:
            share = budget.part(0.1, _SECONDS_TO_SPREAD)
            return self.refill(draft.container, room, counts, share, start=start)

        return spread_and_balanced(draft, subproblem.stock, refill)
