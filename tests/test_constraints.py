"""constraints.txt pins all that is installed, within the ranges that the packages declare."""

import tomllib
from importlib.metadata import requires

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support import ROOT


def pins():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pairs = (line.split("==") for line in lines if not line.startswith("#"))
    return {canonicalize_name(name): version for name, version in pairs}


def declared(folder, extras=()):
    project = tomllib.loads((folder / "pyproject.toml").read_text())["project"]
    lines = project["dependencies"] + [
        line for extra in extras for line in project["optional-dependencies"][extra]
    ]
    return {canonicalize_name(each.name): each.specifier for each in map(Requirement, lines)}


def test_each_declared_package_is_pinned_within_its_range():
    pinned = pins()
    wanted = declared(ROOT, ["dev"]).items()
    assert [name for name, allowed in wanted if name not in pinned or pinned[name] not in allowed] == []


def test_what_they_need_in_turn_is_pinned_too():
    needs = (Requirement(line) for name in declared(ROOT) for line in requires(name) or ())
    assert {canonicalize_name(each.name) for each in needs if not each.marker} <= pins().keys()


def test_the_service_asks_for_no_less_than_its_bundled_client():
    service = declared(ROOT)
    for name, allowed in declared(ROOT / "client").items():
        (oldest,) = service[name]
        assert oldest.version in allowed, name
