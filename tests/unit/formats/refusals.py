import pytest

from loadplan.cli.remedies import fault_with_flags
from loadplan.errors import InvalidInputError
from loadplan.formats.reading import read_request


def faults_of(content, overrides=None):
    """Checks that a file is refused, and gives the messages by place, with flags."""
    with pytest.raises(InvalidInputError) as refusal:
        read_request(content.encode() if isinstance(content, str) else content, overrides)
    return dict(map(fault_with_flags, refusal.value.faults))
