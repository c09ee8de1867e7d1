"""The words for yes and no in a cell."""

from functools import lru_cache

from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.vocabulary import YES_OR_NO

_LONGEST_ANSWER = 80


def answer_in(text: str) -> bool | None:
    """Reads yes or no, or returns None. Two languages, as in "Yes / Oui", must agree."""
    return _answer_in(text[:_LONGEST_ANSWER])


@lru_cache(maxsize=256)
def _answer_in(text: str) -> bool | None:
    answers = {YES_OR_NO.get(word.strip(" .")) for word in fold(text).split("/")}
    return answers.pop() if len(answers) == 1 else None
