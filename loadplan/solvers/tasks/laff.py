"""LAFF as a task: in the containers on offer, or in its open form."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.options import Algorithm
from loadplan.solvers.arrangement.sections import load_in_sections
from loadplan.solvers.constraints import stops
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.in_turn import fill_in_turn
from loadplan.solvers.single_container.laff.packer import Packer
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, Shipment
from loadplan.solvers.tasks.candidate import Candidate
from loadplan.solvers.tasks.own_layouts import filled_up, loading_for
from loadplan.solvers.tasks.running import Outcome, Run, Task, iteration_of


def run_laff(problem: Problem, task: Task, run: Run) -> Outcome:
    packer = Packer(problem, run.is_over)
    load = _in_containers if problem.request.containers else _in_a_crate
    bookings = load(problem, packer, run)
    candidate = Candidate(problem, bookings, Algorithm.LAFF, task.first, run.elapsed_ms)
    best = run.offer(filled_up(candidate, run))
    return run.outcome_of_layouts(task, best, [iteration_of(best, run.elapsed_ms)])


def _in_containers(problem: Problem, packer: Packer, run: Run) -> Sequence[Booking]:
    def fill(container: ContainerType) -> Loading:
        load = partial(load_in_sections, problem, container, packer.fill)
        return loading_for(shipment, container, load, run)

    shipment = Shipment(problem)
    fill_in_turn(shipment, fill, run.is_over)
    return shipment.bookings


def _in_a_crate(problem: Problem, packer: Packer, run: Run) -> Sequence[Booking]:
    """What the rules keep off the first stack starts another beside it, in a longer crate."""
    [floor] = problem.container_types
    stock, stacks, length, groups = problem.due.copy(), list[Ints](), 0, problem.groups
    stock = groups.agreeing(stock, problem.cargo["volume"]) if groups else stock
    may_stop = not (groups and groups.complete.any())
    while stock.any() and not (stacks and may_stop and run.is_over()):
        last_stop = stock * next(stops.one_by_one(problem.cargo, stock))
        stack = Loading(problem, floor, packer.fill(floor.sides, last_stop, floor.payload))
        stacks.append(stack.moved(along=length).boxes)
        length += stack.used_length
        stock -= stack.counts
    boxes = np.concatenate(stacks)
    height = Loading(problem, floor, boxes).used_height
    crate = problem.crate((max(length, floor.sides[0]), floor.sides[1], height))
    return [Booking(Loading(problem, crate, boxes), 1)]
