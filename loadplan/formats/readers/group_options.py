"""The `together` and `complete` options, which give every group of a request that rule."""

from collections.abc import Sequence

from loadplan.errors import InvalidInputError
from loadplan.model.limits import MAX_GROUPS
from loadplan.model.request import Group, Request


def with_group_rules(request: Request, rules: Sequence[str]) -> Request:
    """Returns the request with these rules added to each of its items' groups.

    Raises InvalidInputError if no item has a group.
    """
    if not rules:
        return request
    names = dict.fromkeys(item.group for item in request.items if item.group is not None)
    if not names:
        raise InvalidInputError.at(rules[0], "needs a line with a group, got none", option=rules[0])
    groups, added = dict(request.groups or {}), dict.fromkeys(rules, True)
    groups |= {name: groups.get(name, Group()).model_copy(update=added) for name in names}
    if len(groups) > MAX_GROUPS:
        rule = f"must make at most {MAX_GROUPS:,} groups with the file's, got {len(groups):,}"
        raise InvalidInputError.at(rules[0], rule, option=rules[0])
    return request.model_copy(update={"groups": groups})
