import base64
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from standardwebhooks.webhooks import Webhook

from benchmarks.harness import wait_for
from tests.support import endless, small, store_of, submit

SECRET = "whsec_" + base64.b64encode(b"s" * 32).decode()


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["content-length"]))
        status = self.server.status
        self.server.calls.append(
            (self.path, status, Webhook(SECRET).verify(body, dict(self.headers)), self.headers["webhook-id"])
        )
        self.server.may_answer.wait()
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver():
    with ThreadingHTTPServer(("127.0.0.1", 0), Receiver) as listening:
        listening.calls, listening.status, listening.may_answer = [], 204, threading.Event()
        listening.may_answer.set()
        listening.host = f"127.0.0.1:{listening.server_port}"
        threading.Thread(target=listening.serve_forever).start()
        yield listening
        listening.may_answer.set()
        listening.shutdown()


@pytest.fixture
def calling(start_server, receiver):
    return start_server(callback_hosts=receiver.host, callback_secret=SECRET)


def test_a_signed_callback_is_retried_across_a_crash_and_follows_no_redirect(calling, receiver):
    receiver.status = 307
    job = submit(calling, small(callback_url=f"http://{receiver.host}/hook?token=private"), wait=60)
    wait_for(lambda: len(receiver.calls) >= 2)
    calling.kill_everything()
    receiver.status = 200
    calling.start()
    wait_for(lambda: receiver.calls[-1][1] == 200)
    wait_for(lambda: not store_of(calling).redis.exists("cutmerge:callbacks"))
    assert {(path, message_id) for path, _, _, message_id in receiver.calls} == {
        ("/hook?token=private", f"msg_{job['id']}")
    }
    assert receiver.calls[-1][2] == job
    assert "private" not in calling.log_file.read_text()


def test_a_receiver_that_hangs_holds_up_no_job_and_no_other_callback(calling, receiver):
    receiver.may_answer.clear()
    url = f"http://{receiver.host}/"
    submit(calling, small(callback_url=url))
    wait_for(lambda: receiver.calls)
    assert submit(calling, small(), wait=60)["status"] == "done"
    calling.http.post(f"/v1/jobs/{submit(calling, endless(callback_url=url))['id']}/cancel")
    assert wait_for(lambda: receiver.calls[1:])[0][2]["status"] == "cancelled"


def test_only_the_listed_host_and_port_are_accepted(calling, receiver):
    other = f"127.0.0.1:{calling.settings['port']}"
    for url in (
        f"http://{other}/",
        f"http://{receiver.host}@{other}/",
        f"ftp://{receiver.host}/",
        "http://[",
        "",
    ):
        assert calling.http.post("/v1/evaluate", json=small(callback_url=url)).status_code == 422, url
