"""A header that is not known is settled by arithmetic or named, and never passed over."""

import random
from itertools import combinations

import pytest

from loadplan.errors import InvalidInputError
from tests.seeds import seeds
from tests.unit.formats.lists import boxes, read, refusal, warnings, xlsx

SIZES = "L cm;W cm;H cm"
UNKNOWN = ["Zorkel", "Plimb quax", "ζωρκ", "กขคง", "魑魅", "Щъюф"]
WHOLE = {"A-1": (20, 13.5), "B-2": (30, 16.2)}


def counts_and_weights(content, **flags):
    return {code: (count, weight) for code, count, *_, weight in boxes(content, **flags)}


@pytest.mark.parametrize(
    ("header", "first", "second", "total"),
    [
        ("Qty;กล่อง;kg/ctn;CBM", "480;20;13.5;2.4", "361;30;16.2;1.62", ""),
        ("Qty;Jumlah dus;kg/ctn;Kubikasi", "480;20;13.5;2.4", "361;30;16.2;1.62", ""),
        ("Qty;Jumlah dus;kg/ctn;Total weight kg", "480;20;13.5;270", "361;30;16.2;486", ""),
        ("Qty;Jumlah dus;kg/ctn", "480;20;13.5", "360;30;16.2", "Total;;;;840;50"),
        ("Jumlah dus;kg/ctn;CBM", "20;13.5;2.4", "30;16.2;1.62", ""),
        ("Cartons;น้ำหนักจริง;ปริมาตร (kg)", "20;13.5 kg;20", "30;16.2 kg;9", ""),
        ("Cartons;Vikt (kg);Volymvikt (kg)", "20;13.5;24", "30;16.2;11", ""),
        ("Cartons;Vikt (kg);Skrymme weight (kg)", "20;13.5;400", "30;16.2;270", ""),
        ("Cartons;น้ำหนัก, kg;ราคาต่อ kg", "20;13.5;84", "30;16.2;31", ""),
        ("Cartons;Vikt (kg);Totalvikt (kg)", "20;13.5;270", "30;16.2;486", ""),
        ("Cartons;Weight kg;€/kg", "20;13.5;84", "30;16.2;31", ""),
    ],
)
def test_arithmetic_settles_the_count_and_the_weight(header, first, second, total):
    content = f"SKU;{SIZES};{header}\nA-1;60;40;50;{first}\nB-2;45;30;40;{second}\n{total}"

    assert counts_and_weights(content) == WHOLE


@pytest.mark.parametrize(
    ("header", "first", "second", "code"),
    [
        ("Qty;Jumlah dus", "480;20", "360;30", "quantity_assumed"),
        ("น้ำหนัก;ราคาต่อ kg", "13.5;84", "16.2;31", "weight_missing"),
        ("Net weight kg;Zorkel", "12;13.5", "15;16.2", "weight_basis_assumed"),
    ],
)
def test_what_arithmetic_leaves_open_is_warned_of_with_both_columns(header, first, second, code):
    content = f"SKU;{SIZES};{header}\nA-1;60;40;50;{first}\nB-2;45;30;40;{second}"
    told = [each.message for each in read(content).report.warnings if each.code == code]

    assert any(all(f'"{name}"' in message for name in header.split(";")) for message in told)


@pytest.mark.parametrize("header", ["SN", "No.", "รหัส"])
@pytest.mark.parametrize("codes", [("QX-1", "QX-2"), ("00417", "00418")])
def test_codes_keep_two_articles_apart(header, codes):
    rows = "".join(f"\n{code};Lamp;3;6;4;3" for code in codes)
    content = f"{header};Description;Cartons;{SIZES}{rows}"

    assert tuple(counts_and_weights(content)) == codes
    assert f'"{header}" is taken to hold the ids' in warnings(content)["column_assumed"]


def test_harmless_columns_earn_no_warning():
    header = f"No.;SKU;Cartons;{SIZES};G.W./ctn kg;Colour;Supplier;HS code;Unit price;Zorkel;Plimb"
    rows = "1;A;2;60;40;50;9;red;Acme;940360;3.5;0.24;\n2;B;3;45;30;40;7;blue;Acme;940360;4;0.162;"

    assert warnings(f"{header}\n{rows}") == {}


def random_table(rng):
    """Each column's cells, by its header."""
    lines = range(rng.randint(1, 5))

    def each(make):
        return [make() for _ in lines]

    cartons, packs = each(lambda: rng.randint(1, 40)), each(lambda: rng.choice([1, 6, 12, 24]))
    weights = each(lambda: rng.randint(20, 300) / 10)
    sizes = [each(lambda: rng.randint(25, 80)) for _ in range(3)]
    groups = each(lambda: rng.choice(["tea", "soap"]))
    optional = {
        "Item No.": [rng.choice(["QX-{}", "00{}", "Lamp {}"]).format(n) for n in lines],
        "Description": each(lambda: rng.choice(["Desk lamp", "Carton of mugs"])),
        "Qty": [count * pack for count, pack in zip(cartons, packs, strict=True)],
        "Cartons": cartons,
        "Pcs/Ctn": packs,
        "C/No": [f"{sum(cartons[:n]) + 1}-{sum(cartons[: n + 1])}" for n in lines],
        "G.W./ctn (kg)": weights,
        "N.W./ctn (kg)": [round(weight - 1, 1) for weight in weights],
        "Total weight (kg)": [round(n * w, 1) for n, w in zip(cartons, weights, strict=True)],
        "Volumetric weight (kg)": [
            round(x * y * z / 6000, 1) for x, y, z in zip(*sizes, strict=True)
        ],
        "Price per kg": each(lambda: rng.randint(2, 90)),
        "CBM": [round(n * x * y * z / 1e6, 3) for n, x, y, z in zip(cartons, *sizes, strict=True)],
        "Stackable": each(lambda: rng.choice(["yes", "no"])),
        "This side up": each(lambda: rng.choice(["x", ""])),
        "Rotation": each(lambda: rng.choice(["any", "fixed"])),
        "Max load on top (kg)": each(lambda: rng.choice([20, 50, ""])),
        "Max stack": each(lambda: rng.randint(1, 5)),
        "Floor only": each(lambda: rng.choice([0, 1])),
        "Stop": each(lambda: rng.randint(1, 3)),
        "Load priority": each(lambda: rng.randint(0, 2)),
        "Load group": groups,
        "Keep together": ["yes" if group == "tea" else "" for group in groups],
    }
    table = dict(rng.sample(sorted(optional.items()), rng.randint(1, 8)))
    if rng.random() < 0.5:
        return table | {
            "Carton size (cm)": ["x".join(map(str, box)) for box in zip(*sizes, strict=True)]
        }
    return table | dict(zip(("Length (cm)", "Width (cm)", "Height (cm)"), sizes, strict=True))


def outcome(headers, table):
    """The requests, or None, and all that the user is told."""
    rows = (headers, *zip(*table.values(), strict=True))
    try:
        reading = read("\n".join(";".join(map(str, row)) for row in rows))
    except InvalidInputError as invalid:
        return None, str(invalid)
    return reading.requests, " ".join(warning.message for warning in reading.report.warnings)


def check_replaced_headers(seed, tries=6):
    rng = random.Random(seed)
    table = random_table(rng)
    right, _ = outcome(list(table), table)
    choices = [*combinations(table, 1), *combinations(table, 2)]
    for replaced in rng.sample(choices, min(tries, len(choices))) if right else ():
        # A unit often stays readable where the words are not.
        units = [
            "(" + name.partition("(")[2] if "(" in name and rng.random() < 0.5 else ""
            for name in replaced
        ]
        words = rng.sample(UNKNOWN, len(replaced))
        names = {
            old: f"{word} {unit}".strip()
            for old, word, unit in zip(replaced, words, units, strict=True)
        }
        found, told = outcome([names.get(header, header) for header in table], table)
        if found != right:
            unnamed = [old for old, new in names.items() if f'"{new}"' not in told]
            kept = {old: new for old, new in names.items() if old not in unnamed}
            # A column that is not named must be one that makes no difference.
            assert outcome([kept.get(header, header) for header in table], table)[0] == found, (
                seed,
                names,
                told,
            )


def test_unknown_words_for_one_or_two_headers_never_change_a_list_in_silence():
    for seed in seeds(50):
        check_replaced_headers(seed)


THAI = [
    ["ใบรายการ"],
    ["รหัส", "จำนวน", "ยาว", "กว้าง", "สูง"],
    ["A", 2, 60, 40, 30.5],
    ["B", 3, 10, 20, 30],
]
FIELDS = ("id", "quantity", "length", "width", "height")


def as_text(rows, separator):
    return "\n".join(separator.join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        *(as_text(THAI, separator) for separator in ",;\t| "),
        as_text(THAI, ";").replace(".", ","),
        as_text(THAI[2:], ","),
        xlsx({"A": THAI}),
    ],
    ids=range(8),
)
def test_a_table_with_no_known_header_asks_for_columns_and_reads_by_their_letters(content):
    named = dict(zip(FIELDS, "ABCDE", strict=True))

    assert "pass --column length=HEADER" in refusal(content)
    assert boxes(content, columns=named, length_unit="cm") == [
        ("A", 2, 60, 40, 30.5, 0),
        ("B", 3, 10, 20, 30, 0),
    ]


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("รหัส;ขนาด\nA;60x40x30", {"dimensions": "ขนาด", "id": "รหัส"}),
        ("ขนาด;รหัส\n60x40x30;A", {"dimensions": "ขนาด", "id": "B"}),
        (
            "รหัส;ขนาด;;\n;ยาว;กว้าง;สูง\nA;60;40;30",
            {"id": "รหัส", "length": "ยาว", "width": "กว้าง", "height": "สูง"},
        ),
    ],
)
def test_a_table_with_no_known_header_reads_by_its_headers(content, named):
    assert boxes(content, columns=named, length_unit="cm") == [("A", 1, 60, 40, 30, 0)]


@pytest.mark.parametrize(("cell", "value"), [("1. 05", 1.05), ("1 ,05", 1.05), ("12, 5", 12.5)])
def test_a_stray_space_in_a_decimal_is_read(cell, value):
    assert boxes(f"SKU;Qty;Size m\nA;1;2*{cell}*3") == [("A", 1, 2, value, 3, 0)]


def test_a_comma_and_a_space_between_two_whole_numbers_is_refused():
    assert 'got "60, 40"' in refusal(f"SKU;Qty;{SIZES}\nA;1;60, 40;2;3")


@pytest.mark.parametrize(
    ("page", "header"), [("cp874", "จำนวน"), ("cp1250", "Počet"), ("cp1256", "العدد")]
)
def test_a_named_header_shows_the_code_page(page, header):
    content = f"SKU;{header};{SIZES}\nA;2;6;4;3".encode(page)

    assert boxes(content, columns={"quantity": header}) == [("A", 2, 6, 4, 3, 0)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("SKU;Qty;Volumes", "A;2;0.14"),
        ("SKU;Qty;Comp;Boy", "A;2;cotton;7"),
        ("SKU;Qty;Cartons in stock", "A;2;90"),
        ("SKU;Stock qty", "A;2"),
        ("Item pos;Item no.;Qty;Pallet position", "10;A;2;1-3"),
        ("Code barre;Quantité disponible", "A;2"),
    ],
)
def test_a_word_with_two_senses_is_read_only_where_nothing_is_plainer(header, cells):
    assert boxes(f"{header};{SIZES}\n{cells};6;4;3") == [("A", 2, 6, 4, 3, 0)]


def test_common_harmless_columns_get_no_warning():
    assert warnings(f"SKU;Cartons;{SIZES};Season;Factory;ETA\nA;2;6;4;3;Fall;Ningbo;May") == {}
