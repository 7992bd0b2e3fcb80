"""The image command, against Pillow."""
import base64
import contextlib
import io
import struct

import numpy
import pytest
from PIL import Image

from support.daemon import wait_until
from support.pictures import chunk, image, noise, png, saved
from support.reference import lit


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


@pytest.mark.parametrize("first, space", [(b"", "\u00a0".encode()), (b"", b"\xa0"), (b"", "\u202f".encode()), (b"", b","),
                                          (b"", b" " * 200), (b"encoding cp866\n", b"\xff")], ids=lambda value: repr(value[:9]))
def test_a_pictures_lines_are_read_as_any_line_is(daemon, first, space):
    head, *lines = image("0 0 20 12", FILE).encode().split(b"\n")
    mark = "\ufeff".encode()
    for before, after in (mark, b""), (space, b""), (b"", space), (mark + space, space + b"# a note\r\n#another\n"):
        script = b"\n".join([first + b"clear", head, *(before + line + after for line in lines), b"oops"])
        assert daemon.talk(script).startswith(b"error %d: unknown command" % len(script.splitlines()))
        assert difference(daemon.draw(), over(RGB)) == 0


@pytest.mark.parametrize("word", ["sync", "AAAA", "identify"])
@pytest.mark.parametrize("width", [76, 2000])
def test_base64_is_never_taken_for_a_command(daemon, word, width):
    file = FILE + bytes(-len(FILE) % (width // 4 * 3)) + base64.b64decode(word)
    assert difference(daemon.draw(image("0 0 20 12", file, width)), over(RGB)) == 0


def test_a_png_needs_its_pixels_but_not_its_end(daemon):
    for missing in 1, 12, 16, 20:
        assert difference(daemon.draw("clear", image("0 0 20 12", FILE[:-missing])), over(RGB)) == 0


def deep_files(levels, highest):
    """A PPM and a PNG of an array of RGB levels, or only a PNG if there is alpha."""
    height, width, channels = levels.shape
    wide = ((levels * 65535 + highest // 2) // highest).astype(">u2")
    files = [png(width, height, b"".join(b"\0" + row.tobytes() for row in wide), depth=16, kind=2 if channels == 3 else 6)]
    return files + [f"P6 {width} {height} {highest}\n".encode() + levels.astype(">u2").tobytes()] * (channels == 3)


def codes(daemon, commands, points):
    replies = daemon.run(*commands, *(f"get {x} {y} deep" for x, y in points))
    wide = numpy.array([numpy.frombuffer(bytes.fromhex(reply.removeprefix("ok #")), ">u2") for reply in replies], int)
    return (wide * 1023 + 32767) // 65535


CODES = numpy.stack([numpy.arange(1024), numpy.arange(1024)[::-1], numpy.arange(1024) * 7 % 1024], 1).reshape(32, 32, 3)


@pytest.mark.parametrize("own, drawn, way", [
    (1, 1, ""), (1, 3, "nearest"), (1, 3, ""), (7, 1, "nearest"), (7, 3, ""), (16, 1, "")])
def test_a_ten_bit_screen_keeps_every_code_of_a_deep_file(start, smooths, own, drawn, way):
    """Each code is a square, `own` pixels wide in the file and `drawn` on the screen."""
    daemon = start("96x96", "--format", "xrgb2101010", "--rotate", "90" if own == 1 else "0")
    centres = [(x * drawn + drawn // 2, y * drawn + drawn // 2) for y in range(32) for x in range(32)]
    for file in deep_files(CODES.repeat(own, 0).repeat(own, 1), 1023):
        command = image(f"0 0 {32 * drawn - 1} {32 * drawn - 1} {way}", file)
        assert (codes(daemon, ["clear", command], centres) == CODES.reshape(-1, 3)).all()


@pytest.mark.parametrize("box", ["0 0 31 31", "0 0 47 47", "0 0 9 9"])
def test_a_deep_picture_that_meets_an_eight_bit_screen_is_rounded_first(start, smooths, box):
    daemon, command = start("64x48", "--format", "xrgb2101010"), image(box, deep_files(CODES, 1023)[1])
    with daemon.connect() as connection:
        assert connection.ask("sync\n" + command.removesuffix("end")) == "ok"
        assert daemon.run("format xrgb8888") == []
        assert connection.ask("end", "sync") == "ok"
    assert difference(daemon.draw(), start().draw(command)) == 0


def test_twelve_bits_land_on_the_nearest_code_at_either_depth(start):
    levels = numpy.arange(4096).reshape(64, 64, 1).repeat(3, 2)
    command = image("0 0 63 63", deep_files(levels, 4095)[1])
    found = codes(start("64x64", "--format", "xrgb2101010"), [command], [(x, y) for y in range(64) for x in range(64)])
    assert (found == numpy.rint(levels * 1023 / 4095).reshape(-1, 3)).all()
    assert difference(start("64x64").draw(command), numpy.rint(levels * 255 / 4095)) == 0


@pytest.mark.parametrize("own, method", [(10, Image.BILINEAR), (40, Image.BOX), (120, Image.BOX), (320, Image.BOX)])
def test_a_deep_file_is_scaled_and_blended_in_depth(start, smooths, own, method):
    levels = numpy.random.default_rng(own).integers(0, 65536, (own, own, 4))
    colour, alpha = levels[..., :3] / 65535, levels[..., 3:] / 65535
    blended = (1023 * (colour * alpha + 1 - alpha)).astype(numpy.float32)
    wanted = numpy.stack([Image.fromarray(blended[..., i].copy()).resize((40, 40), method) for i in range(3)], 2)
    found = codes(start("40x40", "--format", "xrgb2101010"), ["clear white", image("0 0 39 39", *deep_files(levels, 65535))],
                  [(x, y) for y in range(40) for x in range(40)])
    assert numpy.abs(found - wanted.reshape(-1, 3)).max() < 0.55


def spoilt(file, at):
    return file[:at] + bytes([file[at] ^ 1]) + file[at + 1:]


BOX = "0 0 20 12"


@pytest.mark.parametrize("command, cause", [
    (image("0 0 20", FILE), "usage: image"), (image(BOX + " logo.png", FILE), "too many"),
    (image(BOX, FILE).replace("\n", "\nclear red\n", 1), "line 3 is not base64"),
    (image(BOX, FILE).replace("A", "é", 1), "not base64"), (image(BOX, b""), "empty"),
    (image(BOX, FILE[:-30]), "cut short"), (image(BOX, saved(RGB, "ppm")[:-1]), "cut short"),
    (image(BOX, spoilt(FILE, 200)), "damaged"), (image(BOX, spoilt(FILE, 4)), "damaged"),
    (image(BOX, png(21, 13, bytes(64 * 12))), "rows are missing"), (image(BOX, b"P6 0 0 255\n"), "no pixels"),
    (image(BOX, b"P6 1 1 0\n000"), "highest level"), (image(BOX, b"P6 1 x"), "header"),
    *((image(BOX, saved(RGB.convert("L"), kind)), "kmsdraw show") for kind in ("jpeg", "bmp", "ppm")),
    (image(BOX, saved(RGB, "gif")), "GIF"),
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
    largest = image("0 0 7999 7999", b"P6 8000 8000 255\n" + bytes(1000)).removesuffix("end")

    def answer_beside(others):
        with contextlib.ExitStack() as stack:
            for _ in range(others):
                assert stack.enter_context(daemon.connect()).ask("sync\n" + largest) == "ok"
            return daemon.run(largest)[0]

    assert "256 MiB" in daemon.run("frame", image("0 0 1999 1999", saved(Image.new("1", (2000, 2000)))), largest)[0]
    wait_until(lambda: "512 MiB" in answer_beside(2))
    wait_until(lambda: "input ended" in answer_beside(1))
