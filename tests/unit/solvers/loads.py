"""Requests for the solvers' tests, and a way to solve them that judges every plan."""

from harness.reference import judged
from loadplan import Request, pack
from loadplan.solvers.instance.budget import SECONDS_PER_TRIAL, Budget, TrialClock

SIDES = ("length", "width", "height")
ROTATIONS = ["any", "any", "upright", "fixed", ["length"], ["width", "height"]]


def sized(length, width, height, /, **fields):
    return {"length": length, "width": width, "height": height, **fields}


def request_of(containers, items, **options):
    containers = containers if isinstance(containers, list) else [containers]
    return {"containers": containers, "items": items, "options": options}


def solved(request):
    return judged(request, pack(request))


def trials(count):
    return Budget(TrialClock(), count * SECONDS_PER_TRIAL, lambda: False)


def worked_example(**options):
    items = [
        sized(70, 104, 24, quantity=4),
        sized(14, 104, 48, quantity=2),
        sized(40, 52, 36, quantity=3),
    ]
    return request_of(sized(104, 96, 84, quantity=1), items, **options)


def without_timing(plan):
    document = plan if isinstance(plan, dict) else plan.to_dict()
    return document | {"summary": document["summary"] | {"elapsed_ms": 0}}


def random_request(random, **options):
    """Cargo and containers of any shape, in whole or fractional sizes, under random rules."""
    places = random.choice([0, 0, 1, 4])

    def size(low, high):
        return round(random.uniform(low, high), places)

    def sometimes(**fields):
        return {key: value for key, value in fields.items() if random.random() < 0.35}

    def stacking_rules():
        limit = random.choice([0, 1, 7.5, 50])
        rule = random.choice([{"stackable": False}, {"floor_only": True}, {}])
        return rule | {"max_load_on_top": limit} if has_rules else {}

    def balance_rules():
        front, rear = random.choice([(-2, 9), (1, 7), (3, 30)])
        axles = {
            "front": {"x": front, "max_load": random.choice([20, 90])},
            "rear": {"x": rear, "max_load": random.choice([45, 300])},
        }
        return {"axles": axles, "max_offset": random.choice([0, 0.02, 0.1, 0.3])}

    stops = random.choice([1, 1, 2, 4])
    has_rules = random.random() < 0.5
    items = [
        sized(size(2, 12), size(2, 9), size(1, 8))
        | {"quantity": random.choice([1, 2, 5, 30]), "rotation": random.choice(ROTATIONS)}
        | {"weight": random.choice([0, 0.1, 1, 7.5, 40])}
        | sometimes(**stacking_rules())
        | {"stop": random.randint(1, stops)}
        for _ in range(random.randint(1, 7))
    ]
    if random.random() < 0.3:
        items[0][random.choice(SIDES)] = 0.01
    containers = [
        sized(size(8, 40), size(8, 22), size(4, 22), cost=random.randint(1, 9))
        | sometimes(quantity=random.randint(1, 2), max_weight=random.choice([30, 200]))
        | sometimes(door={"width": size(4, 9), "height": size(4, 9)}, **balance_rules())
        for _ in range(random.randint(1, 3))
    ]
    options = {"min_support": random.choice([0, 0.3, 0.8, 0.8, 1])} | options
    for container in containers:
        if random.random() < 0.4:
            height = container["height"]
            door = container.setdefault("door", {"width": 22, "height": size(height / 2, height)})
            door["depth"] = random.choice([0.0001, size(1, 8), size(1, 8), container["length"]])
    request = request_of(containers, items, **options)
    Request.parse(request)
    return with_few_containers(request) if options.get("algorithm") == "hibha" else request


def with_few_containers(request):
    """For HI-BHA, which under `effort` runs every iteration, each with a whole fleet."""
    return request | {"containers": [{"quantity": 2} | each for each in request["containers"]]}


def random_pallets(random):
    def size(low, high):
        return round(random.uniform(low, high), random.choice([0, 0, 1, 4]))

    def sometimes(**fields):
        return {key: value for key, value in fields.items() if random.random() < 0.5}

    return [
        sized(size(6, 16), size(5, 12), size(3, 14))
        | sometimes(deck_height=size(0, 2), tare=size(0, 5), overhang=size(0, 2), stackable=True)
        | sometimes(max_weight=random.choice([8, 60, 500]), quantity=random.choice([2, 9, 99]))
        for _ in range(random.choice([1, 1, 2, 3]))
    ]


def with_random_rules(random, request):
    """The request with priorities, filler, groups, stack classes, clearances and obstacles."""

    def sometimes(**fields):
        return {key: value for key, value in fields.items() if random.random() < 0.35}

    def obstacle(container):
        fields = sometimes(weight=random.choice([1, 6]), bears=True)
        for axis, side in zip("xyz", SIDES, strict=True):
            whole = int(container[side])
            extent = random.choice([1, 1.5, whole // 3, whole // 2, whole - 2 * (axis == "z")])
            start = random.choice([0, 0, whole - extent, random.randint(0, int(whole - extent))])
            fields |= {axis: start, f"d{axis}": extent}
        return fields

    names = "abcd"
    for item in request["items"]:
        item |= sometimes(priority=random.randint(-1, 2), stack_class=random.randint(0, 2))
        item |= sometimes(filler=random.random() < 0.7, max_stack=random.randint(1, 4))
        item |= {"group": random.choice(names)} if random.random() < 0.6 else {}
    for container in request["containers"]:
        container |= sometimes(
            clearance=sometimes(length=random.choice([1, 2.5]), width=0.0003, height=1)
            | sometimes(width=random.choice([1, 2])),
        )
        if random.random() < 0.5:
            container["obstacles"] = [obstacle(container) for _ in range(random.randint(1, 4))]
    request["groups"] = {
        name: sometimes(
            together=True, complete=True, apart_from=[random.choice(names.replace(name, ""))]
        )
        for name in names
        if random.random() < 0.7
    }
    return request
