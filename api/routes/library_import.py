"""`POST /v1/library/items/upload`: the route that saves an item master's articles."""

from typing import Annotated

from fastapi import APIRouter, Depends

from loadplan.cycle_collection import without_cycle_collection
from loadplan.errors import Fault, InvalidInputError
from loadplan.formats.library_master import read_master
from loadplan.formats.readers.column_option import parse_columns
from loadplan.formats.reading import Overrides, Reading
from loadplan.jobs.library.importing import import_articles
from loadplan.model.library import Entry
from loadplan.model.library_answers import ImportReport
from loadplan.model.library_import import fields_with_columns, parse_articles
from loadplan.model.reading_report import ReadingReport
from loadplan.rewording import faults_reworded

from ..http.remedies import reading_with_form_fields
from ..http.upload_form import FileForm, placed_in_file, received_form
from ..openapi.description import responses
from ..openapi.library import IMPORT, IMPORT_FIELDS, import_body
from .library import OwnLibrary

router = APIRouter(tags=["library"])


@router.post(
    "/v1/library/items/upload",
    summary="Import an item master",
    openapi_extra=import_body(),
    responses=responses("Every article is saved.", IMPORT, problems=(413, 415, 422, 503)),
)
def import_items(
    library: OwnLibrary, form: Annotated[FileForm, Depends(received_form)]
) -> ImportReport:
    """Adds and changes all of the file's articles, or none. It deletes none.

    A saved article keeps the fields for which the file has no column.
    """
    if others := sorted(form.model_fields_set.difference(IMPORT_FIELDS)):
        rule = f"must be left out, since an import takes only {', '.join(IMPORT_FIELDS)}"
        raise InvalidInputError(Fault(name, rule) for name in others)
    with without_cycle_collection():
        articles, report = _read(form)
        with_columns = fields_with_columns(report)
        articles = parse_articles(articles, with_columns)
        outcome = import_articles(library, articles, with_columns)
    report = reading_with_form_fields(Reading((), report)).report
    return ImportReport(**vars(outcome), reading=report)


def _read(form: FileForm) -> tuple[list[Entry], ReadingReport]:
    with faults_reworded(placed_in_file):
        overrides = Overrides(
            length_unit=form.length_unit,
            weight_unit=form.weight_unit,
            columns=parse_columns(form.column, "column"),
            sheet=form.sheet,
            decimal=form.decimal,
        )
        return read_master(form.file.file.read(), overrides)
