"""Cartons onto pallets, and pallets into trucks.

python -m benchmarks.pallets identical-cartons|palletised-orders|grocery-orders [--mixed MODE]
"""

import argparse
import time

from harness.reference import Json, instances, judged
from loadplan import pack
from loadplan.model.options import MixedPallets
from loadplan.solvers import warm_up


def on_pallets(request: Json) -> Json:
    """Each container becomes a kind of pallet, and the pallets go into one roomy truck."""
    return request | {"pallets": request["containers"], "containers": [{"preset": "trailer-13.6m"}]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "name", choices=["identical-cartons", "palletised-orders", "grocery-orders"]
    )
    parser.add_argument("--mixed", choices=list(MixedPallets), default=MixedPallets.REMAINDERS)
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()
    warm_up(print)
    print("| Instance | Containers | Pallets | Different | Left | Seconds | Warnings | Given |")
    print("|---|---|---|---|---|---|---|---|")
    containers = pallets = 0
    for instance in instances(arguments.name):
        options = {"time_limit": arguments.seconds, "mixed_pallets": arguments.mixed}
        request = instance["request"] | {"options": options}
        request = on_pallets(request) if arguments.name == "grocery-orders" else request
        started = time.perf_counter()
        found = pack(request)
        seconds, plan = time.perf_counter() - started, judged(request, found)
        summary, built = plan["summary"], plan.get("pallets", [])
        containers, pallets = (
            containers + summary["containers"],
            pallets + summary.get("pallets", 0),
        )
        cells = (
            *(instance["name"], summary["containers"], summary.get("pallets", 0), len(built)),
            *(summary["items_left"], f"{seconds:.2f}"),
            ", ".join(sorted({warning["code"] for warning in plan["warnings"]})),
            instance.get("peer") or instance["expect"],
        )
        print("|", " | ".join(map(str, cells)), "|", flush=True)
    print(f"| All | {containers} | {pallets} | | | | | |")


if __name__ == "__main__":
    main()
