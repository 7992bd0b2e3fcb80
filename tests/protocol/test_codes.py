"""Exact codes: from the colour words, through the buffer, to the deep queries."""
import struct
import zlib
from fractions import Fraction

import numpy as np
import pytest
from support.codes import TOP_CODES, deep_levels, drawn_codes, nearest, pq_signal

every_format = pytest.mark.parametrize("pixel_format", TOP_CODES)
TEN_BITS = "--format", "xrgb2101010"
# Each channel takes every code, and the three differ.
ALL_CODES = np.array([[(code, 1023 - code, code * 5 % 1024) for code in range(1024)]])
ALL_LEVELS = np.rint(ALL_CODES * 65535 / 1023).astype(int)


def codes_of_words(start, pixel_format, words, limited=False):
    """Each word goes to a pixel of its own."""
    height = -(-len(words) // 256)
    command = "clip {x} {y} {x} {y}\npattern window {word} 100 limited" if limited else "point {x} {y} {word}"
    commands = [command.format(x=i % 256, y=i // 256, word=word) for i, word in enumerate(words)]
    return drawn_codes(start(f"256x{height}"), pixel_format, *commands).reshape(-1, 3)[:len(words)].tolist()


def beside_boundaries(top):
    """Decimals on both sides of each boundary between codes, far closer to it than one 16-bit level."""
    return [f"{(code + 0.5) / top + side:.9f}" for code in range(top) for side in (-2e-9, 2e-9)]


def fractions_and_luminances():
    """Words, and how far each is from black to white."""
    decimals = [decimal for top in (31, 63, 219, 255, 876, 1023) for decimal in beside_boundaries(top)]
    decimals += [str(thousandths / 1000) for thousandths in range(1001)]
    luminances = [0, 10000, *(f"{10 ** (power / 500):.5g}" for power in range(-1500, 2000))]
    return {**{f"rgbf:{decimal}": Fraction(decimal) for decimal in decimals},
            **{f"pq:{luminance}": pq_signal(float(luminance)) for luminance in luminances}}


def codes_at_every_depth():
    return [(bits, code) for bits in (8, 10, 12, 16) for code in range(0, 1 << bits, 15 if bits == 16 else 1)]


@every_format
def test_each_word_lands_on_the_nearest_code(start, pixel_format):
    shares = fractions_and_luminances()
    shares.update({f"rgb{bits}:{code}": Fraction(code, 2 ** bits - 1) for bits, code in codes_at_every_depth()})
    assert codes_of_words(start, pixel_format, list(shares)) == [
        [nearest(share * top) for top in TOP_CODES[pixel_format]] for share in shares.values()]


@pytest.mark.parametrize("pixel_format, scale", [("xrgb8888", 1), ("xrgb2101010", 4)])
def test_limited_compresses_a_share_and_keeps_a_code(start, pixel_format, scale):
    shares = {**fractions_and_luminances(), **{f"#{level:02x}{level:02x}{level:02x}": Fraction(level, 255) for level in range(256)}}
    expected = {word: nearest((16 + 219 * share) * scale) for word, share in shares.items()}
    expected.update({f"rgb{bits}:{code}": min(nearest(Fraction(code * 256 * scale, 2 ** bits)), 256 * scale - 1)
                     for bits, code in codes_at_every_depth()})
    assert codes_of_words(start, pixel_format, list(expected), limited=True) == [[code] * 3 for code in expected.values()]


@pytest.mark.parametrize("limited, published", [(False, [0, 64, 153, 520, 594, 769, 923, 1023]),
                                                (True, [64, 119, 195, 509, 573, 723, 855, 940])])
def test_pq_gives_the_published_codes(start, limited, published):
    words = [f"pq:{luminance}" for luminance in (0, 0.1, 1, 100, 203, 1000, 4000, 10000)]
    assert codes_of_words(start, "xrgb2101010", words, limited) == [[code] * 3 for code in published]


@pytest.mark.parametrize("word, codes", [("RGB10:940/64/65", [940, 64, 65]), ("rgbf:.25/1/0", [256, 1023, 0]),
                                         ("pq:1e2/0/+1000", [520, 0, 769])])
def test_the_words_work_wherever_a_colour_is_taken(daemon, word, codes):
    for commands in ["clear {}", "color {}\npoint 5 0", "line 0 0 9 0 {}", "polyline 0 0 9 0 9 9 {}", "move 0 0\nto 9 0 {}",
                     "antialias on\nwidth 5\nline 0 0 9 0 {}", "fill circle 5 0 4 {}", "flood 1 1 {}",
                     "pattern window {} 100", "pattern window red 1 {}", "frame\nfill rect 0 0 9 9 {}\npresent"]:
        assert drawn_codes(daemon, "xrgb2101010", "clear", commands.format(word))[0, 5].tolist() == codes, commands
    assert daemon.client("clear", word).returncode == 0
    assert deep_levels(daemon.talk("screenshot ppm deep"))[40, 40].tolist() == [round(code * 65535 / 1023) for code in codes]


@pytest.mark.parametrize("word, advice", [
    *((word, "whole numbers from 0 to 1023") for word in
      ["rgb10:", "rgb10:1024", "rgb10:-1", "rgb10:1.5", "rgb10:1/2", "rgb10:1/2/3/4", "rgb10:1//3", "rgb10:1/2/3/", "rgb10:x"]),
    ("rgb8:256", "0 to 255"), ("rgbf:1.001", "fractions from 0 to 1"), ("rgbf:nan", "fractions"), ("rgbf:1e999", "fractions"),
    ("pq:10001", "cd/m2 from 0 to 10000"), ("rgb9:5", "rgb8, rgb10"), (":", "rgb8, rgb10")])
def test_a_bad_word_is_explained(daemon, word, advice):
    *errors, pixel = daemon.run(f"clear {word}", f"point 0 0 {word}", f"pattern window {word} 100 limited", "get 0 0")
    assert len(errors) == 3 and all(f"'{word}' is not a colour" in error and advice in error for error in errors)
    assert pixel == "ok #000000"


def png_levels(png):
    """Pillow drops the low bytes of a colour PNG. The daemon filters each row by the one above."""
    chunks, at = {}, 8
    while at < len(png):
        size, name = struct.unpack_from(">I4s", png, at)
        chunks[name] = chunks.get(name, b"") + png[at + 8:at + 8 + size]
        at += size + 12
    width, height, depth, color_type = struct.unpack_from(">IIBB", chunks[b"IHDR"])
    assert (depth, color_type, at, name) == (16, 2, len(png), b"IEND")
    rows = np.frombuffer(zlib.decompress(chunks[b"IDAT"]), np.uint8).reshape(height, -1)
    assert rows[0, 0] in (0, 2) and (rows[1:, 0] == 2).all()
    return np.cumsum(rows[:, 1:], axis=0, dtype=np.uint8).view(">u2").reshape(height, width, 3)


def deep_crc(levels):
    return f"ok {zlib.crc32(levels.astype('>u2').tobytes()):08x}"


def expect_all_codes(daemon):
    assert daemon.run(*(f"get {x} 0 deep" for x in range(1024))) == ["ok #%04x%04x%04x" % tuple(pixel) for pixel in ALL_LEVELS[0]]
    assert daemon.run("crc deep") == [deep_crc(ALL_LEVELS)]
    assert (deep_levels(daemon.talk("screenshot ppm deep")) == ALL_LEVELS).all()
    assert (png_levels(daemon.talk("screenshot deep")) == ALL_LEVELS).all()


def test_all_codes_go_from_colour_words_to_the_queries(start):
    daemon = start("1024x1", *TEN_BITS)
    assert daemon.run(*(f"point {x} 0 rgb10:{r}/{g}/{b}" for x, (r, g, b) in enumerate(ALL_CODES[0]))) == []
    expect_all_codes(daemon)


@pytest.mark.parametrize("options", [TEN_BITS, (*TEN_BITS, "--rotate", "90"), ()])
def test_deep_queries_read_a_picture_of_many_steps(start, options):
    daemon = start("300x300", *options)
    top = 1023 if options else 255
    codes = np.full((300, 300, 3), (1, 2, 3))
    codes[100:290, 7:200] = 201, 0, top
    levels = np.rint(codes * 65535 / top)
    word = f"rgb{top.bit_length()}"
    assert daemon.run(f"clear {word}:1/2/3", f"fill rect 7 100 199 289 {word}:201/0/{top}", "crc DEEP", "crc 5 90 250 299 deep") == [
        deep_crc(levels), deep_crc(levels[90:, 5:251])]
    assert (deep_levels(daemon.talk("screenshot ppm deep")) == levels).all()
    assert (png_levels(daemon.talk("screenshot png deep")) == levels).all()


@pytest.mark.parametrize("command", ["crc deep 0 0 1 1", "crc deep deep", "crc 0 0 1 deep", "crc 0 0 1 99 deep",
                                     "screenshot deep ppm", "screenshot deep deep", "screenshot ppm shallow"])
def test_deep_comes_last_and_once(daemon, command):
    [error] = daemon.run(command)
    assert error.startswith("error 1: ")


@pytest.mark.parametrize("form", ["ppm deep", "png deep", "deep"])
def test_a_deep_screenshot_comes_through_the_client_whole(start, form):
    daemon = start("300x200", *TEN_BITS)
    file = daemon.talk(f"pattern zoneplate\nscreenshot {form}")
    among_others = daemon.client(f"screenshot {form}", "size")
    assert (among_others.returncode, among_others.stdout) == (0, file + b"300 200\n")
    assert daemon.client("screenshot", *form.split()).stdout == file


def deep_png(levels):
    def chunk(name, body):
        return struct.pack(">I4s", len(body), name) + body + struct.pack(">I", zlib.crc32(name + body))

    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", levels.shape[1], 1, 16, 2, 0, 0, 0)) +
            chunk(b"IDAT", zlib.compress(b"\0" + levels.astype(">u2").tobytes())) + chunk(b"IEND", b""))


FILES = {"ten-bit PPM": b"P6 1024 1 1023\n" + ALL_CODES.astype(">u2").tobytes(),
         "sixteen-bit PPM": b"P6 1024 1 65535\n" + ALL_LEVELS.astype(">u2").tobytes(), "PNG": deep_png(ALL_LEVELS)}


@pytest.mark.parametrize("kind", FILES)
def test_all_codes_go_from_a_file_to_the_queries(start, kind):
    daemon = start("1024x1", *TEN_BITS)
    shown = daemon.client("show", "-", input=FILES[kind])
    if b"pixman" in shown.stderr:
        pytest.skip("needs pixman")
    assert shown.returncode == 0, shown.stderr
    expect_all_codes(daemon)
