"""Faults and warnings say which option would settle them, and each front end words it."""

import copy
import pickle
import re
import shlex
from pathlib import Path

import pytest

from loadplan import formats
from loadplan.api.http.errors import problem_document
from loadplan.api.http.remedies import reading_with_form_fields
from loadplan.cli.remedies import fault_with_flags, warning_with_flags
from loadplan.errors import Fault, InvalidInputError, Remedy
from loadplan.formats.reading import Overrides, read_file
from loadplan.model.warning import PlanWarning
from tests.unit.formats.lists import read, xlsx

SIZES = "L cm;W cm;H cm"
SUMMED = f"Qty;{SIZES};Weight (kg)\n2;10;20;30;4\n3;10;20;30;5\nTotal;;;;9"
UNCOUNTED = f"SKU;{SIZES}\nA;1;2;3"
SHEET = [["Qty", "Size cm"], [1, "1x2x3"]]


def faults(content, **options):
    with pytest.raises(InvalidInputError) as invalid:
        read(content, **options)
    return invalid.value.faults


def test_a_fault_with_remedies_is_still_a_pair():
    (fault,) = faults(SUMMED)
    field, message = fault

    assert fault == (field, message) == Fault(field, message)
    assert hash(fault) == hash((field, message))
    assert fault._asdict() == {"field": field, "message": message}


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_copied_error_keeps_its_remedies(clone):
    error = InvalidInputError.at("sheet", "is required", Remedy("sheet", "May"), option="sheet")
    (fault,) = clone(error).faults

    assert (fault, fault.option) == (("sheet", "is required"), "sheet")
    assert fault.remedies == (Remedy("sheet", "May"),)


@pytest.mark.parametrize(
    "content",
    [
        SUMMED,
        f"Qty;{SIZES}\n1;1.200;2;3",
        f"Qty;Pcs/Ctn;{SIZES}\n2;24;1;2;3",
        f"Case No.;Qty;{SIZES}\n1;14;1;2;3\n2;200;1;2;3",
        f"Qty;{SIZES};Weight kg;Weight kg\n2;9;9;9;4;4\n3;9;9;9;5;5\nTotal;;;;9;9",
        xlsx({"May": SHEET, "June": SHEET}),
    ],
    ids=["weight", "decimal", "pieces", "box numbers", "header twice", "sheet"],
)
def test_each_remedy_with_a_value_settles_its_fault(content):
    (fault,) = faults(content)
    known = [remedy for remedy in fault.remedies if remedy.value is not None]

    assert len(known) == 2
    for remedy in known:
        given = {"columns": {remedy.field: remedy.value}} if remedy.field else {}
        assert read(content, **given or {remedy.option: remedy.value}).report.boxes > 0


def test_each_front_end_words_a_fault_in_its_own_terms():
    (fault,) = faults(SUMMED)
    (error,) = problem_document(422, "", [fault]).model_dump(mode="json")["errors"]

    assert fault.message.endswith("the total row is its plain sum")
    assert "; set columns={'weight': 'Weight (kg)'} for a box, or " in str(fault)
    assert "; pass --column weight='Weight (kg)' for a box, or " in fault_with_flags(fault).message
    assert '; send the field column as "weight=Weight (kg)" for a box, or ' in error["message"]
    assert error["reason"] == fault.message
    assert error["remedies"][0] == {
        "option": "column",
        "field": "weight",
        "value": "Weight (kg)",
        "purpose": "for a box",
    }


def test_a_flag_can_be_pasted_into_a_shell():
    fault = Fault("", "is odd", Remedy("column", "Men's $(size)", "weight"))
    flags = fault_with_flags(fault).message.removeprefix("is odd; pass ")

    assert shlex.split(flags) == ["--column", "weight=Men's $(size)"]


@pytest.mark.parametrize(
    ("containers", "place"),
    [([], "container"), (["big"], "container"), (["1x0x1"], "container 1x0x1, width")],
)
def test_a_fault_in_an_option_names_it(containers, place):
    with pytest.raises(InvalidInputError) as invalid:
        read_file(UNCOUNTED.encode(), Overrides(containers))
    (fault,) = invalid.value.faults

    assert (fault.field, fault.option) == (place, "container")
    assert fault_with_flags(fault) == (f"--{place}", fault.message)


def test_an_error_without_remedies_has_only_a_field_and_a_message():
    errors = problem_document(422, "", [Fault("a", "b")]).model_dump()["errors"]

    assert errors == [{"field": "a", "message": "b"}]


def test_each_front_end_words_a_warning_in_its_own_terms():
    reading = read(UNCOUNTED)
    (warning,) = reading.report.warnings
    (sent,) = reading_with_form_fields(reading).report.to_dict()["warnings"]

    assert warning.message == sent["reason"] == "Each line is taken as one box."
    assert warning_with_flags(warning.message, warning.remedies) == (
        "Each line is taken as one box; pass --column quantity=HEADER if a column counts them."
    )
    assert 'send the field column as "quantity=HEADER"' in sent["message"]
    assert PlanWarning.parse(sent) == PlanWarning(code="quantity_assumed", message=sent["message"])


def test_the_readers_and_writers_name_no_flag():
    sources = Path(formats.__file__).parent.rglob("*.py")

    assert [path.name for path in sources if re.search("--[a-z]", path.read_text("utf-8"))] == []
