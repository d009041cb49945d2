"""A keyless service on loopback answers only to names that a web page cannot point at it."""

import asyncio

import httpx
import pytest

from app.api.application import create_app
from app.errors import StartupError
from app.settings import load_settings


def answer(app, host, path="/healthz"):
    http = httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://localhost")
    return asyncio.run(http.get(path, headers={"Host": host, "X-Forwarded-Host": "localhost"}))


@pytest.fixture(scope="module")
def keyless():
    return create_app(load_settings(allowed_hosts="Saw.example:8443, [fd00::1]"))


@pytest.mark.parametrize(
    "host",
    ["localhost", "LocalHost.:8000", "127.0.0.1:80", "127.8.9.1", "[::1]:8000", "saw.example", "[FD00::1]:1"],
)
def test_its_own_names_are_answered(keyless, host):
    assert answer(keyless, host).status_code == 200


@pytest.mark.parametrize(
    "host",
    ["other.example", "localhost.example", "127.0.0.1.example", "a.saw.example", "localhost:1@a.example", ""],
)
@pytest.mark.parametrize("path", ["/", "/v1/jobs", "/docs", "/metrics"])
def test_any_other_name_is_refused_with_the_way_out(keyless, host, path):
    refused = answer(keyless, host, path)
    assert refused.status_code == 403
    assert "CUTMERGE_ALLOWED_HOSTS" in refused.json()["detail"]


@pytest.mark.parametrize(
    "settings", [{"api_keys": "k"}, {"client_keys": "mes:k"}, {"root_path": "/cut"}, {"allow_no_keys": True}]
)
def test_a_service_that_is_meant_to_be_reached_answers_to_any_name(settings):
    assert answer(create_app(load_settings(**settings)), "other.example").status_code == 200


def test_a_running_service_refuses_a_write_too(http):
    assert http.post("/v1/jobs", json={}, headers={"Host": "other.example"}).status_code == 403


@pytest.mark.parametrize("entry", ["*", "*.example", "http://saw.example"])
def test_an_entry_that_is_no_host_name_is_refused(entry):
    with pytest.raises(StartupError, match="CUTMERGE_ALLOWED_HOSTS"):
        load_settings(allowed_hosts=entry)
