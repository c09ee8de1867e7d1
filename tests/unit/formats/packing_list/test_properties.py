"""Random lists in random dialects read back, and damaged ones never crash the reader."""

import csv
import io
import random
from contextlib import suppress
from decimal import Decimal

import pytest

from loadplan.errors import InvalidInputError, Remedy
from loadplan.formats.reading import DecimalMark, read_request
from tests.seeds import seeds
from tests.unit.formats.lists import read, xlsx

FIELDS = ("id", "quantity", "length", "width", "height", "weight", "stackable")
LANGUAGES = [
    ("Item No.", "Cartons", "Length", "Width", "Height", "Unit weight", "Stackable", "Yes", "No"),
    ("Référence", "Quantité", "Longueur", "Largeur", "Hauteur", "Poids", "Gerbable", "Oui", "N"),
    ("Artikel", "Menge", "Länge", "Breite", "Höhe", "Einzelgewicht", "Stapelbar", "ja", "nein"),
    ("Código", "Cajas", "Largo", "Ancho", "Alto", "Peso unitario", "Apilable", "Sí", "No"),
]
NAMES = ["00{}", "Étagère {}", "Größe; {}", 'TV {}"', "0.02.{}", "Total Care, {}", "{}"]
PATCHES = [*'",;\t\n x×/.-09½²\0', "", "total", "kg", "1e99", "L", "(cm)", "9" * 40, "٣", "1/0"]


def random_item(rng, number):
    amounts = [Decimal(rng.randint(1, 30_000)) / rng.choice([1, 10, 1000]) for _ in range(4)]
    values = [rng.choice(NAMES).format(number), rng.randint(1, 3000), *amounts, rng.random() < 0.5]
    return dict(zip(FIELDS, values, strict=True))


def random_list(rng):
    """Items, the rows that list them, their unit of length and their decimal mark."""
    items = [random_item(rng, number) for number in range(rng.randint(1, 6))]
    *names, yes, no = rng.choice(LANGUAGES)
    if rng.random() < 0.3:
        names = [f"{a} / {b}" for a, b in zip(names, rng.choice(LANGUAGES), strict=False)]
    unit, mark = rng.choice(["mm", "cm", "m", "in"]), rng.choice(list(DecimalMark))
    point, group = ".," if mark is DecimalMark.POINT else ",."
    marks = str.maketrans({".": point, ",": rng.choice([group, "", " ", "\xa0"])})
    units = ["", "", unit, unit, unit, "kg", ""]
    unit_place, case = (
        rng.choice(["header", "row", "cell"]),
        rng.choice([str, str.upper, str.lower]),
    )

    def written(value, its_unit):
        if isinstance(value, str | bool):
            return {True: yes, False: no}.get(value, value)
        return f"{value:,}".translate(marks) + (its_unit if unit_place == "cell" else "")

    if unit_place == "header":
        style = rng.choice(["{} ({})", "{}_{}", "{} [{}]", "{}\n{}"])
        names = [
            style.format(*pair) if pair[1] else pair[0] for pair in zip(names, units, strict=True)
        ]
    rows = [[case(name) for name in names], *[units] * (unit_place == "row")]
    rows += [list(map(written, item.values(), units)) for item in items]
    rows += [
        ["TOTAL", written(sum(item["quantity"] for item in items), ""), *[""] * 5]
    ] * rng.randint(0, 1)
    order = rng.sample(range(len(FIELDS)), len(FIELDS))
    rows = [[row[index] for index in order] for row in rows]
    rows.insert(rng.randint(0, len(rows)), [])
    titles = rng.sample([["Packing list"], ["Order", "4471"], ["2026"], []], rng.randint(0, 3))
    return items, titles + rows + [["Made in Spain"]] * rng.randint(0, 1), unit, mark


def as_text(rng, rows):
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    ending = rng.choice(["\n", "\r\n"])
    csv.writer(
        text, delimiter=rng.choice(",;\t|"), quoting=quoting, lineterminator=ending
    ).writerows(rows)
    return text.getvalue()


def check_round_trip(seed, *, as_workbook=False):
    rng = random.Random(seed)
    items, rows, unit, mark = random_list(rng)
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    data = xlsx({"A": rows}) if as_workbook else as_text(rng, rows).encode(encoding)
    try:
        reading = read(data)
    except InvalidInputError as invalid:
        if not all(Remedy("decimal", mark) in fault.remedies for fault in invalid.faults):
            raise
        reading = read(data, decimal=mark)
    (request,) = reading.requests

    assert [{field: getattr(item, field) for field in FIELDS} for item in request.items] == items
    assert request.units.length == unit
    assert "total_mismatch" not in [warning.code for warning in reading.report.warnings]


def check_damage(seed, samples=()):
    rng = random.Random(seed)
    text = rng.choice([*samples, as_text(rng, random_list(rng)[1])])
    for _ in range(rng.randint(1, 5)):
        at, source = rng.randrange(len(text) + 1), rng.randrange(len(text) + 1)
        patch = rng.choice([rng.choice(PATCHES), text[source : source + rng.randint(1, 12)]])
        text = text[:at] + patch + text[at + rng.randint(0, 6) :]
    reading = None
    with suppress(InvalidInputError):
        reading = read(text.encode(rng.choice(["utf-8", "utf-16", "cp1252"]), errors="replace"))

    if reading:
        assert reading.report.to_json()
        assert (
            read_request(reading.requests[0].to_json()).to_dict() == reading.requests[0].to_dict()
        )


def test_a_random_list_in_a_random_dialect_reads_back():
    for seed in seeds(200):
        check_round_trip(seed)


@pytest.mark.parametrize("seed", range(8))
def test_a_random_workbook_reads_back(seed):
    check_round_trip(seed, as_workbook=True)


def test_a_damaged_list_is_refused_or_gives_a_valid_request():
    for seed in seeds(250):
        check_damage(seed)
