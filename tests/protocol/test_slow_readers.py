"""Clients that read slowly, partly, or never."""
import contextlib
import threading
import time
from pathlib import Path

import pytest

from support.daemon import is_sanitized, wait_until

MIB = 1 << 20


def resident(daemon):
    return int(Path(f"/proc/{daemon.process.pid}/status").read_text().split("VmRSS:")[1].split()[0]) * 1024


@pytest.mark.skipif(is_sanitized(), reason="a sanitizer has memory needs of its own")
def test_what_has_been_read_of_a_reply_is_no_longer_held(start):
    daemon = start("3840x2160")
    assert daemon.run("clear red") == []
    before = resident(daemon)
    with contextlib.ExitStack() as stack:
        for _ in range(30):
            reader = stack.enter_context(daemon.connect())
            assert reader.ask("screenshot ppm") == "P6"
            reader.replies.read(3 * 3840 * 2160 - MIB)
        assert resident(daemon) - before < 30 * 1.5 * MIB


@pytest.mark.parametrize("commands", [["trace 0 0 200 0", "oops"], ["oops"]])
def test_a_slow_reader_gets_every_error(daemon, commands):
    count = 30000
    with daemon.connect() as slow:
        sender = threading.Thread(target=slow.send, args=[*commands * count, "quit"])
        sender.start()
        replies = bytearray()
        while chunk := slow.socket.recv(8192 * len(commands) ** 3):
            replies += chunk
            time.sleep(0.001)
        sender.join()
    lines = [int(reply.split()[1][:-1]) for reply in replies.splitlines() if reply.startswith(b"error")]
    assert lines == list(range(len(commands), len(commands) * count + 1, len(commands)))
    assert daemon.stats()["dropped"] == 0


def test_a_sender_that_never_reads_is_not_stalled_by_its_errors(daemon):
    with daemon.connect() as deaf:
        deaf.send(*["oops"] * 200000, "point 0 0")
        wait_until(lambda: daemon.run("get 0 0") == ["ok #ffffff"])
        assert 150000 < daemon.stats()["dropped"] < 200000
