"""Slow readers, closed senders, frames, floods and screenshots at once. Nothing may be lost."""
import io
import os
import random
import resource
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from PIL import Image, ImageDraw

from support.daemon import is_sanitized, wait_until

CELL, COLUMNS, ROWS = 100, 10, 8
SIZE = (CELL * COLUMNS, CELL * ROWS)
CAP_MIB = 1024


def capped():
    """A sanitizer reserves far more address space than it uses, so it is asked to watch its own resident size."""
    if is_sanitized():
        cap = f"hard_rss_limit_mb={CAP_MIB}"
        return {"env": {**os.environ, "ASAN_OPTIONS": cap, "TSAN_OPTIONS": cap}}
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP_MIB << 18,) * 2)}


class Painter:
    """Writes commands for one cell of the screen, and draws the same with Pillow."""

    def __init__(self, index):
        self.random = random.Random(index)
        self.corner = (index % COLUMNS * CELL, index // COLUMNS * CELL)
        self.picture = Image.new("RGB", (CELL, CELL))
        self.draw = ImageDraw.Draw(self.picture)
        # The wall keeps floods in, so no other colour has its red.
        self.draw.rectangle((0, 0, CELL - 1, CELL - 1), outline="#ff0000")
        self.start = ["origin %d %d" % self.corner, f"rect 0 0 {CELL - 1} {CELL - 1} #ff0000"]

    def color(self):
        return tuple(self.random.randrange(255) for _ in range(3))

    def shape(self):
        x0, x1, y0, y1 = (at for _ in range(2) for at in sorted(self.random.randrange(1, CELL - 1) for _ in range(2)))
        color, kind = self.color(), self.random.choice(["fill rect", "rect", "line"])
        y1 = y0 if kind == "line" else y1
        for box in [(x0, y0, x1, y1)] if kind == "fill rect" else [(x0, y0, x1, y0), (x0, y1, x1, y1), (x0, y0, x0, y1), (x1, y0, x1, y1)]:
            self.draw.rectangle(box, fill=color)
        return f"{kind} {x0} {y0} {x1} {y1} #{bytes(color).hex()}"

    def flood(self):
        at, color = tuple(self.random.randrange(1, CELL - 1) for _ in range(2)), self.color()
        ImageDraw.floodfill(self.picture, at, color)
        return "flood %d %d #%s" % (*at, bytes(color).hex())

    def burst(self):
        commands = [self.shape() for _ in range(self.random.choice([1, 30, 400]))] + [self.flood()]
        return ["frame", *commands, "present"] if self.random.random() < 0.4 else commands

    def matches(self, screen):
        x, y = self.corner
        return screen.crop((x, y, x + CELL, y + CELL)).tobytes() == self.picture.tobytes()


def send_and_close(daemon, painter):
    with daemon.connect() as connection:
        connection.send(*painter.start, *painter.burst(), "oops", "screenshot", "sleep .01", *painter.burst(), *painter.burst())


def read_own_screenshots(daemon, painter):
    with daemon.connect() as connection:
        connection.send(*painter.start)
        for _ in range(3):
            connection.send(*painter.burst(), "screenshot ppm")
            file = b"".join(connection.replies.readline() for _ in range(3)) + connection.replies.read(3 * SIZE[0] * SIZE[1])
            assert painter.matches(Image.open(io.BytesIO(file)))


def read_errors_slowly(daemon, painter):
    commands = painter.start + [command for _ in range(3) for command in painter.burst() + ["oops", "trace 0 0 9 0"] * 4000]
    with daemon.connect() as connection:
        sender = threading.Thread(target=connection.send, args=[*commands, "quit"])
        sender.start()
        replies = bytearray()
        while chunk := connection.socket.recv(16384):
            replies += chunk
            time.sleep(0.002)
        sender.join()
    expected = [b"error %d:" % line if command == "oops" else b"ok" for line, command in enumerate(commands, 1) if command[:2] in ("oo", "tr")]
    assert [reply[:len(start)] for reply, start in zip(replies.splitlines(), expected, strict=True)] == expected


def test_nothing_is_lost(start):
    daemon = start("%dx%d" % SIZE, **capped())
    painters = [Painter(index) for index in range(COLUMNS * ROWS)]
    roles = random.Random(1).choices([send_and_close, read_own_screenshots, read_errors_slowly], [10, 4, 1], k=len(painters))
    with ThreadPoolExecutor(24) as pool:
        for result in [pool.submit(role, daemon, painter) for role, painter in zip(roles, painters)]:
            result.result()
    wait_until(lambda: daemon.stats()["clients"] == 1)
    screen = daemon.draw()
    assert [index for index, painter in enumerate(painters) if not painter.matches(screen)] == []
    assert daemon.stats()["errors"] == roles.count(send_and_close) + 12000 * roles.count(read_errors_slowly)
