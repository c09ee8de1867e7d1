"""The 320 problems of Martello, Pisinger and Vigo (2000): bins used, on one core.

python -m benchmarks.bins [--seconds 2] [--numbers 1 2 3 4 5]

The search is tuned on numbers 1 to 5 of each class and size, so 6 to 10 are a held-out test.
"""

import argparse
from collections import Counter

from benchmarks.measuring import measure, print_table
from harness.reference import instances

_LAST_TUNED = 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--numbers", type=int, nargs="*", default=range(1, 11))
    settings = parser.parse_args()
    bins, seconds = {"1 to 5": Counter[str](), "6 to 10": Counter[str]()}, []
    for instance in instances("mpv"):
        _, kind, _, number = instance["name"].split("-")
        if int(number) in settings.numbers:
            request = instance["request"]
            request["options"]["time_limit"] = settings.seconds
            result = measure(request)
            assert not result.summary["items_left"], instance["name"]
            half = "1 to 5" if int(number) <= _LAST_TUNED else "6 to 10"
            bins[half][f"Class {kind}"] += result.summary["containers"]
            seconds.append(result.seconds)
    bins["All"] = sum(bins.values(), Counter())
    classes = sorted(bins["All"])
    rows = ((name, *(each[kind] for kind in classes), each.total()) for name, each in bins.items())
    print_table(("Numbers", *classes, "Bins"), rows)
    print(f"\n{sum(seconds) / len(seconds):.2f} s on average, and at most {max(seconds):.2f} s")


if __name__ == "__main__":
    main()
