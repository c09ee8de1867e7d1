import pytest

from loadplan.errors import InvalidInputError
from loadplan.settings import Settings
from tests.receivers import SECRET

URL = "http://user:hush@127.0.0.1/hush?token=hush"


def test_owners_and_a_lone_url_are_read_and_never_printed(monkeypatch):
    monkeypatch.setenv("LOADPLAN_WEBHOOK_SECRET", SECRET)
    for text, owners in ((URL, [""]), (f"ada={URL}, b@o={URL}", ["ada", "b@o"])):
        monkeypatch.setenv("LOADPLAN_WEBHOOKS", text)
        settings = Settings()
        assert [(each.owner, each.url) for each in settings.webhooks] == [(o, URL) for o in owners]
        assert "hush" not in repr(settings)
        assert "webhook_secret" not in repr(settings)


@pytest.mark.parametrize(
    "entry",
    ["", "hush", URL, f"ada={URL}", "bo=ftp://hush", "bo=http:///hush", "bo=http://a:hush/b@c"],
)
def test_a_bad_entry_is_named_by_its_position_and_never_shown(entry):
    with pytest.raises(InvalidInputError, match=r"^LOADPLAN_WEBHOOKS: entry 2 must") as refusal:
        Settings(webhooks=f"ada={URL},{entry}")
    assert "hush" not in str(refusal.value)


@pytest.mark.parametrize("secret", ["whsec_hush", "hush!" * 8, "hushé" * 8, "hush" * 22])
def test_a_bad_secret_is_refused_and_never_shown(secret):
    with pytest.raises(InvalidInputError, match=r"^LOADPLAN_WEBHOOK_SECRET: must") as refusal:
        Settings(webhook_secret=secret)
    assert "hush" not in str(refusal.value)


@pytest.mark.parametrize(
    ("values", "rule"),
    [
        ({"webhooks": URL}, "SECRET: is needed"),
        ({"webhooks": URL, "webhook_secret": SECRET, "api_keys": "ada:key"}, "must be owner=URL"),
        ({"webhooks": f"ada={URL}", "webhook_secret": SECRET}, "must be one URL"),
    ],
)
def test_an_api_refuses_webhooks_that_could_never_be_sent(values, rule):
    settings = Settings(**values)  # A worker takes them.
    with pytest.raises(InvalidInputError, match=rule):
        settings.require_deliverable_webhooks()
