"""How many random cases the property tests try. For ten times as many: LOADPLAN_TEST_DEPTH=10"""

import os

DEPTH = int(os.environ.get("LOADPLAN_TEST_DEPTH", "1"))


def seeds(count):
    return range(count * DEPTH)
