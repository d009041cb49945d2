"""A factory's network for a browser: plain HTTP, a host that is not localhost, and a path prefix."""

import contextlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx

PREFIX = "/tools/cut"
HOME = f"http://factory.test{PREFIX}"
OTHER_SITE = "http://other.test/"
_NOT_PASSED_ON = {"host", "connection", "proxy-connection", "transfer-encoding"}


class _Relay(BaseHTTPRequestHandler):
    """Strips the prefix and replaces Host, as nginx does by default. The other site is an empty page."""

    def relay(self):
        if not self.path.startswith(HOME):
            self.send_response(200 if self.path == OTHER_SITE else 404)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            return
        path = self.path.removeprefix(HOME) or "/"
        headers = {name: value for name, value in self.headers.items() if name.lower() not in _NOT_PASSED_ON}
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        with (
            contextlib.suppress(ConnectionError, httpx.TransportError),
            self.server.service.stream(self.command, path, headers=headers, content=body) as answer,
        ):
            self.server.seen.append((self.command, path, self.headers, answer.status_code))
            self.send_response(answer.status_code)
            for name, value in answer.headers.items():
                if name not in _NOT_PASSED_ON:
                    self.send_header(name, value)
            self.end_headers()
            for chunk in answer.iter_raw():
                self.wfile.write(chunk)

    do_GET = do_POST = do_DELETE = do_OPTIONS = relay

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def proxy_to(url):
    """Its `seen` lists the method, the path, the headers and the status of each request passed on."""
    with (
        ThreadingHTTPServer(("127.0.0.1", 0), _Relay) as proxy,
        httpx.Client(base_url=url, timeout=90) as service,
    ):
        proxy.service, proxy.seen, proxy.url = service, [], f"http://127.0.0.1:{proxy.server_port}"
        threading.Thread(target=proxy.serve_forever, args=[0.05], daemon=True).start()
        yield proxy
        proxy.shutdown()
