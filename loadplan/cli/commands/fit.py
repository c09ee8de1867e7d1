"""`fit`: how many of one carton go into one container or onto one pallet."""

from pathlib import Path
from typing import Annotated

import typer

from loadplan.cli.fit.answer import answer_lines, danger_lines, is_cut_short, without_surplus
from loadplan.cli.fit.question import FitFlags, fit_requests
from loadplan.cli.flags import AsJson, with_flag_groups
from loadplan.cli.output_files import PlanFile
from loadplan.cli.terminal import show, show_json, tell
from loadplan.formats.writing import PLAN_FORMATS


@with_flag_groups
def fit(
    carton: Annotated[
        str,
        typer.Argument(
            metavar="CARTON",
            help="Length x width x height, as in 60x40x40cm. A cylinder is diameter x height, "
            "as in d585x880mm or Ø585x880mm.",
        ),
    ],
    flags: FitFlags,
    space: Annotated[
        str | None,
        typer.Argument(
            metavar="SPACE",
            help="What to fill, as in 40hc, eur-pallet,height=1.2m or 420x210x220cm,payload=1.2t. "
            "`loadplan presets` lists the names. It may be left out with --pallet.",
        ),
    ] = None,
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            help=f"Save the plan as {', '.join(PLAN_FORMATS)}, by this file's extension.",
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    requests = fit_requests(carton, space, flags)
    files = list(map(PlanFile, output or ()))
    from loadplan.solvers import solve  # noqa: PLC0415 (Numba is slow to import)

    for request in requests:
        plan = solve(request, announce=tell).plan
        if plan.summary.items_loaded or is_cut_short(plan):
            break
    fitting, fitted = without_surplus(request, plan)
    if as_json:
        show_json(fitted.to_json())
    else:
        for line in answer_lines(request, plan, is_by_preset=len(requests) > 1):
            show(line)
        for line in danger_lines(request, plan):
            show(line)
    for file in files:
        file.save(fitting, fitted)
