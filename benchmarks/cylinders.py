"""Drums, rolls and pipes: the reference cases, and 20,000 cylinders of 20 sizes.

python -m benchmarks.cylinders
"""

from random import Random

from benchmarks.measuring import measure, print_table
from harness import reference
from harness.reference import Json

_SECONDS_FOR_A_CASE, _SECONDS_FOR_MANY = 3, 8
_SIZES, _OF_EACH = 20, 1000


def many_cylinders() -> Json:
    """Pails, drums and rolls that stand, and one line in five of pipes."""
    random = Random(0)

    def line(number: int) -> Json:
        if number % 5 == 0:
            sizes = {"diameter": random.randint(100, 330), "height": random.choice([3000, 5800])}
            return sizes | {"rotation": "lying"}
        return {"diameter": random.randint(250, 700), "height": random.randint(300, 1100)}

    common = {"shape": "cylinder", "quantity": _OF_EACH, "weight": 20}
    items = [common | line(number) for number in range(_SIZES)]
    options = {"time_limit": _SECONDS_FOR_MANY}
    return {"containers": [{"preset": "40ft"}], "items": items, "options": options}


def main() -> None:
    options = {"options": {"time_limit": _SECONDS_FOR_A_CASE}}
    cases = {each["name"]: each["request"] | options for each in reference.instances("round-cases")}
    cases["20,000 of 20 sizes"] = many_cylinders()
    runs = ((name, measure(request)) for name, request in cases.items())
    figures = "items_loaded", "items_left", "containers"
    print_table(
        ("Case", "Loaded", "Left", "Containers", "Full, %", "Seconds"),
        ((name, *map(run.summary.get, figures), run.percent, run.seconds) for name, run in runs),
    )


if __name__ == "__main__":
    main()
