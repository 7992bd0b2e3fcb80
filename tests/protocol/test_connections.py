"""Replies, ends of input, and many clients at once."""
import contextlib
import socket
from pathlib import Path

import pytest

from support.daemon import pairs, wait_until
from support.reference import lit


def test_info_and_lists(daemon):
    info = pairs(daemon.run("info")[0])
    assert (info["protocol"], info["width"], info["format"], info["output"]) == ("1", "64", "xrgb8888", "headless")
    assert daemon.run("outputs") == ["headless connected 64x48@60", "ok"]
    assert [line.split()[:2] for line in daemon.run("help fill")[:2]] == [["fill", "rect"], ["fill", "circle"]]
    described, *_, end = daemon.run("help LINE")
    assert described.startswith("line X0 Y0 X1 Y1 [COLOR] ") and end == "ok"


def test_mode_resizes_and_clears(daemon):
    assert daemon.run("clear red", "mode 20x10", "size", "get 0 0") == ["ok 20 10", "ok #000000"]
    assert daemon.run("modes")[-2].startswith("20x10@60")


def test_the_pen_is_the_connections_own(daemon):
    with daemon.connect() as first:
        assert first.ask("color red", "origin 5 5", "sync") == "ok"
        assert daemon.run("point 0 0", "get 0 0") == ["ok #ffffff"]
        assert first.ask("point 0 0", "get 0 0") == "ok #ff0000"


def test_quit_delivers_earlier_replies_and_runs_nothing_more(daemon):
    with daemon.connect() as connection:
        connection.send("size", "quit", "point 0 0")
        assert connection.replies.read() == b"ok 64 48\n"
    assert not lit(daemon.draw())


def test_sleep_and_wait_hold_only_their_own_connection(daemon):
    with daemon.connect() as sleeper, daemon.connect() as waiter:
        sleeper.send("point 0 0", "sleep 1000", "point 1 1")
        waiter.send("point 2 2", "wait key", "point 3 3")
        wait_until(lambda: lit(daemon.draw()) == {(0, 0), (2, 2)})
    assert daemon.run("wait click 0.01", "sleep .01", "wait key 0") == ["ok timeout"] * 2


def test_commands_run_after_their_sender_has_gone_with_replies_unread(daemon):
    with daemon.connect() as connection:
        connection.send("help", "sleep 0.2", *(f"screenshot ppm\npoint {x} 0" for x in range(64)))
    wait_until(lambda: len(lit(daemon.draw())) == 64)


def test_a_subscriber_stays_after_its_end_of_input_until_it_closes(daemon):
    with daemon.connect() as subscriber:
        assert subscriber.ask("subscribe key display", "sync") == "ok"
        subscriber.socket.shutdown(socket.SHUT_WR)
        assert [daemon.stats()["clients"] for _ in range(5)] == [2] * 5
    wait_until(lambda: daemon.stats()["clients"] == 1)
    assert daemon.run("subscribe key", "unsubscribe", "sync") == ["ok"]


def test_a_departed_client_with_nothing_left_to_run_does_not_linger(daemon):
    for last in ("wait key", "sleep 1000"):
        with daemon.connect() as connection:
            assert connection.ask("sync", last) == "ok"
        wait_until(lambda: daemon.stats()["clients"] == 1)


def test_queries_wait_for_a_slow_reader_and_none_is_lost(start):
    daemon = start("400x300")
    size = len(daemon.talk("screenshot ppm"))
    with daemon.connect() as slow:
        slow.send(*["screenshot ppm"] * 20, "point 0 0")
        wait_until(lambda: daemon.stats()["commands"] > 5)
        assert not lit(daemon.draw())
        assert len(slow.rest()) == 20 * size
    assert lit(daemon.draw()) == {(0, 0)}


def test_unread_errors_do_not_hold_up_a_later_query(daemon):
    with daemon.connect() as connection:
        connection.send(*["oops"] * 50000, "sync", "point 0 0")
        wait_until(lambda: lit(daemon.draw()))
        replies = connection.rest().splitlines()
    assert replies[-1] == b"ok"
    assert len(replies) - 1 + daemon.stats()["dropped"] == 50000


def test_256_clients_draw_at_once(start):
    daemon = start("256x256")
    with contextlib.ExitStack() as stack:
        clients = [stack.enter_context(daemon.connect()) for _ in range(256)]
        for x, client in enumerate(clients):
            client.send(f"origin {x} 0")
        for y in range(0, 256, 32):
            for x, client in enumerate(clients):
                client.send(*(f"point 0 {row} #{x:02x}{row:02x}80" for row in range(y, y + 32)))
        assert [client.ask("sync") for client in clients] == ["ok"] * 256
        with daemon.connect() as extra:
            assert "limit of 256 clients" in extra.ask("sync")
        clients[0].close()
        wait_until(lambda: daemon.run("sync") == ["ok"])
    assert daemon.draw().tobytes() == bytes(value for y in range(256) for x in range(256) for value in (x, y, 0x80))


def test_departed_waiters_never_lock_others_out(start):
    daemon = start("600x1")
    for x in range(600):
        with daemon.connect() as connection:
            connection.send("wait key", f"point {x} 0")
    wait_until(lambda: len(lit(daemon.draw())) >= 600 - 256)
    assert len(lit(daemon.draw())) + daemon.stats()["clients"] - 1 >= 599


def test_an_idle_daemon_makes_no_wake_ups(daemon):
    def switches():
        tasks = Path(f"/proc/{daemon.process.pid}/task").glob("*/status")
        return [line for task in tasks for line in task.read_text().splitlines() if "ctxt_switches" in line]

    def stays_asleep():
        before = switches()
        with contextlib.suppress(TimeoutError):
            idle.socket.settimeout(1.2)
            idle.socket.recv(1)
        return switches() == before

    with daemon.connect() as idle:
        assert idle.ask(*["line 0 0 63 47"] * 100000, "frame", "clear", "present", "subscribe key", "sync") == "ok"
        assert stays_asleep() or stays_asleep()


@pytest.mark.parametrize("pixel_format, expected", [("xrgb2101010", "#00400080ffbf"), ("xrgb8888", "#00000000ffff")])
def test_get_deep_shows_all_of_a_pixel(start, pixel_format, expected):
    """Ten-bit levels 1, 2 and 1022, each as the nearest of 65535ths."""
    assert start("8x8", "--format", pixel_format).run("clear #00400080ffbf", "get 1 1 DEEP") == [f"ok {expected}"]


def test_output_all_on_one_output_draws_as_usual(daemon):
    commands = ["origin 50% 0", "move 0 0", "to 2 0", "frame", "point 0 100%", "present", "image 0 1 0 1", "UDYgMSAxIDI1NSB+fn4=", "end"]
    assert lit(daemon.draw("output ALL", *commands, "reset", "point 0 0")) == {(32, 0), (33, 0), (34, 0), (32, 47), (32, 1), (0, 0)}
