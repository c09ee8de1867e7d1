"""The routes that read what is typed, pasted and dropped into a form."""

import pytest

from harness.loads import faults_of
from loadplan.model.item import Item
from loadplan.model.limits import MAX_ITEM_LINES


def test_each_text_gets_its_value_or_its_choices_or_its_fault(api):
    texts = {"cm": ["1,2 m", "1,200", "n/a"], "filler": ["ja"], "count": ["x"]}
    assert api.post("/v1/form/texts", json={"texts": texts, "decimal": "comma"}).json() == {
        "readings": {
            "cm": [{"value": 120}, {"choices": {"point": 1200, "comma": 1.2}}, {}],
            "filler": [{"value": True}],
            "count": [{"fault": 'must be a number, got "x"'}],
        }
    }


@pytest.mark.parametrize(
    ("route", "body", "field"),
    [
        ("texts", {"texts": {"yards": ["1"]}}, "texts"),
        (
            "texts",
            {"texts": {"cm": ["1"] * (MAX_ITEM_LINES * len(Item.model_fields) + 1)}},
            "texts",
        ),
        ("paste", {"text": "1\t" * 200, "fields": ["id"]}, "text"),
        ("paste", {"text": "\n" * 50_000 + "1", "fields": ["id"]}, "text"),
    ],
    ids=["kind", "texts", "columns", "lines"],
)
def test_an_unknown_kind_or_an_excess_is_refused(api, route, body, field):
    assert faults_of(api.post(f"/v1/form/{route}", json=body), 422).keys() == {field}


@pytest.mark.parametrize("text", ["\\ud800", "\\u0000", "1e99", "9" * 100, '\\"', ""])
def test_an_odd_text_is_answered_or_refused(api, text):
    bodies = {
        "texts": f'{{"texts": {{"cm": ["{text}"], "count": ["{text}"], "rotation": ["{text}"]}}}}',
        "paste": f'{{"text": "{text}\\t{text}", "fields": ["id", "description"]}}',
    }
    for route, body in bodies.items():
        headers = {"Content-Type": "application/json"}
        answer = api.post(f"/v1/form/{route}", content=body, headers=headers)
        assert answer.status_code in (200, 422)
