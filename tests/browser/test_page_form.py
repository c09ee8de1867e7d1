"""Files, containers and pallets on the page at `/`, against a real `loadplan serve`."""

import json

from playwright.sync_api import expect

from loadplan.formats.packing_list.columns.field_mapping import FIELDS
from loadplan.model.container import Container
from loadplan.model.item import Item
from loadplan.model.pallet import Pallet
from loadplan.model.request import Request
from tests.browser.page_actions import CRATES, MARKUP, button, cell, choose, planned_request, totals

EVERY_FIELD = {
    "name": MARKUP,
    "units": {"length": "in", "weight": "lb"},
    "containers": [
        {
            "preset": "van-3.5t",
            "cost": 5,
            "quantity": 2,
            "max_offset": 0.4,
            "clearance": {"height": 2},
            "body": "open_top",
            "vehicle": {"preset": "eu-van-3.5t", "max_gross": 7000},
        },
        {
            "id": MARKUP,
            "length": 200,
            "width": 90,
            "height": 90.5,
            "max_weight": 9000,
            "cost": 0,
            "max_line_load": 2000,
            "door": {"width": 80, "height": 80, "depth": 3},
            "axles": {"front": {"x": -10, "max_load": 4000}, "rear": {"x": 150, "max_load": 6000}},
            "obstacles": [
                {"x": 0, "y": 0, "z": 0, "dx": 9, "dy": 9, "dz": 9, "weight": 3, "bears": True}
            ],
        },
    ],
    "pallets": [{"preset": "gma-pallet", "quantity": 9, "overhang": 1, "stackable": True}],
    "items": [
        {
            "id": "007",
            "description": MARKUP,
            "length": 12.125,
            "width": 10,
            "height": 8,
            "quantity": 3,
            "weight": 1.125,
            "rotation": ["length", "height"],
            "stackable": False,
            "max_load_on_top": 0,
            "max_stack": 2,
            "stack_class": 0,
            "floor_only": True,
            "stop": 2,
            "priority": -1,
            "group": MARKUP,
        },
        {
            "id": "b",
            "length": 5,
            "width": 5,
            "height": 5,
            "filler": True,
            "loose": True,
            "forklift": True,
            "rotation": "any",
            "hazard_class": MARKUP,
            "un_number": "0081",
            "group": "constructor",
        },
    ],
    "groups": {MARKUP: {"together": True, "complete": True, "apart_from": ["constructor"]}},
    "options": {
        "time_limit": 0.1,
        "arrangement": "compact",
        "mixed_pallets": "never",
        "seed": 4,
        "parallelism": 1,
    },
}


def test_a_request_passes_through_the_form_unchanged_and_its_markup_stays_text(home, api):
    choose(home, "all.json", json.dumps(EVERY_FIELD))
    expect(cell(home, "Description", 1)).to_have_value(MARKUP)
    expect(home.get_by_role("row", name="007")).to_contain_text(
        f"on the floor, stop 2, priority -1, stack class 0, group {MARKUP}"
    )
    home.reload()
    expect(home.get_by_label("Front axle, from the front wall").last).to_have_value("-10")
    assert home.locator("main img, main b").count() == 0

    assert planned_request(home, api) == Request.parse(EVERY_FIELD).to_dict()


def test_the_form_has_a_control_for_every_field(home):
    keys = home.evaluate(
        """async () => {
            const { COLUMNS } = await import("/web/cargo/cargo-columns.js");
            const { CONTAINERS, PALLETS } = await import("/web/equipment/equipment-kinds.js");
            const keys = ({ fields }) => fields.map(({ path }) => path.split(".")[0]);
            const kinds = [CONTAINERS, PALLETS].map((kind) => ["preset", ...keys(kind)]);
            // A line's diameter says its shape.
            return [["shape", ...COLUMNS.map(({ key }) => key)], ...kinds];
        }"""
    )

    assert [{*each} for each in keys] == [
        {*model.model_fields} for model in (Item, Container, Pallet)
    ]


def test_own_containers_take_costs_and_units_and_are_saved(home, api, site):
    choose(home, "drums.csv", "Item,L cm,W cm,H cm,Qty,Weight g\ndrum,100,80,100,5,100000\n")
    expect(totals(home)).to_contain_text("5 boxes")
    home.get_by_role("combobox", name="Container").select_option("own")
    home.get_by_label("Sizes in").last.select_option("m")
    van = {"Name": 'Van, 14"', "Length": "4,2", "Width": 1.75, "Height": 1.9, "Payload": 200}
    for label, value in (van | {"Cost of each": 40, "Available": 2}).items():
        home.get_by_label(label, exact=True).fill(str(value))
    button(home, "Save in the library").click()
    expect(home.get_by_text("is saved in the library")).to_be_visible()
    button(home, "Add a kind of container").click()
    button(home, "Plan the load").click()
    expect(home.get_by_label("Cost of each").last).to_be_focused()
    home.keyboard.type("900")
    home.get_by_text("Door, room to keep free").last.click()
    home.get_by_label("Door height").last.fill("2")

    own, preset = planned_request(home, api)["containers"]
    assert [own[key] for key in ("id", "length", "max_weight", "quantity")] == [
        'Van, 14"',
        420,
        200_000,
        2,
    ]
    assert (preset["cost"], preset["door"]) == (900, {"width": 233.8, "height": 200, "depth": 15})

    other_tab = home.context.new_page()
    other_tab.goto(site.address("Page"))
    other_tab.get_by_role("combobox", name="Container").select_option(label='Yours: Van, 14"')
    expect(other_tab.get_by_label("Length", exact=True)).to_have_value("4.2")


def test_every_job_of_a_file_with_several_instances_gets_the_cost_and_priority(home, api):
    instance = "{} 0\n10 10 10\n1\n1 5 1 5 1 5 1 8\n"
    choose(home, "thpack.txt", f"2\n{instance.format(1)}{instance.format(2)}")
    expect(home.get_by_text("a batch of 2 jobs")).to_be_visible()
    home.get_by_role("combobox", name="Container").select_option("20ft")
    home.get_by_label("Cost of each").fill("7")
    home.get_by_label("Time limit").fill("0.1")
    home.get_by_text("More options").click()
    home.get_by_label("Priority in the queue").select_option("high")
    button(home, "Plan the load").click()
    expect(home.get_by_role("cell", name="1 × 20ft, cost 7")).to_have_count(2)
    jobs = api.get("/v1/jobs", params={"batch": home.url.rpartition("/")[2]}).json()["jobs"]
    assert [job["priority"] for job in jobs] == ["high", "high"]


def test_a_list_goes_onto_pallets_without_a_container(home, api):
    choose(home, "cartons.csv", "Item,L cm,W cm,H cm,Qty\ncarton,60,40,25,32\n")
    expect(totals(home)).to_contain_text("32 boxes")
    home.locator(".card", has_text="2. Containers").get_by_role("button", name="Remove").click()
    button(home, "Add a kind of pallet").click()
    expect(home.get_by_text("120 × 80 × 165 cm, up to 1,500 kg")).to_be_visible()
    home.get_by_label("Load height").fill("100")
    home.get_by_label("Pallets stack").check()
    home.get_by_label("Mix lines on a pallet").select_option("never")

    request = planned_request(home, api)
    assert (request["containers"], request["options"]["mixed_pallets"]) == ([], "never")
    assert [(each["height"], each["stackable"]) for each in request["pallets"]] == [(100, True)]


def test_the_example_is_read_and_a_dropped_request_keeps_its_own_containers(home):
    expect(button(home, "Plan the load")).to_be_disabled()
    button(home, "Try the example").press("Enter")
    expect(totals(home)).to_contain_text("382 boxes on 6 lines")
    expect(home.get_by_role("row", name="fridge")).to_contain_text(
        "upright, nothing on top, stop 1"
    )
    dropped = home.evaluate_handle(
        """text => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "crates.json"));
            return transfer;
        }""",
        json.dumps(CRATES),
    )
    home.dispatch_event(".drop-zone", "drop", {"dataTransfer": dropped})
    expect(totals(home)).to_contain_text("12 boxes on 1 line")
    expect(home.get_by_label("Length", exact=True)).to_have_value("1200")
    button(home, "Undo").click()
    expect(totals(home)).to_contain_text("382 boxes")


def test_a_files_bad_cells_are_mended_in_the_table(home, api):
    choose(home, "bad.csv", f"Item,L cm,W cm,H cm,Qty\na,{MARKUP},4,3,1\nb,5,4,3,1\nc,5,4,,2\n")
    expect(home.locator(".notice.bad button")).to_contain_text(["Line 1", "Line 3"])
    expect(cell(home, "Length", 1)).to_have_value(MARKUP)
    cell(home, "Length", 1).fill("7")
    button(home, "Plan the load").click()
    expect(cell(home, "Height", 3)).to_be_focused()
    home.keyboard.type("9")

    items = planned_request(home, api)["items"]
    assert [(item["length"], item["height"]) for item in items] == [(7, 3), (5, 3), (5, 9)]


def test_the_controls_settle_what_a_file_leaves_in_doubt(home, refusals):
    refusals.add(422)
    choose(home, "vague.csv", "Item;Length;Width;Height;Zzz;Weight kg\na;1.200;400;300;7;5\n")
    button(home, "Length unit").first.click()
    expect(home.get_by_label("Length unit")).to_be_focused()
    home.get_by_label("Length unit").select_option("mm")
    button(home, "Decimal mark: comma").click()
    button(home, 'Read "Zzz" as quantity').click()
    expect(totals(home)).to_have_text("7 boxes on 1 line · 1.008 m³ · 35 kg")

    button(home, "Name a column").click()
    fields = home.locator(".settling .row select").last
    offered = fields.evaluate("({ options }) => [...options].map((each) => each.value)")
    assert sorted(offered) == sorted(FIELDS)
    fields.select_option("weight")
    expect(totals(home)).to_have_text("7 boxes on 1 line · 1.008 m³ · 0 kg")

    choose(home, "another.csv", "Item,Length,Width,Height\na,120,40,30\n")
    expect(home.get_by_text("must have a unit").first).to_be_visible()


def test_an_item_master_completes_an_order_or_typed_lines(home, api, refusals):
    refusals.add(422)
    choose(home, "order.csv", "Item;Pcs\n7;30\n")
    expect(home.get_by_role("button", name="Choose an item master if").first).to_be_visible()
    master = "Item;Size cm;Pcs/Ctn;Load group\n007;60x40x30;12;tea\nB;10x20x30;5;\n"
    choose(home, "master.csv", master, "Choose an item master")
    expect(cell(home, "Item", 1)).to_have_value("007")
    cell(home, "Item", 2).fill("B")
    cell(home, "Boxes", 2).fill("50")
    button(home, "Complete the lines").click()
    button(home, "Pieces").click()
    expect(button(home, "Cartons")).to_be_hidden()
    expect(totals(home)).to_contain_text("13 boxes on 2 lines")
    home.get_by_label("tea: In one container").check()

    assert planned_request(home, api)["groups"] == {"tea": {"together": True}}
