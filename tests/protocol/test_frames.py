"""frame, present and rate."""
import time

import pytest

from support.daemon import wait_until
from support.reference import lit

DRAWING = ["clear navy", "line 0 0 63 47 red", "point 5 9", "color yellow", "clip 2 2 50 40", "line 0 47 63 0",
           "algorithm sparse", "line 0 9 63 9", "reset", "text 3 3 Hi, #1", "width 3", "dash 4 2", "move 5 40", "to 30 30",
           "to 60 40 #00ff0080", "blend xor", "fill circle 30 20 9", "arc 30 20 15 10 200", "polygon 1 1 20 5 9 30", "flood 62 1"]


@pytest.mark.parametrize("options", [[], ["--shadow", "--rotate", "270", "--format", "rgb565"]])
def test_a_frame_draws_what_its_commands_would(start, options):
    direct = start("64x48", *options).draw(*DRAWING)
    assert start("64x48", *options).draw("frame", *DRAWING, "present").tobytes() == direct.tobytes()


def test_a_frame_is_unseen_until_it_lands_on_top_of_the_picture(daemon):
    with daemon.connect() as animator:
        assert animator.ask("point 0 0", "frame", "line 1 1 2 1 red", "get 1 1") == "ok #000000"
        assert lit(daemon.draw("point 2 1 blue", "point 3 3")) == {(0, 0), (2, 1), (3, 3)}
        assert animator.ask("present", "get 2 1") == "ok #ff0000"
    assert lit(daemon.draw()) == {(0, 0), (1, 1), (2, 1), (3, 3)}


def test_drawing_between_flips_is_on_both_pages(daemon):
    commands = [command for x in range(8) for command in ("frame", f"point {x} 0", "present", f"point {x} 1")]
    assert lit(daemon.draw(*commands)) == {(x, y) for x in range(8) for y in (0, 1)}


@pytest.mark.parametrize("rotation", ["0", "90", "180", "270"])
def test_a_frame_starts_from_all_of_a_large_picture(start, rotation):
    daemon = start("1001x777", "--rotate", rotation)
    for drawing, color in (("clear red", "#ff0000"), ("fill rect 3 5 770 771 lime", "#00ff00")):
        before = daemon.run(drawing, "crc")
        assert daemon.run("frame", f"point 9 9 {color}", "present", "crc") == before


def test_an_unfinished_frame_is_dropped(daemon):
    assert "already open" in daemon.run("frame", "clear red", "frame")[0]
    assert "inside a frame" in daemon.run("frame", "mode 8x8")[0]
    assert not lit(daemon.draw("frame", "present"))


def test_others_draw_while_a_long_frame_is_composed_and_lose_nothing(start):
    daemon = start("1000x1000")
    with daemon.connect() as animator, daemon.connect() as other:
        animator.send("frame", *["fill rect 0 1 999 999 red"] * 1000, "present", "sync")
        drawn = 0
        while daemon.stats()["frames"] == 0 and drawn < 1000:
            assert other.ask(f"point {drawn} 0", "sync") == "ok"
            drawn += 1
        assert animator.line() == "ok"
    picture = daemon.draw()
    assert drawn > 3 and picture.getpixel((0, 1)) == (255, 0, 0)
    assert len(lit(picture.crop((0, 0, 1000, 1)))) == drawn


def test_two_animators_both_get_their_frames(daemon):
    with daemon.connect() as first, daemon.connect() as second:
        for row, client in enumerate((first, second)):
            client.send(*(f"frame\npoint {x} {row}\npresent" for x in range(10)), "sync")
        assert (first.line(), second.line()) == ("ok", "ok")
    assert len(lit(daemon.draw())) == 20 and daemon.stats()["frames"] == 20


@pytest.mark.parametrize("rate, refreshes", [("off", 12), ("24", 30), ("30000/1001", 24)])
def test_a_fast_producer_is_held_back(daemon, rate, refreshes):
    started = time.monotonic()
    assert daemon.run(f"rate {rate}", *["frame", "present"] * 13, "sync") == ["ok"]
    # Only a lower bound, which no load on the machine can break.
    assert time.monotonic() - started >= (refreshes - 1) / 60


LONG = [f"line {x % 64} 0 {x % 61} 47 #{x * 2731:06x}40" for x in range(3000)]


@pytest.mark.parametrize("options", [[], ["--shadow"]])
@pytest.mark.parametrize("meanwhile", [[], ["fill rect 0 0 40 40 red"], ["frame", "fill rect 0 0 40 40 red", "present"],
                                       ["mode 64x48"]], ids=["nothing", "drawing", "frame", "mode"])
def test_a_long_frame_goes_on_top_of_the_picture_as_it_is_at_present(start, options, meanwhile):
    """Such a frame is drawn while it is read, which must never show."""
    daemon, direct = start("64x48", *options), start("64x48")
    before = direct.draw("clear navy", *meanwhile).tobytes()
    daemon.run("clear navy")
    with daemon.connect() as animator:
        assert animator.ask("frame", *LONG, "get 63 47") == "ok #000080"
        assert daemon.draw(*meanwhile).tobytes() == before
        assert animator.ask(*LONG, "flood 63 47 #ffffff80", *LONG, "present", "sync") == "ok"
    assert daemon.draw().tobytes() == direct.draw(*LONG, *LONG, "flood 63 47 #ffffff80", *LONG).tobytes()


def test_a_long_frame_that_is_dropped_leaves_nothing_behind(daemon):
    daemon.run("clear navy", "frame", *LONG)
    assert daemon.draw("frame", "present").getcolors() == [(64 * 48, (0, 0, 128))]


def test_the_same_rate_again_changes_nothing(daemon):
    started = time.monotonic()
    commands = [command for rate in ("10", "10", "10.0", "20/2") for command in (f"rate {rate}", "frame", "present")]
    assert daemon.run(*commands, "sync") == ["ok"]
    assert time.monotonic() - started >= 17 / 60


def test_late_frames_are_counted(daemon):
    daemon.run("rate 30", "frame", "present", "sleep 0.2", "frame", "present")
    assert (daemon.stats()["frames"], daemon.stats()["late"]) == (2, 1)


def test_a_mode_change_restarts_a_frame_that_is_being_composed(start):
    daemon = start("1000x1000")
    with daemon.connect() as animator:
        assert animator.ask("frame", *["clear red"] * 3000, "point 1 1", "sync") == "ok"
        animator.send("present")
        assert daemon.run("sleep 0.02", "mode 4x4") == []
        wait_until(lambda: daemon.stats()["frames"] == 1)
    assert daemon.run("get 1 1", "get 3 3") in (["ok #ffffff", "ok #ff0000"], ["ok #000000"] * 2)


def test_a_slow_stroke_is_whole_though_others_flip_meanwhile(start):
    stroke = ["antialias on", "color #ff800080", "polyline " + " ".join(f"{x * 37 % 600},{x % 2 * 599}" for x in range(3000))]
    expected = start("600x600").draw(*stroke)
    daemon = start("600x600")
    with daemon.connect() as animator:
        animator.send(*["frame", "present"] * 600)
        assert daemon.draw(*stroke).tobytes() == expected.tobytes()
        assert daemon.stats()["frames"] > 1
