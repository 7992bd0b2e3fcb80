"""The two memories of a card: the daemon's copy, and pages that it only writes.

With --shadow, a headless daemon keeps stand-ins for the card's pages, which these tests reach through /proc.
"""
import os
import random
import resource

import numpy
import pytest
from PIL import Image

from support.daemon import is_sanitized, pairs, wait_until
from support.reference import rule

WIDTH, HEIGHT = 640, 480
SCRIBBLE = 90, 20, 200


class Card:
    """The stand-in pages of a daemon, in xrgb8888."""

    def __init__(self, start, degrees=0):
        self.daemon = start(f"{WIDTH}x{HEIGHT}", "--shadow", "--rotate", str(degrees))
        self.degrees = degrees
        self.memory = open(f"/proc/{self.daemon.process.pid}/mem", "r+b", buffering=0)
        [self.first] = self.pages()

    def pages(self):
        with open(f"/proc/{self.daemon.process.pid}/maps") as maps:
            return [int(line.split("-")[0], 16) for line in maps if "kmsdraw-card" in line]

    def shown(self):
        """Each frame flips to the other page."""
        flips = self.daemon.stats()["frames"]
        [page] = [page for page in self.pages() if (page == self.first) == (flips % 2 == 0)]
        raw = os.pread(self.memory.fileno(), 4 * WIDTH * HEIGHT, page)
        return Image.frombytes("RGB", (WIDTH, HEIGHT), raw, "raw", "BGRX").rotate(self.degrees, expand=True)

    def scribble(self):
        for page in self.pages():
            os.pwrite(self.memory.fileno(), bytes([*SCRIBBLE[::-1], 0]) * (WIDTH * HEIGHT), page)

    def unscribbled(self):
        rows, columns = numpy.nonzero((numpy.asarray(self.shown()) != SCRIBBLE).any(axis=2))
        return set(zip(columns.tolist(), rows.tolist()))


READERS = ["pattern ramp", "blend xor", "line 0 0 100% 100%", "fill rect 5 5 300 90", "blend over",
           "fill circle 200 200 150 #ff800080", "antialias on", "text 9 9 Words", "line 0 300 600 310 blue",
           "flood 639 479 #00ff0040", "get 200 200", "frame", "circle 300 300 99 #ffffff80", "present",
           "frame", "point 1 1", "present", "crc", "crc 3 4 50 60"]


def test_queries_blends_and_frames_never_read_the_card(start):
    card, direct = Card(start), start(f"{WIDTH}x{HEIGHT}")
    with card.daemon.connect() as connection:
        replies = []
        for command in READERS:
            connection.send(command, "size")
            replies += iter(connection.line, f"ok {WIDTH} {HEIGHT}")
            card.scribble()
    assert replies == direct.run(*READERS)
    assert card.daemon.draw().tobytes() == direct.draw().tobytes()


@pytest.mark.parametrize("degrees", [0, 90])
@pytest.mark.parametrize("pen", ["color red", "blend xor", "algorithm pointer", "algorithm bresenham"])
def test_a_lone_line_stores_its_own_pixels_on_the_card_and_no_others(start, pen, degrees):
    card = Card(start, degrees)
    for line in (3, 470, 450, 7), (0, 100, 479, 100), (9, 9, 9, 9):
        card.scribble()
        card.daemon.run(pen, "line {} {} {} {}".format(*line), "sync")
        assert card.unscribbled() == set(rule(*line))


@pytest.mark.parametrize("drawing", ["width 3;line 0 0 100% 100%", "dash 5 3;line 0 0 100% 100%", "circle 50% 50% 200",
                                     "antialias on;line 0 0 100% 100%", "rect 9 9 600 400", "text 9 9 Words"])
def test_other_lone_drawings_store_only_what_they_paint(start, drawing):
    card = Card(start)
    card.scribble()
    rows, columns = numpy.nonzero(numpy.asarray(start(f"{WIDTH}x{HEIGHT}").draw(*drawing.split(";"))).any(axis=2))
    card.daemon.run(*drawing.split(";"), "sync")
    assert card.unscribbled() == set(zip(columns.tolist(), rows.tolist()))


def test_two_pixels_in_far_corners_of_a_frame_cost_two_cache_lines(start):
    card = Card(start)
    card.daemon.run(*["frame", "present"] * 2, "sync")
    card.scribble()
    card.daemon.run("frame", "point 0 0", "point 100% 100%", "present", "sync")
    assert card.unscribbled() == {(x, 0) for x in range(16)} | {(WIDTH - 1 - x, HEIGHT - 1) for x in range(16)}


def test_dense_drawing_reaches_the_card_with_no_sync(start):
    card = Card(start)
    picture = card.daemon.draw(*[f"line {x} 0 {WIDTH - x} 100% #{x * 99:06x}" for x in range(WIDTH)] * 5)
    wait_until(lambda: card.shown().tobytes() == picture.tobytes(), "the card to catch up")


def random_drawing(dice):
    def point():
        return f"{dice.randint(-50, 690)} {dice.randint(-50, 690)}"

    def near():
        x, y = dice.randint(0, 470), dice.randint(0, 470)
        return " ".join(f"{x + dice.randint(0, 30)} {y + dice.randint(0, 30)}" for _ in range(2))

    color = f"#{dice.getrandbits(24):06x}" + dice.choice(["", "", "80"])
    pen = dice.choice(["reset"] * 4 + ["blend xor", "antialias on", "antialias all", "width 5", "dash 3 2", "algorithm dda",
                                       "algorithm pointer", "textsize 90", f"clip {point()} {point()}"])
    shape = dice.choice([lambda: f"line {point()} {point()}", lambda: f"line {near()}", lambda: f"point {point()}",
                         lambda: f"rect {point()} {point()}", lambda: f"fill rect {near()}",
                         lambda: f"circle {point()} {dice.randint(0, 99)}", lambda: f"arc {point()} 50 10 200",
                         lambda: f"fill circle {point()} 20", lambda: f"fill triangle {near()} {point()}",
                         lambda: f"fill polygon {near()} {near()} {point()}", lambda: f"to {point()}",
                         lambda: f"polyline {near()} {near()}", lambda: f"text {point()} Fig"])
    rare = dice.choice([[]] * 20 + [["clear"], ["pattern grid"], [f"flood {dice.randint(0, 479)} 9"]])
    return [pen, f"color {color}", *rare, *(shape() for _ in range(dice.choice([1, 1, 1, 3, 20, 300])))]


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_the_card_equals_the_copy_after_each_sync(start, degrees):
    dice = random.Random(degrees)
    card = Card(start, degrees)
    clients = [card.daemon.connect() for _ in range(3)]
    for _ in range(40):
        for client in dice.sample(clients, dice.randint(1, 3)):
            drawing = random_drawing(dice)
            client.send(*(["frame", *drawing, "present"] if dice.random() < 0.3 else drawing))
        assert [client.ask("sync") for client in clients] == ["ok"] * 3
        assert card.shown().tobytes() == card.daemon.draw().tobytes()
    for client in clients:
        client.close()


@pytest.mark.skipif(is_sanitized(), reason="a sanitizer needs its address space")
@pytest.mark.parametrize("pages, is_kept_for_a_frame", [(1.5, False), (3.5, True)])
def test_a_daemon_short_of_memory_does_without_the_copy(start, pages, is_kept_for_a_frame):
    limit = int(pages * 4 * 8192 * 8192)
    daemon = start("8192x8192", "--shadow", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit)))
    if is_kept_for_a_frame:
        assert pairs(daemon.run("info")[0])["shadow"] == "yes"
        assert daemon.run("frame", "clear", "present") == []
    replies = daemon.run("point 5 5 red", "get 5 5", "info")
    assert replies[0] == "ok #ff0000" and pairs(replies[1])["shadow"] == "no"
    assert daemon.log().count("no memory for a copy") == 1
