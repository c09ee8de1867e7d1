"""Judges any plan against its request. It shares no geometry with the solvers."""

from collections.abc import Iterator
from itertools import islice

from loadplan.model.checker.accounts import account_violations, unknown_ids
from loadplan.model.checker.boxes import Catalogue
from loadplan.model.checker.groups import mixing_violations
from loadplan.model.checker.loading import loading_violations
from loadplan.model.checker.pallets import PalletLoad
from loadplan.model.checker.start import start_violations
from loadplan.model.checker.violation import Violation
from loadplan.model.container import Container
from loadplan.model.layout import Layout
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.plan import Plan
from loadplan.model.request import Request

__all__ = ["Violation", "check_plan", "unknown_ids_in"]

_MOST_VIOLATIONS = 1000


def check_plan(request: Request, plan: Plan) -> list[Violation]:
    """The rules that the plan breaks, up to a thousand; empty when it is sound."""
    if not (request.containers or request.pallets):
        request = request.model_copy(update={"containers": _crate_of(plan)})
    found = unknown_ids_in(request, plan)
    return found or list(islice(_violations(request, plan), _MOST_VIOLATIONS))


def unknown_ids_in(request: Request, plan: Plan | Layout) -> list[Violation]:
    """What keeps a plan from being read against its request at all."""
    return list(islice(unknown_ids(request, plan), _MOST_VIOLATIONS))


def _crate_of(plan: Plan) -> tuple[Container, ...]:
    """In LAFF's open form the plan chooses the sizes of its one container."""
    if not plan.containers:
        return ()
    crate = plan.containers[0]
    sizes = crate.length, crate.width, crate.height
    length, width, height = (round(min(max(size, 0), 1e14) * TICKS_PER_UNIT) for size in sizes)
    return (Container.open((length, width, height)),)


def _violations(request: Request, plan: Plan) -> Iterator[Violation]:
    catalogue = Catalogue(request.items)
    offers = {container.id: container for container in request.containers}
    yield from account_violations(request, plan)
    yield from mixing_violations(request, plan)
    if request.start:
        yield from start_violations(request, request.start, plan)
    if plan.pallets:
        kinds = {kind.id: kind for kind in request.pallets}
        loads = {each.id: PalletLoad(each, kinds[each.pallet], catalogue) for each in plan.pallets}
        is_sound = True
        for name, load in loads.items():
            for found in load.violations(request.options):
                is_sound = False
                yield found.model_copy(update={"pallet": name})
        if not is_sound:
            # What an unsound pallet measures and bears has no meaning.
            return
        cargo = (*request.items, *(load.as_item() for load in loads.values()))
        catalogue = Catalogue(cargo, {name: load.cargo_volume for name, load in loads.items()})
    # A solver lists the same object for each container that is loaded alike.
    sound: set[int] = set()
    for number, loaded in enumerate(plan.containers, 1):
        if id(loaded) in sound:
            continue
        sound.add(id(loaded))
        boxes = catalogue.boxes(loaded.placements)
        for found in loading_violations(loaded, offers[loaded.id], boxes, request.options):
            sound.discard(id(loaded))
            yield found.model_copy(update={"container": number})
