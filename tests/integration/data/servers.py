"""Real stores and scripted ones, each on a free port of the loopback address."""

import shutil
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

VIRTUOSO_ROWS = 500
"""Low, so that an ontology of modest size is cut short."""
PROGRAMS = {
    "oxigraph": ("oxigraph", "the PyPI package oxigraph"),
    "virtuoso": ("virtuoso-t", "the Debian package virtuoso-opensource-7"),
}


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def find(name):
    return shutil.which(name, path=str(Path(sys.executable).parent)) or shutil.which(name)


def program(name, package):
    if not (found := find(name)):
        pytest.skip(f"{name} is not installed; it is in {package}")
    return found


@contextmanager
def running(command, port, folder):
    with open(folder / "output", "wb") as output:
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while True:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            assert process.poll() is None and time.monotonic() < deadline, (folder / "output").read_text()
            time.sleep(0.05)
        yield f"http://127.0.0.1:{port}"
    finally:
        process.kill()
        process.wait()


def oxigraph(folder):
    port = free_port()
    return running([program(*PROGRAMS["oxigraph"]), "serve", "--bind", f"127.0.0.1:{port}"], port, folder)


def virtuoso(folder):
    """A new database, whose user dba has the password dba."""
    command, port = program(*PROGRAMS["virtuoso"]), free_port()
    (folder / "virtuoso.ini").write_text(
        "[Database]\nDatabaseFile = v.db\nErrorLogFile = v.log\nLockFile = v.lck\nTransactionFile = v.trx\n"
        "xa_persistent_file = v.pxa\nTempStorage = TempDatabase\n"
        "[TempDatabase]\nDatabaseFile = t.db\nTransactionFile = t.trx\n"
        f"[Parameters]\nServerPort = 127.0.0.1:{free_port()}\nDisableUnixSocket = 1\nNumberOfBuffers = 10000\n"
        "CaseMode = 2\n"
        f"[HTTPServer]\nServerPort = 127.0.0.1:{port}\nServerRoot = .\nServerThreads = 4\n"
        f"[SPARQL]\nResultSetMaxRows = {VIRTUOSO_ROWS}\n"
    )
    return running([command, "+foreground", "+configfile", "virtuoso.ini"], port, folder)


@contextmanager
def scripted(answer):
    """`answer(request)` gives the status, the headers and the body. The request also has `body`."""

    class Handler(BaseHTTPRequestHandler):
        def respond(self):
            self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            status, headers, body = answer(self)
            self.send_response(status)
            for name, value in {"Content-Length": str(len(body)), **headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

        do_GET = do_POST = do_PUT = respond

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.handle_error = lambda *_: None
    thread = threading.Thread(target=server.serve_forever, args=(0.01,))
    thread.start()
    try:
        yield f"http://127.0.0.1:{server.server_port}"
    finally:
        server.shutdown()
        server.server_close()
        thread.join()
