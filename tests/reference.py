"""Published instances and an independent checker, found through LOADPLAN_REFERENCE_DIR."""

import pytest

from harness import reference

needs_reference = pytest.mark.skipif(
    reference.FOLDER is None, reason="LOADPLAN_REFERENCE_DIR is not set"
)
