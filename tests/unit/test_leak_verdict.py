"""The soak benchmark's judgement of a process's memory."""

import pytest

from harness.leaks import growth_of


@pytest.mark.parametrize(
    ("megabytes_at", "verdict"),
    [
        pytest.param(lambda moment: 150 + min(moment, 15), "flat", id="warming up"),
        pytest.param(lambda moment: 150 + moment * (moment % 2), "flat", id="working memory"),
        pytest.param(lambda moment: 186 + 33 * (moment > 64), "one step", id="a late load"),
        pytest.param(lambda moment: 186 + 0.33 * moment, "leaks", id="with each job"),
        pytest.param(lambda moment: 186 + 8 * (moment // 22), "leaks", id="with each outage"),
    ],
)
def test_only_growth_that_goes_on_is_a_leak(megabytes_at, verdict):
    growth = growth_of([megabytes_at(moment) for moment in range(100)])
    assert growth.verdict(jobs=1000) == verdict


def test_a_short_run_gets_no_verdict():
    assert growth_of([150, 200]) is None
