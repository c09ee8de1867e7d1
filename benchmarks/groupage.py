"""What groupage saves on an order that is a little too large for two containers.

python -m benchmarks.groupage
"""

import loadplan
from benchmarks.measuring import print_table

SECONDS, SEEDS = 3, range(3)
WHOLE = [
    {"preset": "20ft", "cost": 1900},
    {"preset": "40ft", "cost": 2900},
    {"preset": "40hc", "cost": 3000},
]
GROUPAGE = {"id": "groupage", "preset": "40ft", "rate": {"per_m3": 85}}
FIELDS = "id", "length", "width", "height", "weight", "quantity"
LINES = [
    ("kettle", 580, 420, 480, 9.4, 610),
    ("toaster", 620, 380, 460, 8.1, 450),
    ("fan", 700, 400, 400, 6.5, 330),
]


def main() -> None:
    items, rows = [dict(zip(FIELDS, line, strict=True)) for line in LINES], []
    for name, containers in (("whole containers", WHOLE), ("and groupage", [*WHOLE, GROUPAGE])):
        for seed in SEEDS:
            options = {"time_limit": SECONDS, "seed": seed}
            plan = loadplan.pack({"containers": containers, "items": items, "options": options})
            booked = " + ".join(each.id for each in plan.containers)
            rows.append((name, seed, booked, plan.summary.cost, plan.summary.lower_bound))
    print_table(("On offer", "Seed", "Booked", "Cost", "Lower bound"), rows)


if __name__ == "__main__":
    main()
