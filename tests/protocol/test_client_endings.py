"""However kmsdraw or its daemon ends, the status is true and the right work is dropped."""
import contextlib
import os
import signal
import socket
import subprocess
import threading

import pytest

from support.daemon import KMSDRAW, KMSDRAWD, PATIENCE, Daemon, pairs, wait_until
from support.reference import lit

# Every kind of reply, and most could pass for the answer to the client's own last query.
SCRIPT = ["sync", "clear red", "outputs", "screenshot ppm", "frame", "sync", "point 1 1", "present", "size", "screenshot",
          "subscribe key", "sync", "unsubscribe", "wait key 0", "sync"]


def launch(path, *arguments, **popen):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([KMSDRAW, "-s", path, *arguments], start_new_session=True, **streams | popen)


def stat(watcher, key):
    return int(pairs(watcher.ask("stats"))[key])


def wait_for_commands(daemon, count):
    with daemon.connect() as watcher:
        asked = iter(range(1 << 30))
        wait_until(lambda: stat(watcher, "commands") - next(asked) >= count)


@contextlib.contextmanager
def stand_in(folder, serve):
    """A socket on which serve(connection) takes each client in turn."""
    def accept():
        with contextlib.suppress(OSError):
            while True:
                with listener.accept()[0] as connection:
                    serve(connection)

    path = folder / "stand-in"
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(path))
        listener.listen()
        thread = threading.Thread(target=accept)
        thread.start()
        try:
            yield path
        finally:
            listener.shutdown(socket.SHUT_RDWR)
            thread.join()


@pytest.mark.parametrize("route, stop", [("arguments", signal.SIGTERM), ("file", signal.SIGKILL), ("-e", signal.SIGTERM)])
def test_a_daemon_stopped_at_any_point_gives_2(tmp_path, route, stop):
    for point in range(len(SCRIPT) + 1):
        lines = [*SCRIPT[:point], "sleep 1000", *SCRIPT[point:]]
        (tmp_path / "script").write_text("\n".join(lines))
        arguments = {"arguments": lines, "file": ["-f", "script", "-o", "out.png"], "-e": ["-e", *lines, "quit"]}[route]
        daemon = Daemon("4x4")
        client = launch(daemon.path, *arguments, cwd=tmp_path)
        wait_for_commands(daemon, point + 1 + (route == "-e"))
        daemon.process.send_signal(stop)
        assert b"stopped before" in client.communicate(timeout=PATIENCE)[1] and client.returncode == 2, point
        assert not (tmp_path / "out.png").exists()
        with contextlib.suppress(AssertionError) if stop == signal.SIGKILL else contextlib.nullcontext():
            daemon.stop()


@pytest.mark.parametrize("lines, whole", [(SCRIPT, 0), (["get 9 9", "sync", "oops", "sync", "help oops"], 1)])
def test_replies_that_end_at_any_byte_give_2(start, lines, whole):
    daemon = start("2x2")
    replies, lengths = [], []

    def serve(connection):
        sent = connection.makefile("rb").read()
        replies[:] = replies or [daemon.talk(sent)]
        connection.sendall(replies[0][:lengths[-1]])

    def status(length):
        lengths.append(length)
        return subprocess.run([KMSDRAW, "-s", path, *lines], capture_output=True, timeout=PATIENCE).returncode

    with stand_in(daemon.folder, serve) as path:
        assert status(None) == whole
        assert {status(length) for length in range(len(replies[0]))} == {2}


def test_a_frame_that_is_never_presented_is_a_failure(daemon):
    for arguments in ["frame", "clear lime"], ["frame", "present", "frame", "text 0 0 a", "point 0 0", "quit", "present"]:
        result = daemon.client(*arguments, text=True)
        assert result.returncode == 1 and "never presented" in result.stderr
        assert not lit(daemon.draw())
    assert "stdin, line 3" in daemon.client(input="frame\npresent\n FRAME # x\nclear", text=True).stderr
    assert daemon.client("-f", "-", "present", input=b"frame\nclear lime").returncode == 0
    assert daemon.client("clear", "frame", "color red").returncode == 0


@pytest.mark.parametrize("line", ["quit日", "日quit", "quit 日", "quit#", "quit #x", "quit now", "quit", "\ufeffQuit\u00a0",
                                  ",quit,", "quit\t# now", "# quit", "quit\u2003", "quit\x0b"])
@pytest.mark.parametrize("end", ["\n", "\r", "\r\n"])
def test_quit_is_what_the_daemon_takes_for_it(daemon, line, end):
    script = f"sync{end}{line}{end}size{end}"
    expected = daemon.talk(script).decode()
    result = daemon.client(input=script.encode())
    assert result.returncode == ("error 2:" in expected) == result.stderr.startswith(b"stdin:2:")
    assert result.stdout == (b"64 48\n" if "64 48" in expected else b"")


@pytest.mark.parametrize("call, status", [("oops 2>&-", 1), ("oops <&- >&- 2>&-", 1), ("size >&-", 2), ("sync >&-", 0),
                                          ("<&-", 2), ("-o - sync >&-", 2)])
def test_a_closed_standard_descriptor_never_becomes_the_socket(daemon, call, status):
    assert subprocess.run(f"kmsdraw {call}", shell=True, env=daemon.environment, timeout=PATIENCE).returncode == status
    assert daemon.stats()["errors"] == call.count("oops")


def test_nor_does_it_in_the_daemon(daemon):
    path = daemon.folder / "other"
    other = subprocess.Popen(["sh", "-c", f"exec '{KMSDRAWD}' --headless 8x8 --socket '{path}' <&- >&- 2>&-"])
    try:
        assert subprocess.check_output([KMSDRAW, "-s", path, "--wait", str(PATIENCE), "size"]) == b"8 8\n"
        assert [os.readlink(f"/proc/{other.pid}/fd/{fd}") for fd in range(3)] == ["/dev/null"] * 3
    finally:
        other.terminate()
    assert other.wait(PATIENCE) == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_a_stop_signal_drops_the_clients_own_work_and_no_others(daemon, tmp_path, number, send):
    (tmp_path / "script").write_text("frame\nclear red\npresent\n" * 100000)
    with daemon.connect() as departed:
        assert departed.ask("sync", "sleep 1000", "point 0 0") == "ok"
    with daemon.connect() as watcher:
        client = launch(daemon.path, "-f", tmp_path / "script")
        wait_until(lambda: stat(watcher, "frames") > 1)
        send(client.pid, number)
        assert client.communicate(timeout=PATIENCE) == (b"", b"") and client.returncode == -number
        frames = stat(watcher, "frames")
        wait_until(lambda: stat(watcher, "clients") == 2)
        assert stat(watcher, "frames") <= frames + 1
        assert daemon.client("cancel").returncode == 0
        wait_until(lambda: stat(watcher, "clients") == 1)


def test_an_ignored_interrupt_stays_ignored(daemon):
    client = launch(daemon.path, stdin=subprocess.PIPE, bufsize=0,
                    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN))
    client.stdin.write(b"point 0 0\n")
    wait_until(lambda: lit(daemon.draw()))
    client.send_signal(signal.SIGINT)
    assert client.communicate(b"size\n", PATIENCE)[0] == b"64 48\n" and client.returncode == 0


@pytest.mark.parametrize("first", ["color red", "subscribe key"])
@pytest.mark.parametrize("ending", [signal.SIGHUP, signal.SIGKILL, "closed pipe", "full disk"])
def test_work_outlives_a_client_that_ends_otherwise(daemon, ending, first):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe, open("/dev/full", "wb") as full:
        client = launch(daemon.path, first, "point 0 0", "size", "sleep 0.3", "size", "point 1 1",
                        stdout={"closed pipe": pipe, "full disk": full}.get(ending, subprocess.PIPE))
    if client.stdout:
        client.stdout.readline()
        os.killpg(client.pid, ending)
    client.communicate(timeout=PATIENCE)
    assert client.returncode == {"closed pipe": -signal.SIGPIPE, "full disk": 2}.get(ending) or client.returncode == -ending
    wait_until(lambda: daemon.stats()["clients"] == 1)
    assert lit(daemon.draw()) == {(0, 0), (1, 1)}


def test_cancel_drops_what_a_killed_client_has_left(daemon):
    client = launch(daemon.path, "size", "sleep 1000", "point 0 0")
    client.stdout.readline()
    client.kill()
    client.communicate(timeout=PATIENCE)
    assert daemon.client("cancel", "own").returncode == 0
    assert daemon.stats()["clients"] == 2
    assert daemon.client("cancel").returncode == 0
    assert daemon.stats()["clients"] == 1


def leave_long_work(daemon, count):
    for _ in range(count):
        with daemon.connect() as connection:
            connection.send("width 600", "antialias on", "dash .5 .5", "polyline" + " 0,0 599,599" * 100)


def test_cancel_works_at_the_limit_of_closed_connections(start):
    daemon = start("600x600")
    with daemon.connect() as watcher:
        leave_long_work(daemon, 512)
        wait_until(lambda: stat(watcher, "clients") == 513)
        refused = daemon.client("size", text=True)
        assert refused.returncode == 2 and "'cancel'" in refused.stderr
        assert daemon.client("-e", "--wait", str(PATIENCE), "cancel", "size").stdout == b"600 600\n"
        wait_until(lambda: stat(watcher, "clients") == 1)


def test_that_limit_counts_connections_that_have_only_just_closed(start):
    daemon = start("600x600")
    with daemon.connect() as watcher:
        leave_long_work(daemon, 511)
        wait_until(lambda: stat(watcher, "clients") == 512)
        # It finds these two waiting together, before any news of the first one's end.
        daemon.process.send_signal(signal.SIGSTOP)
        leave_long_work(daemon, 1)
        with daemon.connect() as late:
            late.send("size")
            daemon.process.send_signal(signal.SIGCONT)
            assert "'cancel'" in late.line()


def test_a_daemon_that_lacks_the_newer_commands_still_serves(daemon):
    def serve(connection):
        sent = connection.recv(1 << 16)
        sent += b"" if sent.startswith(b"help") else connection.makefile("rb").read()
        connection.sendall(daemon.talk(sent.replace(b"onerror", b"unknown").replace(b"image", b"unknown")))

    with stand_in(daemon.folder, serve) as path:
        refused = daemon.client("-s", path, "-e", "point 0 0", text=True)
        assert refused.returncode == 2 and "too old for -e" in refused.stderr and not lit(daemon.draw())
        assert b"too old for show" in daemon.client("-s", path, "show", "/dev/null").stderr
        result = daemon.client("-s", path, "point 0 0", "size")
        assert (result.returncode, result.stdout, result.stderr) == (0, b"64 48\n", b"")
        assert daemon.client("-s", path, "size", "oops").stderr.startswith(b"argument:2: unknown command 'oops'")
