"""From the drafts of a split table to a request for each shipment, or to all of their faults."""

from collections.abc import Iterator
from dataclasses import replace

from loadplan.errors import Fault, InvalidInputError, Remedy
from loadplan.formats.draft import Fields, RequestDraft
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.rows.shipments import Shipments
from loadplan.formats.readers.given_fields import GivenFields
from loadplan.formats.readers.group_options import with_group_rules
from loadplan.model.limits import MAX_BOXES, MAX_ITEM_LINES
from loadplan.model.request import Item, Request


def shipment_requests(
    drafts: list[RequestDraft], shipments: Shipments, overrides: Overrides
) -> tuple[Request, ...]:
    """Validates the drafts, which it uses up to spare memory. Raises InvalidInputError."""
    given, log, told = GivenFields(overrides), ReadingLog(""), set[Fault | str]()
    column, containers = shipments.container_column, shipments.containers()
    requests, articles = [], _Articles()
    for draft in _taken_from(drafts):
        name = draft.fields["name"]
        cells = [(text, column.place(row)) for text, row in containers[name].items() if column]
        try:
            if column and not cells and overrides.lacks_equipment:
                rule = "must name the shipment's containers, got an empty cell"
                remedy = Remedy("container", purpose="for the shipments that name none")
                raise InvalidInputError.at(column.place(shipments.rows[name][0]), rule, remedy)
            items = [articles.item(fields) for fields in draft.fields["items"]]
            request = _request(given.applied_to(draft, cells), items)
            has_groups = any(item.group is not None for item in request.items)
            requests.append(with_group_rules(request, overrides.group_rules if has_groups else ()))
        except InvalidInputError as invalid:
            for fault in (shipments.placed(each, name) for each in invalid.faults):
                # One wrong option, or one unknown truck, would be told for every shipment.
                is_of_truck = any(fault.field.endswith(place) for _, place in cells)
                if (key := fault.message if is_of_truck else fault) not in told:
                    told.add(key)
                    log.fault(*fault, *fault.remedies, option=fault.option)
    log.raise_faults()
    return tuple(requests)


def _request(draft: RequestDraft, items: list[Item | None]) -> Request:
    """Validates a draft. Its `items`, whose ids differ, are only validated again if in doubt."""
    valid = tuple(filter(None, items))
    is_small = len(items) <= MAX_ITEM_LINES and sum(item.quantity for item in valid) <= MAX_BOXES
    if len(valid) < len(items) or not is_small or "groups" in draft.fields:
        return draft.validate()
    rest = replace(draft, fields=draft.fields | {"items": valid[:1]})
    return rest.validate().model_copy(update={"items": valid})


class _Articles:
    """Validates an article once, however many shipments have it in whatever quantities."""

    def __init__(self) -> None:
        self._items: dict[str, tuple[Fields, Item]] = {}

    def item(self, fields: Fields) -> Item | None:
        """Returns the item, or None if the fields have a fault, which their request will tell."""
        quantity = {"quantity": fields["quantity"]}
        known = self._items.get(fields["id"])
        if known and known[0] | quantity == fields and fields["quantity"] <= MAX_BOXES:
            return known[1].model_copy(update=quantity)
        try:
            item = Item.parse(fields)
        except InvalidInputError:
            return None
        self._items.setdefault(item.id, (fields, item))
        return item


def _taken_from(drafts: list[RequestDraft]) -> Iterator[RequestDraft]:
    drafts.reverse()
    while drafts:
        yield drafts.pop()
