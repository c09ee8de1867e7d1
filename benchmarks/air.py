"""Flight segments in contoured air units, from a file with a `name` and a `request` on each line.

python -m benchmarks.air FILE [--seconds 3]
"""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import measure, print_table


def rows(path: Path, seconds: float) -> Iterator[tuple[object, ...]]:
    cost = left = 0
    for case in map(json.loads, path.read_text().splitlines()):
        options = case["request"].get("options", {}) | {"time_limit": seconds}
        summary = measure(case["request"] | {"options": options}).summary
        cost, left = cost + summary["cost"], left + summary["items_left"]
        yield case["name"], summary["cost"], summary["items_left"]
    yield "All", cost, left


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--seconds", type=float, default=3)
    settings = parser.parse_args()
    print_table(("Segment", "Cost", "Pieces left"), rows(settings.file, settings.seconds))
