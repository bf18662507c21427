import threading
import uuid
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.server.running import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A server with no option, which holds the examples. Tests write only to graphs of their own."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running.load_examples()


@pytest.fixture
def name():
    return f"g{uuid.uuid4().hex[:8]}"


class _Host(BaseHTTPRequestHandler):
    """Another host: it has one triple, answers any query with one row, and notes each visit."""

    def do_GET(self):
        self.server.visits.append(self.path)
        if self.path.startswith("/to/"):
            self._answer(302, "Location", f"http://127.0.0.1:{self.path[4:]}/moved", b"")
        else:
            self._answer(200, "Content-Type", "text/turtle", b"<urn:far> <urn:says> 'hello' .")

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.server.visits.append(self.path)
        if self.path.startswith("/to/"):
            return self._answer(307, "Location", f"http://127.0.0.1:{self.path[4:]}/moved", b"")
        self.server.may_answer.wait(60)
        return self._answer(200, "Content-Type", "text/tab-separated-values", b'?o\n"hello"\n')

    def _answer(self, status, header, value, body):
        self.send_response(status)
        self.send_header(header, value)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def start_host():
    started = []

    def start():
        host = ThreadingHTTPServer(("127.0.0.1", 0), _Host)
        host.visits, host.may_answer = [], threading.Event()
        host.may_answer.set()
        host.handle_error = lambda *_: None  # A worker that was ended hangs up.
        host.address = f"127.0.0.1:{host.server_port}"
        host.url = f"http://{host.address}"
        threading.Thread(target=host.serve_forever, args=(0.01,), daemon=True).start()
        started.append(host)
        return host

    yield start
    for host in started:
        host.may_answer.set()
        host.shutdown()
        host.server_close()
