"""Reads plans that the command line names, and how much of one is on board."""

import re
from pathlib import Path
from typing import TypeVar

from loadplan.cli.input_files import Source, faults_in, read_bytes
from loadplan.errors import InvalidInputError
from loadplan.formats.readers.json_text import read_json
from loadplan.model.document import quote
from loadplan.model.layout import Layout
from loadplan.model.limits import MAX_CHECK_BYTES
from loadplan.model.plan import Plan
from loadplan.model.start import Start

PlanDocument = TypeVar("PlanDocument", Plan, Layout, Start)


def parse_counts(text: str, place: str) -> list[int]:
    """Reads how many placements of each container are on board, as in 196,0."""
    if not re.fullmatch(r" *[0-9]{1,9} *(, *[0-9]{1,9} *)*", text):
        rule = "must be a whole number for each container, such as 196,0"
        raise InvalidInputError.at(place, f"{rule}, got {quote(text)}")
    return list(map(int, text.split(",")))


def read_plans(kind: type[PlanDocument], file: Path, count: int) -> list[PlanDocument]:
    """Reads one plan or, for several instances, the list that `--json` prints."""
    with faults_in(Source(file)):
        document = read_json(read_bytes(file, MAX_CHECK_BYTES))
        if count == 1:  # A file that is split into one shipment has a list of one plan.
            if isinstance(document, list) and len(document) == 1:
                (document,) = document
            return [kind.parse(document)]
        if not isinstance(document, list) or len(document) != count:
            given = f"{len(document):,}" if isinstance(document, list) else quote(document)
            rule = f"must be a list of {count:,} plans, one for each instance, got {given}"
            raise InvalidInputError.at("", rule)
    plans = []
    for number, each in enumerate(document, 1):
        with faults_in(Source(file, number)):
            plans.append(kind.parse(each))
    return plans
