import re
from pathlib import Path

import pytest

from app.store import Store, connection
from tests.support import ROOT, url_of


def test_an_old_connection_dials_again_though_its_server_never_complained(
    start_store, tmp_path_factory, monkeypatch
):
    first, second = start_store(), start_store()
    second.redis.set("which", "second")
    address = tmp_path_factory.mktemp("address") / "s"
    address.symlink_to(Path(url_of(first).removeprefix("unix://")))
    redis = connection.connect(f"unix://{address}")
    assert redis.get("which") is None
    address.unlink()
    address.symlink_to(Path(url_of(second).removeprefix("unix://")))
    monkeypatch.setattr(connection, "CONNECTION_SECONDS", 0)
    assert redis.get("which") == b"second"


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ([], ["appendonly is 'no'", "maxmemory-policy is 'allkeys-lru'"]),
        (["-config"], ["appendonly is 'no'", "maxmemory-policy is 'allkeys-lru'"]),
        (["-config", "-info"], ["are unknown"]),
    ],
)
def test_risks_are_named_where_config_is_forbidden(store, rules, words):
    store.redis.config_set("appendonly", "no", "maxmemory-policy", "allkeys-lru")
    store.redis.execute_command("ACL", "SETUSER", "default", *rules)
    risks = Store.at(url_of(store)).durability_risks()
    assert all(word in risk for word, risk in zip(words, risks, strict=True))


def test_each_command_of_a_step_is_among_those_whose_permission_is_checked():
    sources = {file.stem: file.read_text() for file in (ROOT / "app/store/lua").iterdir()}
    called = set(re.findall(r"call\('(\w+)'", "".join(sources.values())))
    assert called - {"PUBLISH"} == set(re.findall(r"([A-Z]+) = \d", sources["permissions"]))
