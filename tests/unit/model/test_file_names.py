import pytest

from loadplan.model.file_names import safe_stem


@pytest.mark.parametrize(
    ("name", "stem"),
    [("../=SH 1/2", "SH-1-2"), ("ตู้ที่ 1", "ตู้ที่-1"), ("दिल्ली", "दिल्ली")],
)
def test_a_file_is_named_by_whole_words_alone(name, stem):
    assert safe_stem(name, "job") == stem
