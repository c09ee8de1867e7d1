"""HI-BHA: agreement with the thesis, volume under the default support, speed and scale."""

import json
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from random import Random
from statistics import mean
from typing import Any
from unittest.mock import patch

from benchmarks.measuring import measure, measure_alone, print_table
from harness import reference
from harness.br import SIDES, br_request
from harness.reference import Json
from loadplan import pack
from loadplan.formats.reading import read_request
from loadplan.solvers.single_container.hibha import packer

_CLASSIC = {"algorithm": "hibha", "min_support": 0}


def kernel_seconds(request: Json) -> float:
    """The time inside the kernels, Numba's dispatch included."""
    spent = []

    def timed(kernel: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            started = time.perf_counter()
            result = kernel(*arguments)
            spent.append(time.perf_counter() - started)
            return result

        return call

    with ExitStack() as patches:
        for name in ("_begin", "advance", "score_thicknesses"):
            patches.enter_context(patch.object(packer, name, timed(getattr(packer, name))))
        pack(request)
    return sum(spent)


def thesis_list(name: str) -> Json:
    data = (reference.FOLDER / "data" / "thesis-sets" / f"{name}.txt").read_bytes()
    return read_request(data).to_dict() | {"options": _CLASSIC}


def many_types(min_support: float) -> Json:
    random = Random(1)
    items = [
        {side: random.randint(60, 160) for side in SIDES} | {"quantity": 50} for _ in range(1000)
    ]
    container = {"length": 12032, "width": 2350, "height": 2392, "quantity": 1}
    options = {"algorithm": "hibha", "min_support": min_support}
    return {"containers": [container], "items": items, "options": options}


def rows() -> Iterator[tuple[str, str]]:
    published = reference.instances("hibha-published")
    results = [measure(each["request"]) for each in published]
    equal = sum(
        abs(result.percent - each["expect"]["percent"]) <= 0.01
        for result, each in zip(results, published, strict=True)
    )
    yield "BR1 to BR7, equal to the thesis to 0.01 points", f"{equal} of {len(published)}"
    volumes = json.loads((reference.FOLDER / "data/thesis-sets/loaded-volume.json").read_text())
    summaries = {name: measure(thesis_list(name)).summary for name in volumes}
    gap = max(
        abs(summary["loaded_volume"] - volumes[name]) / summary["container_volume"]
        for name, summary in summaries.items()
    )
    yield "The thesis's lists, largest gap to the original program", f"{100 * gap:.3f} points"
    supported = [
        br_request(group, n, algorithm="hibha") for group in range(1, 8) for n in range(1, 11)
    ]
    percent = mean(measure(request).percent for request in supported)
    yield "BR1 to BR7, rotation limits, default support", f"{percent:.2f}%"
    in_kernels = mean(kernel_seconds(each["request"]) for each in published)
    whole = mean(result.seconds for result in results)
    yield (
        "A BR1 to BR7 instance: kernels, all of `pack`",
        f"{1e3 * in_kernels:.1f} ms, {1e3 * whole:.0f} ms",
    )
    yield "`rnd04`: kernels", f"{1e3 * kernel_seconds(thesis_list('rnd04')):.0f} ms"
    for min_support in (0, 0.8):
        large = measure_alone(many_types(min_support))
        figures = f"{large.percent:.1f}% full, {large.seconds:.1f} s, {large.megabytes:.0f} MB"
        yield f"50,000 boxes of 1,000 types, support {min_support}, 10 s", figures


if __name__ == "__main__":
    print_table(("Measure", "Result"), rows())
