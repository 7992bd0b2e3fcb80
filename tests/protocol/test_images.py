"""The image command, against Pillow."""
import base64
import contextlib
import io
import struct
import zlib

import numpy
import pytest
from PIL import Image

from support.daemon import wait_until
from support.reference import lit


def noise(mode, size, seed=1):
    shape = (size[1], size[0], len(mode))
    return Image.frombytes(mode, size, numpy.random.default_rng(seed).integers(0, 256, shape, numpy.uint8).tobytes())


def saved(picture, kind="png", **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def image(box, file, width=76):
    text = base64.b64encode(file).decode()
    return "\n".join([f"image {box}", *(text[i:i + width] for i in range(0, len(text), width)), "end"])


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def png(width, height, rows, depth=8, kind=2, interlace=0, extra=b""):
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, kind, 0, 0, interlace))
    return b"\x89PNG\r\n\x1a\n" + header + extra + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


def over(picture, size=(64, 48), corner=(0, 0), color="black"):
    screen = Image.new("RGB", size, color)
    screen.paste(picture.convert("RGBA"), corner, picture.convert("RGBA"))
    return screen


def difference(first, second):
    return numpy.abs(numpy.asarray(first, int) - numpy.asarray(second, int)).max()


RGB = noise("RGB", (21, 13))
FILE = saved(RGB)


@pytest.fixture
def smooths(daemon):
    if "no pixman" in "".join(daemon.run(image("0 0 5 5", FILE), "clear")):
        pytest.skip("needs pixman")


@pytest.mark.parametrize("file", [
    FILE, saved(RGB, "ppm"), saved(noise("RGBA", RGB.size)), saved(noise("LA", RGB.size)), saved(RGB.convert("L")),
    saved(RGB.convert("1")), saved(RGB.quantize(13), bits=4, transparency=bytes(range(0, 250, 20))),
    saved(RGB, transparency=RGB.getpixel((3, 3))), FILE + b"bytes after the end",
    b"P6 # a comment\n21\t13\r255\n" + RGB.tobytes()], ids=len)
def test_at_its_own_size_every_pixel_is_exact(daemon, file):
    wanted = over(Image.open(io.BytesIO(file)), corner=(5, 7), color="#3080c0")
    assert difference(daemon.draw("clear #3080c0", image("25 19 5 7", file)), wanted) == 0


def test_deep_interlaced_and_annotated_files(daemon):
    levels = numpy.asarray(RGB)
    deep = (levels.astype(">u2") * 257).astype(">u2")
    passes = [levels[y::down, x::across] for x, y, across, down in
              [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]]
    notes = chunk(b"gAMA", struct.pack(">I", 100000)) + chunk(b"tEXt", b"k\0" + b"x" * 3_000_000)
    for file in (png(21, 13, b"".join(b"\0" + row.tobytes() for row in deep), depth=16, extra=notes),
                 png(21, 13, b"".join(b"\0" + row.tobytes() for part in passes for row in part), interlace=1),
                 b"P6 21 13 65535\n" + deep.tobytes()):
        assert difference(daemon.draw("clear", image("0 0 20 12", file, 10**9)), over(RGB)) == 0


@pytest.mark.parametrize("width, line_end", [(1, "\n"), (3, "\n"), (4, "\r"), (75, " \r\n\t"), (64, "\r\n")])
def test_lines_of_any_length_are_counted(daemon, width, line_end):
    # In lines of three characters, this one spells "end".
    file = b"P6 4 1 255 \n"[:11] + b"\x20" + base64.b64decode("AAendAAAAAAAAAA=")
    picture = Image.frombytes("RGB", (4, 1), file[11:])
    lines = [*image("0 0 3 0", file, width).split("\n")[:-1], "END # done", "oops"]
    assert daemon.talk(line_end.join(lines)).startswith(f"error {len(lines)}: unknown command".encode())
    assert difference(daemon.draw(), over(picture)) == 0


@pytest.mark.parametrize("format_", ["xrgb8888", "xbgr8888", "rgb888", "rgb565", "xrgb2101010", "argb8888"])
@pytest.mark.parametrize("rotation", ["0", "90", "180"])
def test_alpha_blends_as_a_colour_does(start, format_, rotation):
    daemon = start("64x48", "--format", format_, "--rotate", rotation)
    picture = noise("RGBA", (21, 13))
    picture.paste(RGB.crop((0, 0, 9, 13)))
    pen = ["pattern ramp", "origin 3 2", "clip 1 1 18 10"]
    points = [f"point {x} {y} #{bytes(picture.getpixel((x, y))).hex()}" for x in range(21) for y in range(13)]
    assert difference(daemon.draw(*pen, image("0 0 20 12", saved(picture))), daemon.draw(*pen, *points)) == 0


def test_nearest_keeps_the_shape_and_is_centred(start):
    daemon = start("700x300")
    wanted = over(RGB.resize((21 * 20, 13 * 20), Image.NEAREST), (700, 300), (140, 10))
    assert difference(daemon.draw(image("0 10 100% 269 nearest", FILE)), wanted) == 0
    far = daemon.draw("clear", image("-1000000 -1000000 1000000 1000000 nearest", FILE))
    assert far.getcolors() == [(700 * 300, RGB.getpixel((10, 6)))]


@pytest.mark.parametrize("mode", ["RGB", "RGBA"])
@pytest.mark.parametrize("own, drawn, method", [
    ((30, 20), (600, 400), Image.BILINEAR), ((1200, 800), (600, 400), Image.BOX), ((900, 600), (300, 200), Image.BOX),
    ((1200, 800), (30, 20), Image.BOX), ((500, 500), (1, 1), Image.BOX)])
def test_scaling_is_smooth(start, smooths, mode, own, drawn, method):
    daemon = start("600x400")
    picture = noise(mode, own)
    command = image(f"0 0 {drawn[0] - 1} {drawn[1] - 1}", saved(picture, compress_level=0))
    found = daemon.draw("clear navy", command)
    assert difference(found, over(picture.resize(drawn, method), (600, 400), color="navy")) <= 5
    assert difference(daemon.draw("clear navy", "clip 0 0 99 399", command, "clip 100 0 599 399", command), found) == 0


def spoilt(file, at):
    return file[:at] + bytes([file[at] ^ 1]) + file[at + 1:]


BOX = "0 0 20 12"


@pytest.mark.parametrize("command, cause", [
    (image("0 0 20", FILE), "usage: image"), (image(BOX + " logo.png", FILE), "too many"),
    (image(BOX, FILE).replace("\n", "\nclear red\n", 1), "line 3 is not base64"),
    (image(BOX, FILE).replace("A", "é", 1), "not base64"), (image(BOX, b""), "empty"),
    (image(BOX, FILE[:-20]), "cut short"), (image(BOX, saved(RGB, "ppm")[:-1]), "cut short"),
    (image(BOX, spoilt(FILE, 200)), "damaged"), (image(BOX, spoilt(FILE, 4)), "damaged"),
    (image(BOX, png(21, 13, bytes(64 * 12))), "rows are missing"), (image(BOX, b"P6 0 0 255\n"), "no pixels"),
    (image(BOX, b"P6 1 1 0\n000"), "highest level"), (image(BOX, b"P6 1 x"), "header"),
    (image(BOX, saved(RGB, "jpeg")), "kmsdraw show"), (image(BOX, saved(RGB, "gif")), "GIF"),
    (image(BOX, png(16385, 1, b"")), "16384"), (image(BOX, png(2**31 - 1, 2**31 - 1, b"")), "16384"),
    (image(BOX, b"P6 9000 9000 255\n"), "64 million"),
    (image(BOX, FILE + b"\0" * (-len(FILE) % 3)).replace("\nend", "\nsync\nend"), "'end' is missing"),
], ids=lambda value: value[:20])
def test_a_bad_picture_gives_one_error_and_draws_nothing(daemon, command, cause):
    error, size = daemon.run("color red", command, "size")
    assert error.startswith("error 2: ") and cause in error
    assert size == "ok 64 48"
    assert not lit(daemon.draw())


def test_the_input_may_end_inside_a_picture(start, tmp_path):
    unfinished = "point 40 40\n" + image(BOX, FILE).removesuffix("end")
    script = tmp_path / "script.kms"
    script.write_text(unfinished)
    daemon = start("64x48", "--script", script)
    error, = daemon.run(unfinished)
    assert error.startswith("error 2: ") and "'end'" in error
    assert f"{script}:2: the input ended" in daemon.log()
    assert lit(daemon.draw()) == {(40, 40)}


def test_onerror_stop_stops_at_a_bad_picture(daemon):
    assert len(daemon.run("onerror stop", image(BOX, FILE[:99]), "point 1 1", "size")) == 1
    assert not lit(daemon.draw())


def test_a_frame_holds_its_pictures_back(daemon):
    with daemon.connect() as connection:
        assert connection.ask("frame", image(BOX, FILE), "point 0 0 red", "get 1 1") == "ok #000000"
        assert connection.ask("present", "get 0 0") == "ok #ff0000"
    assert daemon.draw().getpixel((1, 1)) == RGB.getpixel((1, 1))


def test_pictures_that_wait_count_against_the_limits(daemon):
    # Only its first pixels are sent, so the memory is promised and hardly touched.
    largest = image(BOX, b"P6 8000 8000 255\n" + bytes(1000)).removesuffix("end")

    def answer_beside(others):
        with contextlib.ExitStack() as stack:
            for _ in range(others):
                assert stack.enter_context(daemon.connect()).ask("sync\n" + largest) == "ok"
            return daemon.run(largest)[0]

    assert "256 MiB" in daemon.run("frame", image(BOX + " nearest", saved(Image.new("1", (2000, 2000)))), largest)[0]
    wait_until(lambda: "512 MiB" in answer_beside(2))
    wait_until(lambda: "input ended" in answer_beside(1))
