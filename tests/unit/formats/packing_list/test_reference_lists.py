from tests.packing_lists import assert_items, assert_mentions, each_list_of_every_folder
from tests.unit.formats.lists import read, refusal


@each_list_of_every_folder
def test_a_reference_list_reads_as_expected(file, expected):
    master = expected.get("item_master")
    flags = {"item_master": master and file.with_name(master).read_bytes()}

    if "items" in expected:
        assert_items(read(file.read_bytes(), **flags).requests[0].to_dict(), expected["items"])
    else:
        assert_mentions(refusal(file.read_bytes(), **flags), expected["error_mentions"])
