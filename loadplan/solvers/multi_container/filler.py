"""Puts the filler into the room that a shipment has left."""

from collections.abc import Sequence

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.topping_up import TopUp
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.least_floor import off_the_floor
from loadplan.solvers.solution.charges import (
    FLOOR,
    charges_for,
    likely_measures,
    price_of_loading,
    tariff,
)
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, counts_of, most_copies


def with_filler(
    bookings: Sequence[Booking], loader: BalancedLoader, budget: Budget, may_reload: bool
) -> Sequence[Booking]:
    """Adds filler to the bookings, the emptiest first. They keep their other cargo.

    Without `may_reload`, that cargo stays where it stands.
    """
    problem = loader.problem
    if not problem.is_filler.any():
        return bookings
    loaded = counts_of(problem, bookings)
    filled: list[list[Booking]] = [[] for _ in bookings]
    emptiest_first = sorted(range(len(bookings)), key=lambda at: bookings[at].loading.fullness)
    rooms = np.array([1.01 - bookings[at].loading.fullness for at in emptiest_first])
    for done, at in enumerate(emptiest_first):
        loading, copies = bookings[at]
        while copies and not budget.must_stop():
            if not (stock := _filler_on_offer(problem, loading, loaded)).any():
                break
            share = budget.part(rooms[done] / rooms[done:].sum() / min(copies, 2))
            stock = within_the_charge(loading, stock) if problem.groups is None else stock
            fuller = _add_filler(loading, stock, TopUp(loader), share, may_reload)
            if price_of_loading(fuller) > price_of_loading(loading) and problem.min_support:
                fuller = _add_filler(
                    loading, stock, off_the_floor(loader, loading), share.again(0.5), False
                )
            if price_of_loading(fuller) > price_of_loading(loading):
                break
            if not (added := fuller.counts - loading.counts).any():
                break
            alike = min(copies, most_copies(problem, added, stock))
            filled[at].append(Booking(fuller, alike))
            loaded, copies = loaded + alike * added, copies - alike
        filled[at] += [Booking(loading, copies)] if copies else []
    return [booking for each in filled for booking in each]


def within_the_charge(loading: Loading, stock: Ints) -> Ints:
    """The part of the stock, by priority, whose volume and weight would not raise the price."""
    if not loading.container.offer.rate:
        return stock
    problem, free = loading.problem, 0 * stock
    spare = (price_of_loading(loading) - charges_for(loading))[:FLOOR] + 1
    charges = (tariff(loading.container) * likely_measures(problem, loading.container).T)[:, :FLOOR]
    ranks = free if problem.priority_ranks is None else problem.priority_ranks
    for at in sorted(stock.nonzero()[0], key=lambda at: -ranks[at]):
        free[at] = max(0, min(stock[at], *(spare // charges[at].clip(1e-9))))
        spare -= free[at] * charges[at]
    return free


def _filler_on_offer(problem: Problem, loading: Loading, loaded: Ints) -> Ints:
    """Returns the filler that may join a loading. `loaded` counts the whole shipment's boxes."""
    is_offered = problem.is_filler & loading.container.admits
    if not (groups := problem.groups):
        return (problem.stock - loaded) * is_offered
    is_elsewhere = groups.together & groups.present(loaded - loading.counts)
    is_hopeless = groups.complete & groups.present(~is_offered)
    is_offered &= ~(is_elsewhere | is_hopeless)[groups.of_type] & groups.may_join(loading.counts)
    return groups.agreeing((problem.stock - loaded) * is_offered, problem.cargo["volume"])


def _add_filler(
    loading: Loading, stock: Ints, top_up: TopUp, budget: Budget, may_reload: bool
) -> Loading:
    """Adds filler. While `complete` groups are left in part, it retries without the larger."""
    problem, groups = loading.problem, loading.problem.groups
    fill = top_up.around_or_anew if may_reload else top_up.around
    while stock.any():
        share = budget.part(0.5 if groups and groups.complete[groups.present(stock)].any() else 1)
        best, both = fill(loading, stock, share), loading.counts + stock
        if not groups or not (is_broken := groups.broken(best.counts, both - best.counts)).any():
            return best
        volumes = groups.totals(stock * problem.cargo["volume"])
        is_wanting = groups.complete & groups.present(both - best.counts)
        stock = stock * ~(is_wanting & (volumes >= np.median(volumes[is_broken])))[groups.of_type]
    return loading
