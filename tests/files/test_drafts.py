"""What becomes of the draft of a file when its writer is killed."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from lwonto_store.files.write import write_bytes

pytestmark = pytest.mark.skipif(os.name != "posix", reason="drafts are locked only on POSIX systems")

PAUSING = """
import os, sys
from lwonto_store.files.write import write_bytes
os.fsync = lambda _: (print(flush=True), sys.stdin.read())
write_bytes(b"theirs", sys.argv[1])
"""


@pytest.fixture
def writer(tmp_path):
    """A process that has written its draft, and waits for the end of its input."""
    command = [sys.executable, "-c", PAUSING, tmp_path / "theirs.ttl"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        assert len(list(tmp_path.glob(".*.tmp"))) == 1
        yield process


def test_the_next_write_removes_the_draft_of_a_killed_writer(tmp_path, writer):
    writer.kill()
    writer.wait()
    write_bytes(b"ours", tmp_path / "ours.ttl")
    assert os.listdir(tmp_path) == ["ours.ttl"]


def test_the_draft_of_a_live_writer_stays(tmp_path, writer):
    write_bytes(b"ours", tmp_path / "theirs.ttl")
    writer.stdin.close()
    assert writer.wait() == 0 and [each.read_bytes() for each in tmp_path.iterdir()] == [b"theirs"]


def test_a_users_own_files_stay(tmp_path):
    for name in ("o.ttl.tmp", ".lwonto-notes.tmp", ".lwonto-0123456789ab.tmp.old"):
        (tmp_path / name).touch()
    (tmp_path / ".lwonto-0123456789ab.tmp").symlink_to("o.ttl.tmp")
    os.mkfifo(tmp_path / ".lwonto-ba9876543210.tmp")
    before = set(os.listdir(tmp_path))
    write_bytes(b"ours", tmp_path / "o.ttl")
    assert set(os.listdir(tmp_path)) == before | {"o.ttl"}


def test_many_writers_share_a_folder(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda number: write_bytes(b"%d" % number, tmp_path / str(number)), range(200)))
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == {str(n): str(n) for n in range(200)}
