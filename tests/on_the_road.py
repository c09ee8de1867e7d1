"""Trailers that are loaded by hand, for the tests of what a driver is shown."""

from collections import Counter

from loadplan import Request
from loadplan.model.layout import Layout
from loadplan.reviewing.review import review
from tests.palletised import placed

CURTAIN = {"preset": "trailer-13.6m-curtain"}
EUR = {"length": 1200, "width": 800, "height": 1000, "weight": 500, "forklift": True}
PAINT = EUR | {"id": "paint", "hazard_class": "3", "un_number": "1263"}


def by_hand(container, items, places):
    """A request and its review. Each place is an item's id and a corner."""
    counts = Counter(name for name, *_ in places)
    lines = [{"quantity": counts[item["id"]]} | item for item in items]
    request = Request.parse({"containers": [container | {"id": "truck"}], "items": lines})
    sides = {item["id"]: (item["length"], item["width"], item["height"]) for item in items}
    boxes = [placed(name, *corner, *sides[name]) for name, *corner in places]
    layout = Layout.parse({"containers": [{"id": "truck", "placements": boxes}]})
    return request, review(request, layout)


def round_of(stops, **fields):
    """A pallet for each stop, three abreast."""
    items = [EUR | {"id": f"shop {n}", "stop": n} | fields for n in range(stops, 0, -1)]
    places = [(item["id"], at // 3 * 1200, at % 3 * 800, 0) for at, item in enumerate(items)]
    return by_hand(CURTAIN, items, places)
