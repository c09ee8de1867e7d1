"""One export becomes a batch on the form."""

from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser.page_actions import MARKUP, button, cell, totals

EXPORT = f"""Shipment No.,Truck,Item No.,Cartons
{MARKUP},Night <i>truck,A,2
S2,20ft,A,3
{MARKUP},Night <i>truck,B,4
S3,,B,1
"""
MASTER = "Item No.,Length (mm),Width (mm),Height (mm),Weight (kg)\nA,400,300,200,5\nB,99,99,99,1\n"
DRAGGED = """(files) => {
    const dragged = new DataTransfer();
    for (const [name, text] of Object.entries(files)) dragged.items.add(new File([text], name));
    return dragged;
}"""


def field(page, label):
    return page.get_by_label(label, exact=True)


def test_an_export_becomes_named_jobs_once_though_an_answer_is_lost(home, api, site, refusals):
    refusals.update((422, "offline"))
    cell(home, "Item", 1).fill("Typed")
    files = {"night.csv": EXPORT, "master.csv": MASTER}
    home.dispatch_event("body", "drop", {"dataTransfer": home.evaluate_handle(DRAGGED, files)})
    button(home, "master.csv").click()
    home.get_by_role("button", name="a job").click()
    home.get_by_role("combobox", name="Truck column").select_option("Truck")
    button(home, "Add Night <i>truck to the library").click()
    for label, text in {"Length": "720", "Width": "240", "Height": "230"}.items():
        field(home, label).first.fill(text)
    button(home, "Save in the library").click()
    expect(home.locator(".job-list td").first).to_have_text(MARKUP)
    expect(totals(home)).to_have_text("3 jobs · 10 boxes on 4 lines · 30 kg")
    field(home, "Payload").fill("9000")
    field(home, "Batch's name").fill("Tuesday night")
    field(home, "Start no earlier than").fill("2090-01-02T22:00")

    home.route("**/upload", lambda route: (route.fetch(), route.abort()), times=1)
    button(home, "Plan 3 jobs").click()
    expect(home.get_by_text("did not confirm the batch")).to_be_visible()
    button(home, "Plan 3 jobs").dblclick()
    home.wait_for_url("**/batches/*")

    batches = api.get("/v1/batches").json()["batches"]
    (batch,) = [each for each in batches if each["name"] == "Tuesday night"]
    assert urlsplit(home.url).path == f"/batches/{batch['id']}"
    assert batch["not_before"].startswith("2090-01-0")
    requests = [api.get(f"/v1/jobs/{job}/request").json() for job in batch["jobs"]]
    trucks = {each["name"]: each["containers"][0] for each in requests}
    assert {name: truck["id"] for name, truck in trucks.items()} == {
        MARKUP: "Night <i>truck",
        "S2": "20ft",
        "S3": "40hc",
    }
    assert (trucks[MARKUP]["length"], trucks["S3"]["max_weight"]) == (7200, 9000)
    api.post(f"/v1/batches/{batch['id']}/cancel")
    home.goto(site.address("Page"))
    expect(cell(home, "Item", 1)).to_have_value("Typed")
