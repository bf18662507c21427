"""A read is tried again when the server is busy or drops the connection. A write never is."""

import socket
import struct
import time
from email.utils import formatdate
from types import SimpleNamespace

import pytest

from lwonto_store.errors import RemoteError
from lwonto_store.integration.data import Data, connection
from lwonto_store.integration.data.transfer import pull, push
from lwonto_store.ntriples.document import Document
from tests.integration.data.mock_stores import Fuseki
from tests.integration.data.servers import scripted

TRIPLE = b"<urn:a:s> <urn:a:p> <urn:a:o> .\n"


@pytest.fixture
def pauses(monkeypatch):
    slept = []
    monkeypatch.setattr(connection, "time", SimpleNamespace(sleep=slept.append, time=time.time))
    return slept


def reset(request):
    request.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    request.rfile.close()
    request.connection.close()
    raise ConnectionResetError


def busy(status, wait=None):
    return lambda _: (status, {"Retry-After": wait} if wait else {}, b"busy")


def failing_first(*failures, methods=("GET", "POST")):
    mock, left = Fuseki(), list(failures)
    mock.fill("urn:g", TRIPLE)
    return scripted(lambda request: (left.pop(0) if left and request.command in methods else mock)(request))


@pytest.mark.parametrize("path", ["/ds/query", "/ds/data"])
def test_a_read_is_tried_again_after_the_pause_that_the_server_asks_for(pauses, path):
    with failing_first(reset, busy(429, "7"), busy(503, "soon")) as url:
        assert pull(url + path, "urn:g").ntriples == TRIPLE
    assert pauses == [0.5, 7, 2]


def test_the_pause_may_be_given_as_a_date(pauses):
    dates = (formatdate(time.time() + seconds, usegmt=True) for seconds in (100, -100))
    with failing_first(*(busy(503, date) for date in dates)) as url:
        assert Data.endpoint(url + "/ds/query", "urn:g").ask("ASK { ?s ?p ?o }")
    assert 10 < pauses[0] <= 100 and pauses[1:] == [0]


@pytest.mark.parametrize(("failure", "message"), [(reset, "cannot be reached"), (busy(503), "answered 503")])
def test_a_read_fails_after_four_tries(pauses, failure, message):
    with failing_first(*[failure] * 4) as url, pytest.raises(RemoteError, match=message):
        pull(url + "/ds/query", "urn:g")
    assert len(pauses) == 3


@pytest.mark.parametrize("wait", ["3600", "9" * 400])
def test_a_pause_that_is_longer_than_the_time_out_is_not_waited_for(pauses, wait):
    with failing_first(busy(429, wait)) as url, pytest.raises(RemoteError, match="asks to wait"):
        pull(url + "/ds/query", "urn:g")
    assert pauses == []


@pytest.mark.parametrize("failure", [reset, busy(429, "1"), busy(503)])
def test_a_write_is_not_tried_again(pauses, failure):
    with failing_first(failure, methods=("PUT",)) as url, pytest.raises(RemoteError):
        push(Document(TRIPLE), url + "/ds/data", "urn:g")
    assert pauses == []
