"""Each kind of file that kmsdraw show reads, against Pillow or the pixels that the file was made from."""
import io
import struct

import numpy as np
import pytest
from PIL import Image, ImageOps

from support.daemon import BUILD
from support.pictures import chunk, noise, png, saved
from support.reference import lit

needs_jpeg = pytest.mark.skipif("#define HAVE_JPEG" not in (BUILD / "config.h").read_text(), reason="built without libjpeg")
RGB = noise("RGB", (21, 13))
LEVELS = np.asarray(RGB)


def assert_shows(daemon, file, expected, slack=0):
    expected = expected if isinstance(expected, Image.Image) else Image.fromarray(np.asarray(expected, np.uint8))
    wanted = Image.new("RGB", (64, 48), "navy")
    wanted.paste(expected.convert("RGBA"), (0, 0), expected.convert("RGBA"))
    result = daemon.client("clear navy", f"show - 0 0 {expected.width - 1} {expected.height - 1}", input=file)
    assert (result.returncode, result.stderr) == (0, b"")
    assert np.abs(np.asarray(daemon.draw(), int) - np.asarray(wanted, int)).max() <= slack


def assert_refused(daemon, file, cause):
    result = daemon.client("clear", "show -", input=file)
    assert result.returncode == 1 and cause in result.stderr.decode() and result.stderr.count(b"\n") == 1
    assert not lit(daemon.draw())


def opened(file):
    return Image.open(io.BytesIO(file))


def as_text(header, levels, between=" "):
    return (header + between.join(map(str, np.ravel(levels)))).encode()


def test_netpbm_of_every_kind(daemon):
    grey, bits = LEVELS[..., 0], LEVELS[..., 0] & 1
    for file in (saved(RGB.convert("L"), "ppm"), saved(RGB.convert("1"), "ppm"), as_text("P3 21 13 255\n", LEVELS),
                 as_text("P2\r\n# by hand\r\n21 13\r\n255\r\n", grey, "\r\n") + b"\r\n", as_text("P1 21 13\n", bits, ""),
                 as_text("P1\n21 13\n", bits) + b"\n"):
        assert_shows(daemon, file, opened(file))
    assert_shows(daemon, b"P5 21 13 65535\n" + (grey.astype(int) * 257).astype(">u2").tobytes(), grey)
    assert_shows(daemon, as_text("P2 21 13 15\n", grey % 16, " # a level\n"), grey % 16 * 17)
    for file, cause in [(b"P2 2 1 9 3 10", "a level"), (b"P3 1 1 255 1 x 3", "a level"), (b"P1 2 2 0102", "a level"),
                        (b"P2 2 2 255 1 2 3", "cut short"), (b"P4 9 2\n123", "cut short"), (b"P5 0 1 255\n", "no pixels"),
                        (b"P4 20000 1\n", "16384"), ("P1 1 1 0".encode("utf-8-sig"), "byte-order mark")]:
        assert_refused(daemon, file, cause)


def bmp(width, height, bits, pixels, compression=0, table=b"", header_extra=b""):
    offset = 54 + len(header_extra) + len(table)
    return struct.pack("<2sI4xI IiiHHII16x", b"BM", offset + len(pixels), offset, 40 + len(header_extra), width, height, 1, bits,
                       compression, len(pixels)) + header_extra + table + pixels


def padded(rows):
    return b"".join(row.tobytes() + bytes(-row.nbytes % 4) for row in rows)


PALETTE = bytes(value for index in range(16) for value in (index * 16, 255 - index, index * 7, 0))
COLORS = np.frombuffer(PALETTE, np.uint8).reshape(16, 4)[:, 2::-1]


def test_bmp_of_every_kind(daemon):
    indexes = LEVELS[:, :20, 0] % 16
    os2 = struct.pack("<2sI4xI IHHHH", b"BM", 0, 26, 12, 21, 13, 1, 24) + padded(LEVELS[::-1, :, ::-1])
    for file in *(saved(picture, "bmp") for picture in (RGB, RGB.convert("L"), RGB.convert("1"), RGB.quantize(77))), os2:
        assert_shows(daemon, file, opened(file))
    assert_shows(daemon, bmp(21, -13, 24, padded(LEVELS[..., ::-1])), RGB)
    assert_shows(daemon, bmp(20, -13, 4, padded(indexes[:, ::2] << 4 | indexes[:, 1::2]), table=PALETTE), COLORS[indexes])
    rgba, masks = noise("RGBA", (21, 13)), struct.pack("<4I", 0xff, 0xff00, 0xff0000, 0xff000000)
    assert_shows(daemon, bmp(21, -13, 32, rgba.tobytes(), 3, header_extra=masks + bytes(68)), rgba)
    rgba.putalpha(0)
    assert_shows(daemon, bmp(21, -13, 32, rgba.tobytes(), 3, header_extra=masks + bytes(68)), rgba.convert("RGB"))
    for depths, compression in ((5, 5, 5), 0), ((5, 6, 5), 3):
        tops, shifts = (1 << np.array(depths)) - 1, np.array([5 + depths[1], 5, 0])
        table = struct.pack("<3I", *tops << shifts) if compression else b""
        file = bmp(21, -13, 16, padded(((LEVELS & tops) << shifts).sum(2).astype("<u2")), compression, table)
        assert_shows(daemon, file, np.rint((LEVELS & tops) * 255 / tops))


def test_bmp_with_run_lengths(daemon):
    # A run, a literal, a row's end, a jump over one row and two pixels, another run, and the end.
    rows = [[0, 0, 9, 9, 0, 0], [0] * 6, [0] * 6, [5, 5, 5, 1, 2, 3]]
    eights = bytes([3, 5, 0, 3, 1, 2, 3, 0, 0, 0, 0, 2, 2, 2, 2, 9, 0, 1])
    fours = bytes([3, 0x55, 0, 3, 0x12, 0x30, 0, 0, 0, 2, 2, 2, 2, 0x99, 0, 1])
    assert_shows(daemon, bmp(6, 4, 8, eights, 1, PALETTE), COLORS[rows, :])
    assert_shows(daemon, bmp(6, 4, 4, fours, 2, PALETTE), COLORS[rows, :])
    for file, cause in [(bmp(6, 4, 8, eights[:10], 1, PALETTE), "rows are missing"), (saved(RGB, "bmp")[:-9], "cut short"),
                        (bmp(1, 1, 24, bytes(4), 4), "unknown way"), (bmp(0, 1, 24, b""), "no pixels"), (b"BM", "cut short")]:
        assert_refused(daemon, file, cause)


def orientation(value):
    tags = Image.Exif()
    tags[0x112] = value
    return tags.tobytes()


def test_converted_files_keep_ten_bits(start):
    daemon, wide = start("1x1", "--format", "xrgb2101010"), struct.pack(">H", round(513 * 65535 / 1023))
    for file in (b"P2 1 1 1023 513", b"P5 1 1 1023\n\2\1", png(1, 1, b"\0" + wide, 16, 0, extra=chunk(b"eXIf", orientation(6)[6:])),
                 bmp(1, 1, 32, struct.pack("<I", 513 * 0x100401), 3, struct.pack("<3I", 1023 << 20, 1023 << 10, 1023))):
        assert daemon.client("clear", "show -", "get 0 0 deep", input=file).stdout.decode() == f"#{wide.hex() * 3}\n"


@pytest.mark.parametrize("value", range(1, 9))
def test_a_png_is_upright(daemon, value):
    for picture in RGB, noise("RGBA", RGB.size), RGB.quantize(5):
        file = saved(picture, exif=orientation(value))
        assert_shows(daemon, file, ImageOps.exif_transpose(opened(file)))
    passes = [LEVELS[y::down, x::across] for x, y, across, down in
              [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]]
    interlaced = png(21, 13, b"".join(b"\0" + row.tobytes() for part in passes for row in part), interlace=1)
    # ImageMagick puts the chunk after the pixels.
    assert_shows(daemon, interlaced[:-12] + chunk(b"eXIf", orientation(value)[6:]) + interlaced[-12:],
                 ImageOps.exif_transpose(opened(saved(RGB, exif=orientation(value)))))


def test_a_png_needs_no_iend(daemon):
    for ending in b"", bytes(100):
        assert_shows(daemon, saved(RGB)[:-12] + ending, RGB)


@needs_jpeg
@pytest.mark.parametrize("options", [{}, {"progressive": True}, {"optimize": True}], ids=str)
def test_a_jpegs_padding_is_not_damage(daemon, options):
    jpeg = saved(noise("RGB", (64, 48)), "jpeg", **options)
    last_scan = jpeg.rindex(b"\xff\xda")
    for file in (*(jpeg[:-2] + padding + jpeg[-2:] for padding in (bytes(9), bytes(608), b"\xff" * 99, b"\xaa" * 99)), jpeg[:-2],
                 jpeg[:-1], jpeg[:-2] + bytes(608), jpeg[:last_scan] + bytes(50) + jpeg[last_scan:], jpeg + bytes(999)):
        assert_shows(daemon, file, opened(jpeg), 1)
    for file in jpeg[:last_scan], jpeg[:-40], jpeg[:-40] + jpeg[-2:]:
        assert_refused(daemon, file, "JPEG is damaged")


@needs_jpeg
def test_zeros_in_place_of_a_jpegs_data_are_damage(daemon):
    assert_refused(daemon, saved(noise("RGB", (64, 48)), "jpeg")[:-900] + bytes(9000), "JPEG is damaged")


@needs_jpeg
def test_padding_may_stand_before_restart_markers(daemon):
    # One block, repeated. A restart resets the decoder, so each copy gives the same pixels.
    block = saved(noise("L", (8, 8)), "jpeg")
    size, scan = block.index(b"\xff\xc0") + 7, block.index(b"\xff\xda")
    head = block[:size] + struct.pack(">H", 64) + block[size + 2:scan] + b"\xff\xdd\0\4\0\1" + block[scan:scan + 10]
    for paddings in [1] * 7 + [30], [40] * 8:
        data = b"".join(block[scan + 10:-2] + bytes(count) + bytes([0xff, code])
                        for count, code in zip(paddings, [*range(0xd0, 0xd7), 0xd9]))
        assert_shows(daemon, head + data, np.tile(opened(block), 8), 1)


@needs_jpeg
def test_what_a_camera_appends_to_a_photograph_is_not_shown(daemon):
    def with_marker(code, contents):
        return photo[:2] + struct.pack(">BBH", 0xff, code, len(contents) + 2) + contents + photo[2:]

    photo, extra = saved(RGB, "jpeg", exif=orientation(1)), saved(Image.new("L", (21, 13), 99), "jpeg")
    two_pictures = with_marker(0xe2, b"MPF\0MM" + struct.pack(">HIH HHII I", 42, 8, 1, 0xb001, 4, 1, 2, 0))
    depth_map = with_marker(0xe1, b"http://ns.adobe.com/xap/1.0/\0http://ns.google.com/photos/dd/1.0/")
    for file in two_pictures + extra, depth_map + extra + extra, photo + b"a trailer" + extra:
        assert_shows(daemon, file, opened(photo), 1)
    assert_shows(daemon, two_pictures + photo + extra, opened(extra), 1)
