"""Thin shapes through the socket, against Pillow and the rule."""
import random
import subprocess
import zlib

import pytest
from PIL import Image, ImageDraw

from support.daemon import wait_until
from support.reference import lit, rule


@pytest.mark.parametrize("rotate", ["0", "90"])
def test_a_seeded_sample_matches_pillow(start, rotate):
    daemon = start("211x157", "--rotate", rotate)
    size = (211, 157) if rotate == "0" else (157, 211)
    numbers = random.Random(1)
    for _ in range(40):
        expected = Image.new("RGB", size)
        commands = ["clear"]
        for _ in range(50):
            reach = numbers.choice([20, 300, 5000])
            ends = [numbers.randint(100 - reach, 100 + reach) for _ in range(4)]
            color = f"#{numbers.getrandbits(24):06x}"
            ImageDraw.Draw(expected).line(ends, color)
            commands.append("line {} {} {} {} {}".format(*ends, color))
        assert daemon.draw(*commands).tobytes() == expected.tobytes()


def test_percentages_run_from_the_first_pixel_to_the_last(start):
    daemon = start("1001x48")
    assert lit(daemon.draw("line 0 0 100% 100% red")) == set(rule(0, 0, 1000, 47))
    assert daemon.run("trace 12.35% 50% 12.35% 50%", "trace -0.05% -50% -0.05% -50%") == ["ok 124,24", "ok 0,-23"]


def test_connected_shapes_are_made_of_the_rules_lines(daemon):
    corners = [(3, 4), (60, 10), (20, 44), (-5, 30)]
    words = " ".join(f"{x},{y}" for x, y in corners)

    def outline(points):
        return {(x, y) for a, b in zip(points, points[1:]) for x, y in rule(*a, *b) if x >= 0}

    assert lit(daemon.draw(f"polyline {words}")) == outline(corners)
    assert lit(daemon.draw("clear", *(f"to {x} {y}" for x, y in corners))) == outline(corners)
    assert lit(daemon.draw("clear", f"polygon {words} red")) == outline(corners + corners[:1])
    assert lit(daemon.draw("clear", "to 9 9", "move 1 1", "to 3 1")) == {(1, 1), (2, 1), (3, 1)}


def test_rectangles_include_their_corners_in_any_order(daemon):
    expected = Image.new("RGB", (64, 48))
    ImageDraw.Draw(expected).rectangle((5, 6, 40, 30), outline="red")
    ImageDraw.Draw(expected).rectangle((30, 20, 63, 47), fill="blue")
    expected.putpixel((1, 2), (255, 255, 255))
    assert daemon.draw("rect 40 6 5 30 red", "fill rect 999 999 30 20 blue", "point 1 2").tobytes() == expected.tobytes()


def test_origin_moves_the_clip_and_reset_undoes_both(daemon):
    picture = daemon.draw("origin 10 5", "clip 0 0 9 9", "origin 0 0", "line 0 0 63 47", "reset", "point 0 0")
    assert lit(picture) == {(0, 0)} | {(x, y) for x, y in rule(0, 0, 63, 47) if 10 <= x <= 19 and 5 <= y <= 14}
    assert lit(daemon.draw("clear", "clip 1 1 2 1", "clear red", "clip off", "point 9 9")) == {(1, 1), (2, 1), (9, 9)}


def test_two_displays_show_one_seamless_line(start):
    line = "line -1000 -333 1000 377"
    whole = lit(start("128x48").draw(line))
    assert lit(start("64x48").draw("origin -64 0", line)) == {(x - 64, y) for x, y in whole if x >= 64}


def test_crc_get_and_both_screenshots_agree(daemon, tmp_path):
    picture = daemon.draw("clear navy", "line 0 0 63 47 #123456")
    assert daemon.run("crc", "crc 9 8 2 3", "get 0 0", "get 100% 0", "size") == [
        f"ok {zlib.crc32(picture.tobytes()):08x}", f"ok {zlib.crc32(picture.crop((2, 3, 10, 9)).tobytes()):08x}",
        "ok #123456", "ok #000080", "ok 64 48"]
    (tmp_path / "screen.png").write_bytes(daemon.talk("screenshot"))
    assert Image.open(tmp_path / "screen.png").tobytes() == picture.tobytes()


def test_a_million_commands_run_though_nobody_reads_the_errors(start):
    daemon = start("1000x1000")
    commands = [f"point {i % 1000} {i // 1000}" if i % 10 else "pont 1 2" for i in range(1000000)]
    subprocess.run(["socat", "-u", "-", f"UNIX-CONNECT:{daemon.path}"], input="\n".join(commands).encode(), check=True)
    wait_until(lambda: daemon.stats()["clients"] == 1)
    assert daemon.draw().tobytes() == (b"\0" * 3 + b"\xff" * 27) * 100000
    stats = daemon.stats()
    assert stats["errors"] == 100000 and stats["dropped"] > 0
    assert len(daemon.log().splitlines()) < 5


@pytest.mark.parametrize("framed", [False, True])
def test_a_long_run_in_mixed_colours_and_spellings_matches_pillow(start, framed):
    numbers = random.Random(2)
    expected = Image.new("RGB", (1280, 720))
    pencil = ImageDraw.Draw(expected)
    commands = []
    for i in range(120000):
        x, y, reach = numbers.randrange(1280), numbers.randrange(720), 2000 if i % 50 == 0 else 12
        ends = x, y, x + numbers.randint(-reach, reach), y + numbers.randint(-reach, reach)
        color = f"#{numbers.getrandbits(24):06x}"
        pencil.line(ends, color)
        spelling = "color {4}\nLINE {0}.0 {1} {2} {3}" if i % 999 == 0 else "line {} {} {} {} {}"
        commands.append(spelling.format(*ends, color))
    picture = start("1280x720").draw(*(["frame", *commands, "present"] if framed else commands))
    assert picture.tobytes() == expected.tobytes()


def test_trace_keeps_fractions_as_drawing_does(daemon):
    assert daemon.run("trace 0 0.4 4 1.4", "algorithm bresenham", "trace 0 0.4 4 1.4") == [
        "ok 0,0 1,1 2,1 3,1 4,1", "ok 0,0 1,0 2,1 3,1 4,1"]
    numbers = random.Random(3)
    for _ in range(50):
        ends = " ".join(f"{numbers.uniform(2, 45):.2f}" for _ in range(4))
        traced = {tuple(map(int, pixel.split(","))) for pixel in daemon.run(f"trace {ends}")[0].split()[1:]}
        assert traced == lit(daemon.draw("clear", f"line {ends}"))
