"""Every limit, at it and past it, and what happens when the machine's own run out."""
import contextlib
import io
import itertools
import resource
import signal
import socket
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from support.daemon import KMSDRAWD, is_sanitized, wait_until
from support.pictures import image, png
from support.reference import lit

MIB = 1 << 20
needs_plain_build = pytest.mark.skipif(is_sanitized(), reason="a sanitizer has memory needs of its own")


def cap(megabytes):
    """Options that start a process with this much address space."""
    if is_sanitized():
        return {}
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes * MIB,) * 2)}


def proc(daemon, name):
    return Path(f"/proc/{daemon.process.pid}/{name}")


def kibibytes(daemon, key):
    return int(proc(daemon, "status").read_text().split(key + ":")[1].split()[0])


@pytest.mark.parametrize("command, limit, past", [
    ("line {0} 0 -{0} 9", 1000000, 1000001), ("line 0 -{0} 9 {0} red", 1000000, "1000000.01"), ("point {} 0", 1000000, "1e999"),
    ("origin {0} -{0}\nline {0} -{0} -{0} {0}", 1000000, 1000001), ("fill circle 9 9 {}", 1000000, 1000001),
    ("width 9\nantialias on\ndash 3 3\nellipse 9 1000000 {0} {0}", 1000000, 1000001), ("arc 9 9 9 0 {}", 1000000, 1000001),
    ("width {}\nline 0 0 9 9", 4096, 4097), ("textsize {}\ntext -900 -900 W", 4096, 4097)])
def test_values(start, command, limit, past):
    daemon = start("64x48", **cap(64))
    assert daemon.run(command.format(limit)) == []
    error = daemon.run(command.format(past))[0]
    assert "past the limit" in error and str(limit) in error


def test_percentages_dashes_and_trace(start):
    daemon = start("101x101", **cap(64))
    assert daemon.run("point 1000000% 0", "dash" + " 1" * 16) == []
    assert all("past the limit" in error for error in daemon.run("point 1000001% 0", "point 0 1e300%", "dash" + " 1" * 18))
    at_limit, past = daemon.run("trace 0 0 9 -65535", "trace 0 0 9 -65536")
    assert len(at_limit.split()) == 1 + 65536 and "limit of 65536" in past


def test_line_length(start):
    daemon = start("64x48", **cap(64))
    replies = daemon.run("point 0 0".ljust(MIB), "point 1 1".ljust(MIB + 1), "x" * 100 * MIB, "point 2 2", "oops")
    assert [reply[:8] for reply in replies] == ["error 2:", "error 3:", "error 5:"] and "1 MiB" in replies[0]
    assert lit(daemon.draw()) == {(0, 0), (2, 2)}


def test_headless_size(start):
    for size in ("16384x2", "2x16384"):
        daemon = start(size, **cap(64))
        assert len(lit(daemon.draw("line 0 0 100% 100%"))) == 16384
        assert "limit of 16384" in daemon.run("mode 16385x1")[0]
    assert start("16384x16384", **cap(1100)).run("point 100% 100% red", "get 16383 16383") == ["ok #ff0000"]


def fill_frame(connection, megabytes):
    """Each command takes a little over half a MiB of a frame."""
    connection.send(*["text 0 99 " + "x" * (MIB // 2)] * (2 * megabytes), "sync")
    return list(iter(connection.line, "ok"))


def test_frames(start):
    daemon = start("64x48", **cap(480))
    with contextlib.ExitStack() as stack:
        clients = [stack.enter_context(daemon.connect()) for _ in range(5)]
        for client in clients[:4]:
            client.send("frame", "point 0 0")
            assert fill_frame(client, 63) == []
            (error,) = fill_frame(client, 1)
            assert "limit of 64 MiB" in error
        clients[4].send("frame")
        assert "limit of 256 MiB" in fill_frame(clients[4], 2)[0]
        assert clients[0].ask("present", "get 0 0") == "ok #ffffff"
        assert fill_frame(clients[4], 2) == []


def test_a_frame_of_lines_fills_to_the_limit_and_fails_on_the_right_line(start):
    daemon = start("64x48", **cap(160))
    with daemon.connect() as connection:
        connection.send("frame", b"line 0 0 1 0\n" * 3360000)
        first = int(connection.line().split()[1].rstrip(":"))
        assert 64 * MIB / 20.1 < first <= 64 * MIB / 20
        assert connection.line().startswith(f"error {first + 1}: the frame is at its limit")


def test_unread_screenshots_are_bounded_over_all_clients(start):
    daemon = start("3840x2160", **cap(400))
    with contextlib.ExitStack() as stack:
        hoarders = [stack.enter_context(daemon.connect()) for _ in range(12)]
        for hoarder in hoarders:
            hoarder.send("screenshot ppm")
            hoarder.socket.recv(1, socket.MSG_PEEK)
        assert [hoarder.line() for hoarder in hoarders[:11]] == ["P6"] * 11
        assert "limit of 256 MiB" in hoarders[11].line()
    wait_until(lambda: daemon.talk("screenshot ppm").startswith(b"P6"))


def test_no_kind_of_bad_client_stops_a_good_one(start):
    daemon = start("3840x2160", **cap(400))
    address = f"UNIX-CONNECT:{daemon.path}"
    with contextlib.ExitStack() as stack:
        def endless(text, *socat):
            writer = stack.enter_context(subprocess.Popen(["yes", text], stdout=subprocess.PIPE))
            sender = subprocess.Popen(["socat", *socat, "-", address], stdin=writer.stdout, stdout=subprocess.DEVNULL)
            stack.callback(sender.wait)
            stack.callback(sender.kill)
            return sender

        stack.enter_context(daemon.connect()).socket.sendall(b"line 0 0 5")
        endless("line 0 9 3839 2159", "-u")
        endless("oops", "-u")
        endless("help", "-u")
        endless("screenshot")
        with daemon.connect() as good:
            for x in range(30):
                victim = endless("frame\nfill rect 0 9 99 99\npresent" if x % 10 == 0 else "trace 0 0 999 9")
                assert good.ask(f"point {x} 0 #0000{x + 1:02x}", "sync") == "ok"
                victim.send_signal(signal.SIGKILL)
            assert [good.ask(f"get {x} 0") for x in range(30)] == [f"ok #0000{x + 1:02x}" for x in range(30)]
    assert len(daemon.log().splitlines()) < 5


@needs_plain_build
def test_running_out_of_memory_is_an_error_that_changes_nothing(start):
    daemon = start("3840x2160")
    with daemon.connect() as connection:
        assert connection.ask("point 0 0", "sync") == "ok"
        resource.prlimit(daemon.process.pid, resource.RLIMIT_AS, (kibibytes(daemon, "VmSize") * 1024, resource.RLIM_INFINITY))
        for commands in (["screenshot"], ["mode 4000x4000"], ["frame", "clear red", "present"], ["flood 9 9 red"], ["x" * (MIB - 1)]):
            reply = connection.ask(*commands)
            assert reply.startswith("error") and "memory" in reply, commands[0][:20]
        assert connection.ask(*["line 0 5 3839 5"] * 5000, "get 3839 5") == "ok #ffffff"
        assert (connection.ask("get 0 0"), connection.ask("get 9 9")) == ("ok #ffffff", "ok #000000")
        resource.prlimit(daemon.process.pid, resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
        assert connection.ask("frame", "clear red", "present", "get 9 9") == "ok #ff0000"


@needs_plain_build
def test_a_diagonal_during_a_screenshot_copies_only_what_it_changes(start):
    daemon = start("8192x8192")
    assert daemon.run("line 0 0 100% 100%", "sync") == ["ok"]
    with daemon.connect() as reader:
        before = kibibytes(daemon, "VmHWM")
        assert reader.ask("size", "screenshot png") == "ok 8192 8192"
        assert daemon.run("line 0 0 100% 100% red", "get 100% 100%") == ["ok #ff0000"]
        assert kibibytes(daemon, "VmHWM") - before < 48 * 1024
        assert Image.open(io.BytesIO(reader.rest())).getpixel((8191, 8191)) == (255, 255, 255)


@needs_plain_build
def test_no_command_grows_the_stack_which_a_cap_would_make_fatal(start):
    daemon = start("640x480")
    assert daemon.run("size") == ["ok 640 480"]
    before = kibibytes(daemon, "VmStk")
    shapes = ["circle 99 99 50", "fill polygon 0 0 99 9 9 99", "polyline 0 0 99 9 9 99", "flood 600 400", "text 0 0 Ag", "pattern card"]
    daemon.run(*shapes, "antialias all", "width 9", "dash 4 4", *shapes, "crc", "crc deep")
    for kind in ("png", "ppm", "png deep"):
        with daemon.connect() as connection:
            connection.send(f"screenshot {kind}")
            assert connection.socket.recv(2) in (b"\x89P", b"P6")
    assert kibibytes(daemon, "VmStk") == before


@needs_plain_build
@pytest.mark.parametrize("screen, way", [("320x240", ""), ("320x240", "nearest"), ("1920x1080", "")])
def test_a_photograph_needs_only_the_memory_of_its_place(start, screen, way):
    daemon = start(screen, **cap(64))
    before = kibibytes(daemon, "VmHWM")
    replies = daemon.run(image(f"0 0 100% 100% {way}", png(4000, 3000, (b"\0" + b"\x80" * 4000) * 3000, kind=0)), "get 50% 50%")
    if "no pixman" not in replies[0]:
        assert replies == ["ok #808080"] and kibibytes(daemon, "VmHWM") - before < 24 * 1024


@needs_plain_build
def test_scaling_a_picture_with_alpha_makes_no_copy_of_it(start):
    daemon = start("64x48")
    before = kibibytes(daemon, "VmHWM")
    replies = daemon.run(image("0 0 4000 4000", png(3000, 3000, (b"\0" + b"\xff\x80" * 3000) * 3000, kind=4)), "get 9 9")
    if "no pixman" not in replies[0]:
        assert replies == ["ok #808080"] and kibibytes(daemon, "VmHWM") - before < 1.3 * 3000 * 3000 * 4 / 1024


@needs_plain_build
def test_a_screen_too_big_for_memory_is_a_failed_start():
    result = subprocess.run([KMSDRAWD, "--headless", "16384x16384", "--snapshot", "-"], capture_output=True, text=True, **cap(64))
    assert result.returncode == 1 and "memory" in result.stderr


def test_running_out_of_descriptors_is_an_error_and_not_a_spin(daemon):
    with contextlib.ExitStack() as stack:
        first = stack.enter_context(daemon.connect())
        assert first.ask("sync") == "ok"
        limits = resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE)
        resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (len(list(proc(daemon, "fd").iterdir())), limits[1]))
        for _ in range(3):
            assert "out of file descriptors" in stack.enter_context(daemon.connect()).ask("sync")
        wait_until(lambda: proc(daemon, "stat").read_text().split()[2] == "S")
        assert first.ask("size") == "ok 64 48"
        first.close()
        wait_until(lambda: daemon.client("sync").returncode == 0)
        resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, limits)


@needs_plain_build
def test_100000_connections_leave_descriptors_and_memory_flat(daemon):
    def footprint_after(connections):
        for i in range(connections):
            with socket.socket(socket.AF_UNIX) as visitor:
                visitor.connect(str(daemon.path))
                visitor.sendall((b"point 1 1\n", b"frame\npoint 1 1\nhelp\n", b"oops", b"")[i % 4])
                if i % 16 == 1:
                    visitor.recv(1)
        with daemon.connect() as last:
            wait_until(lambda: " clients=1 " in last.ask("stats"))
            return len(list(proc(daemon, "fd").iterdir())), kibibytes(daemon, "RssAnon")

    descriptors, memory = footprint_after(2000)
    descriptors_after, memory_after = footprint_after(100000)
    assert descriptors_after == descriptors and memory_after < memory + 256


@pytest.mark.parametrize("framed", [False, True])
def test_a_stroke_that_takes_minutes_stops_neither_others_nor_the_daemons_exit(start, framed):
    daemon = start("3840x2160", **cap(400))
    stroke = ["width 4096", "antialias on", "dash .5 .5", "polyline" + " 0,0 3839,2159" * 50]
    with daemon.connect() as slow:
        slow.send(*(["frame", *stroke, "present"] if framed else stroke), "sync")
        polls = itertools.count()
        wait_until(lambda: daemon.stats()["commands"] - next(polls) >= len(stroke) + 2 * framed)
        assert daemon.run("point 3839 2159 red", "get 3839 2159", "mode 8x8", "size") == ["ok #ff0000", "ok 8 8"]
