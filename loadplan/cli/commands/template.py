"""The command that writes a workbook to fill in."""

from pathlib import Path
from typing import Annotated

import typer

from loadplan.cli.output_files import save_new
from loadplan.cli.terminal import tell
from loadplan.formats.writing import write_template
from loadplan.model.units import LengthUnit, WeightUnit

_USUAL_NAME = "packing-list.xlsx"


def template(
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="It must not exist yet.",
            show_default=_USUAL_NAME,
        ),
    ] = None,
    length_unit: Annotated[
        LengthUnit, typer.Option(help="Of its sizes.", case_sensitive=False)
    ] = LengthUnit.CM,
    weight_unit: Annotated[
        WeightUnit, typer.Option(help="Of its weights.", case_sensitive=False)
    ] = WeightUnit.KG,
) -> None:
    paths = output or [Path(_USUAL_NAME)]
    save_new(paths, ".xlsx", write_template(length_unit, weight_unit))
    for path in paths:
        tell(f"Saved the template in {path}")
