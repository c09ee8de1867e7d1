"""The list of the rules that items carry, and the record fields that they need between them."""

from loadplan.arrays import Records
from loadplan.solvers.constraints import (
    cylinders,
    floor_only,
    load_bearing,
    max_stack,
    stack_class,
    stops,
)

ITEM_RULES = (
    load_bearing.RULE,
    floor_only.RULE,
    stops.RULE,
    max_stack.RULE,
    stack_class.RULE,
    cylinders.RULE,
)

TYPE_FIELDS = {name: kind for rule in ITEM_RULES for name, kind in rule.type_fields.items()}
BOX_FIELDS = {name: kind for rule in ITEM_RULES for name, kind in rule.box_fields.items()}
BLOCK_FIELDS = {name: kind for rule in ITEM_RULES for name, kind in rule.block_fields.items()}
SURFACE_FIELDS = {name: kind for rule in ITEM_RULES for name, kind in rule.surface_fields.items()}


def needs_contacts(cargo: Records) -> bool:
    """Whether any rule of these box types depends on which box rests on which."""
    return any(rule.needs_contacts(cargo) for rule in ITEM_RULES)
