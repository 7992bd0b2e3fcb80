"""No client harms another: long commands, closed connections, and cancel."""
import contextlib
import select
import socket

import pytest

from support.daemon import pairs, wait_until
from support.reference import lit

UHD = "3840x2160"
HUGE = "16384x6000"
ZIGZAG = " 0 0 4e3 2e3" * 87000
ENDLESS = ["color #ff000080", *["fill rect 0 9 100% 100%"] * 200000]


def has_answered(connection):
    return bool(select.select([connection.socket], [], [], 0)[0])


def stat(connection, key):
    return int(pairs(connection.ask("stats"))[key])


def wait_for_commands(other, count):
    """Until others have had so many commands taken. This connection must have sent none yet."""
    polls = 0
    while stat(other, "commands") - polls < count:
        polls += 1


def leave(daemon, *commands):
    with daemon.connect() as sender:
        sender.send(*commands)


@pytest.mark.parametrize("size, commands", [
    (UHD, ["dash 4 4", "polyline" + ZIGZAG]), (UHD, ["polyline" + ZIGZAG]), (UHD, ["blend xor", "polygon" + ZIGZAG]),
    (UHD, ["algorithm simple", "polyline" + ZIGZAG]), (UHD, ["fill polygon" + ZIGZAG]),
    (UHD, ["width 9", "antialias on", "polyline" + ZIGZAG[:240000]]),
    (UHD, ["width 4096", "antialias on", "dash .5 .5", "circle 50% 50% 2000"]),
    (HUGE, ["algorithm simple", "pattern star 10000"]), (HUGE, ["pattern card"]), (HUGE, ["clear red"]), (HUGE, ["flood 0 0 red"]),
    (HUGE, ["fill circle 50% 50% 9000 #ffffff80"]), (HUGE, ["crc"]), (HUGE, ["screenshot"]),
    (HUGE, ["antialias on", "blend xor", "textsize 4096", "text 0 0 " + ("@" + "\u0301" * 8) * 9]),
], ids=lambda value: value if isinstance(value, str) else ",".join(command[:16] for command in value))
def test_others_are_served_during_a_long_command(start, size, commands):
    daemon = start(size)
    with daemon.connect() as slow, daemon.connect() as other:
        assert slow.ask(*commands[:-1], "sync") == "ok"
        slow.send(commands[-1], "sync")
        wait_for_commands(other, len(commands) + 1)
        for x in range(3):
            assert other.ask(f"point {x} 0", "sync") == "ok" and not has_answered(slow)


def test_a_stroke_that_would_take_hours_is_refused_at_once(start):
    daemon = start(UHD)
    pen = ["width 4096", "antialias on", "dash .5 .5"]
    for kind in ("polyline", "polygon"):
        for frame in ([], ["frame"]):
            error, pixel = daemon.run(*frame, *pen, kind + " 0,0 3839,2159" * 50000, "get 9 9")
            assert error.startswith(f"error {len(frame) + 4}:") and "limit of 2000 million" in error and pixel == "ok #000000"


def test_a_dense_plot_is_far_from_the_limit_on_work(start):
    points = " ".join(f"{i * 3840 // 90000},{i % 2 * 2159}" for i in range(90000))
    assert start(UHD).run("frame", "width 3", "antialias on", "dash 4 4", "polyline " + points, "size") == ["ok 3840 2160"]


def test_cancel_drops_a_closed_connections_frame_and_lets_others_present(start):
    daemon = start(UHD)
    with daemon.connect() as other, daemon.connect() as animator:
        leave(daemon, "frame", *ENDLESS, "present", "point 5 5")
        wait_for_commands(other, len(ENDLESS) + 2)
        animator.send("frame", "point 1 1 lime", "present", "sync")
        assert other.ask("sleep .05", "get 1 1") == "ok #000000" and not has_answered(animator)
        assert other.ask("cancel", "sync") == "ok" and animator.line() == "ok"
        assert [other.ask(f"get {at} {at}") for at in (1, 5, 9)] == ["ok #00ff00", "ok #000000", "ok #000000"]
        assert (stat(other, "clients"), stat(other, "frames")) == (2, 1)


def test_cancel_drops_every_kind_of_work_and_spares_open_connections(start):
    daemon = start(UHD)
    for work in (["sleep 1000"], ["wait key"], ["rate .001", "frame", "present", "frame", "present"], ENDLESS[:5000],
                 ["screenshot"] * 5000, ["clip 0 9 100% 100%", "width 9", "antialias on", "polyline" + ZIGZAG[:100000]]):
        leave(daemon, *work, "reset", "point 0 0")
    with daemon.connect() as waiter, daemon.connect() as half_closed:
        assert waiter.ask("frame", "point 1 0", "sync") == "ok"
        half_closed.send("sleep .3", "point 2 0", "size")
        half_closed.socket.shutdown(socket.SHUT_WR)
        assert daemon.run("cancel", "get 0 0") == ["ok #000000"]
        assert half_closed.line() == "ok 3840 2160" and waiter.ask("present", "sync") == "ok"
        wait_until(lambda: stat(waiter, "clients") == 1)
        assert [waiter.ask(f"get {x} 0") for x in range(3)] == ["ok #000000", "ok #ffffff", "ok #ffffff"]


def test_a_closed_sender_of_cancel_spares_itself_and_what_came_after_it(daemon):
    leave(daemon, "sleep .6", "point 0 0")
    leave(daemon, "sleep .2", "cancel", "point 1 1")
    leave(daemon, "sleep 1", "point 2 2")
    wait_until(lambda: daemon.stats()["clients"] == 1)
    assert lit(daemon.draw()) == {(1, 1), (2, 2)}


def test_onclose_cancel_drops_only_its_own_work_and_only_on_closing(daemon):
    with daemon.connect() as undone:
        assert undone.ask("onclose cancel", "onclose finish", "sync", "sleep .2", "point 0 0") == "ok"
    with daemon.connect() as own:
        assert own.ask("onclose cancel", "point 1 1", "sync", "sleep 1000", "point 2 2") == "ok"
    assert daemon.run("onclose cancel", "sleep .01", "point 3 3") == []
    wait_until(lambda: daemon.stats()["clients"] == 1)
    assert lit(daemon.draw()) == {(0, 0), (1, 1), (3, 3)}


def test_onerror_stop_runs_nothing_after_the_error_however_much_was_sent(daemon):
    replies = daemon.run("onerror stop", "point 0 0", "size", "output nope", *["point 1 1", "size"] * 100000)
    assert [reply[:8] for reply in replies] == ["ok 64 48", "error 4:"]
    assert len(daemon.run("onerror stop", "onerror continue", "oops", "point 2 2", "oops")) == 2
    assert daemon.run("onerror stop", "frame", "point 3 3", "line", "present")[0].startswith("error 4:")
    assert lit(daemon.draw()) == {(0, 0), (2, 2)}


def test_closed_waiters_behind_long_work_lock_nobody_out(start):
    daemon = start(UHD)
    leave(daemon, *ENDLESS[:5000])
    for _ in range(1500):
        leave(daemon, "wait key", "sync")
    assert daemon.run("size") == ["ok 3840 2160"]
    assert daemon.stats()["errors"] == 0 and daemon.stats()["commands"] > 2 * (1500 - 256)


def test_too_many_closed_connections_with_work_are_a_refusal_that_cancel_cures(start):
    daemon = start("600x600")
    with daemon.connect() as watcher:
        for count in range(512):
            leave(daemon, "width 600", "antialias on", "dash .5 .5", "polyline" + " 0,0 599,599" * 2000)
            assert count % 100 or watcher.ask("size") == "ok 600 600"
        wait_until(lambda: stat(watcher, "clients") == 513)
        # The last may have been counted before it was seen to close.
        assert watcher.ask("sync") == "ok"
        for first in ("size", "point 0 0", "oops"):
            (refusal,) = daemon.run(first, "size")
            assert refusal.startswith("error 0:") and "512 closed" in refusal and "'cancel'" in refusal
        assert daemon.run("# a comment", "onerror stop", "cancel", "size") == ["ok 600 600"]
        assert stat(watcher, "clients") == 1


def test_a_flood_reads_the_picture_and_not_anothers_unfinished_frame(start):
    daemon = start("1000x1000")
    ring = "circle 500 500 100"
    assert daemon.run(ring) == []
    with daemon.connect() as animator, daemon.connect() as other:
        animator.send("frame", "clear", *["fill rect 0 0 999 299 #00000080"] * 8000, ring, "present", "sync")
        wait_for_commands(other, 8005)
        assert other.ask("sleep .02", "flood 500 500 red", "get 500 500") == "ok #ff0000" and not has_answered(animator)
        assert animator.line() == "ok"
    assert daemon.run("get 500 500", "get 500 900") == ["ok #ff0000", "ok #000000"]


def test_a_crc_is_of_one_picture_while_another_client_repaints_it(start):
    daemon = start("2000x2000")
    whole = {daemon.run(f"clear {color}", "crc")[0] for color in ("red", "blue")}
    with daemon.connect() as animator, contextlib.closing(daemon.connect()) as reader:
        animator.send("onclose cancel", *["frame\nclear red\npresent\nframe\nclear blue\npresent"] * 2000)
        seen = set()
        wait_until(lambda: seen.add(reader.ask("crc")) or len(seen) > 1)
        assert seen | {reader.ask("crc") for _ in range(10)} == whole
