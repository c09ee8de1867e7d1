"""Plots volume against time from the runs that `benchmarks.volume --save` wrote."""

import argparse
import json
from collections import defaultdict
from pathlib import Path
from statistics import mean

import matplotlib
from matplotlib.figure import Figure

from benchmarks.volume import Run

_PICTURE = Path(__file__).parent.parent / "docs" / "volume-against-time.svg"
_PUBLISHED = {5: 95.64, 30: 96.05}
_SUPPORT_NAMES = {0: "no support", 1: "full support"}
_MARKERS = "osD^vP"
# A fixed salt keeps the ids, and so the file, the same from one drawing to the next.
_STYLE = {"svg.fonttype": "none", "svg.hashsalt": "loadplan", "font.size": 10}


def curve(alike: list[Run]) -> tuple[dict[float, float], int]:
    """Mean volume at each time limit over the instances run at all of them, and their number."""
    percents = defaultdict(lambda: defaultdict(list))
    for run in alike:
        percents[run.seconds][run.group, run.instance].append(run.percent)
    shared = set.intersection(*map(set, percents.values()))
    if not shared:
        raise SystemExit(f"{_name(alike[0])}: no instance was run at all of {sorted(percents)} s.")
    means = {
        seconds: mean(mean(percents[seconds][instance]) for instance in shared)
        for seconds in sorted(percents)
    }
    return means, len(shared)


def draw(runs: list[Run]) -> Figure:
    lines = defaultdict(list)
    for run in runs:
        lines[_name(run)].append(run)
    figure = Figure(figsize=(8, 5.5), layout="constrained")
    axes = figure.subplots()
    for index, (name, alike) in enumerate(lines.items()):
        means, instances = curve(alike)
        label = f"{name} (n = {instances})"
        # A zero would flatten every line, so the legend tells of it instead.
        if too_short := sorted({run.seconds for run in alike if run.percent == 0}):
            means = {seconds: means[seconds] for seconds in means if seconds not in too_short}
            label += f"\nnot always a plan at {', '.join(f'{limit:g}' for limit in too_short)} s"
        axes.plot(list(means), list(means.values()), f"-{_MARKERS[index % 6]}", label=label, ms=4)
    label = "best published, no support (all instances)"
    axes.plot(list(_PUBLISHED), list(_PUBLISHED.values()), "kx", label=label)
    for point in _PUBLISHED.items():
        axes.annotate(f"{point[1]}", point, (6, -11), textcoords="offset points")
    limits = sorted({run.seconds for run in runs} | _PUBLISHED.keys())
    axes.set(xscale="log", xlabel="Time limit (seconds)", ylabel="Mean volume used (%)")
    axes.set_xticks(limits, [f"{seconds:g}" for seconds in limits])
    axes.minorticks_off()
    axes.margins(0.1)
    axes.grid(color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


def _name(run: Run) -> str:
    return f"{run.solver}, {_SUPPORT_NAMES.get(run.support, f'{run.support:.0%} support')}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.volume_plot", description=__doc__)
    parser.add_argument("file", type=Path, metavar="FILE.jsonl")
    parser.add_argument("--output", type=Path, default=_PICTURE, metavar="FILE.svg")
    parser.add_argument("--without", nargs="+", default=[], help="solvers to leave out, as py3dbp")
    settings = parser.parse_args()
    saved = (Run(**json.loads(line)) for line in settings.file.read_text().splitlines() if line)
    runs = [run for run in saved if not run.solver.startswith(tuple(settings.without))]
    if not runs:
        parser.error(f"{settings.file} holds no run to draw")
    with matplotlib.rc_context(_STYLE):
        draw(runs).savefig(settings.output, format="svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
