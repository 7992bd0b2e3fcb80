"""kmsdraw show, against Pillow's reading of the same files."""
import base64
import io
import os
import pty
import random
import shutil
import struct
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageOps

from support.daemon import BUILD, KMSDRAW, PATIENCE
from support.pictures import saved
from support.reference import lit

HAS_JPEG = "#define HAVE_JPEG" in (BUILD / "config.h").read_text()
needs_jpeg = pytest.mark.skipif(not HAS_JPEG, reason="built without libjpeg")


def noise(width, height, mode="RGB"):
    return Image.frombytes(mode, (width, height), random.Random(width).randbytes(width * height * len(mode)))


def shown(daemon, file, *words):
    result = daemon.client("show", "-", *words, input=file)
    assert (result.returncode, result.stdout, result.stderr) == (0, b"", b"")
    return daemon.draw()


def assert_near(picture, expected, levels):
    assert np.abs(np.asarray(picture, int) - np.asarray(expected.convert("RGB"), int)).max() <= levels


def assert_refused(daemon, file, cause):
    result = daemon.client("show", "-", input=file)
    assert result.returncode == 1 and result.stderr.startswith(b"kmsdraw: stdin: ") and cause in result.stderr.decode()
    assert result.stderr.count(b"\n") == 1 and not lit(daemon.draw())


@pytest.mark.parametrize("kind", ["png", "ppm"])
def test_1080p_noise_comes_back_exact(start, kind):
    picture = noise(1920, 1080)
    assert shown(start("1920x1080"), saved(picture, kind, compress_level=1)).tobytes() == picture.tobytes()


@pytest.mark.parametrize("comment", [b"", b"#\n", b"##\n", b"#a##\n"])
def test_a_file_of_any_length_may_come_a_byte_at_a_time(start, comment):
    daemon, picture = start("9x7"), noise(9, 7)
    with subprocess.Popen([KMSDRAW, "-s", daemon.path, "show", "-"], stdin=subprocess.PIPE, bufsize=0) as client:
        for byte in b"P6\n" + comment + b"9 7\n255\n" + picture.tobytes():
            client.stdin.write(bytes([byte]))
            os.sched_yield()
    assert client.returncode == 0 and daemon.draw().tobytes() == picture.tobytes()


@pytest.mark.parametrize("words, place, size", [
    (["nearest"], (8, 0), 48), (["3", "4", "10", "11"], (3, 4), 8), (["3,4 18,19 nearest"], (3, 4), 16),
    (["-2", "-3", "5", "4"], (-2, -3), 8)])
def test_the_box_and_nearest(daemon, words, place, size):
    expected = Image.new("RGB", (64, 48))
    expected.paste(noise(8, 8).resize((size, size), Image.NEAREST), place)
    assert shown(daemon, saved(noise(8, 8), "png"), *words).tobytes() == expected.tobytes()


def test_a_script_runs_first_and_the_result_can_be_saved(daemon, tmp_path):
    (tmp_path / "my logo").write_bytes(saved(Image.new("RGB", (2, 2), "red"), "png"))
    result = daemon.client("-f", "-", "show", "my logo", "0 0 1 1", "-o", "out.png", input=b"oops\norigin 5 5", cwd=tmp_path)
    assert result.returncode == 1 and result.stderr.startswith(b"stdin:1:") and result.stderr.count(b"\n") == 1
    assert lit(Image.open(tmp_path / "out.png")) == {(5, 5), (5, 6), (6, 5), (6, 6)}
    assert b"never presented" in daemon.client("-f", "-", "show", "my logo", input=b"frame", cwd=tmp_path).stderr


@pytest.mark.parametrize("arguments, status, cause", [
    (["show"], 2, "needs a file"), (["show", "/no/such"], 2, "No such file"), (["show", "/"], 2, "Is a directory"),
    (["-f", "-", "show", "-"], 2, "both"), (["-n", "show", "-"], 2, "-n"), (["show", "-", "1", "2"], 1, "too few"),
    (["show", "-", "0 0 9 9\nend\nclear red"], 2, "line end"), (["show", "/dev/zero"], 1, "not a PNG"),
    (["show", "/dev/null"], 1, "empty"), (["show a.png"], 2, "No such file")])
def test_bad_usage_draws_nothing(daemon, arguments, status, cause):
    result = daemon.client(*arguments, input=saved(noise(8, 8), "png"))
    assert result.returncode == status and cause in result.stderr.decode() and result.stderr.count(b"\n") == 1
    assert not lit(daemon.draw())


def test_a_terminal_is_not_waited_for(daemon):
    ends = pty.openpty()
    assert b"is a terminal" in daemon.client("show", "-", stdin=ends[1]).stderr
    for end in ends:
        os.close(end)


def test_other_formats_and_damage_get_one_clear_error(daemon):
    assert_refused(daemon, saved(noise(64, 48), "gif"), "GIF")
    assert_refused(daemon, saved(noise(64, 48), "png")[:5000], "cut short")
    assert_refused(daemon, saved(noise(64, 48), "ppm")[:5000], "cut short")
    jpeg = saved(noise(64, 48), "jpeg")
    for damaged in jpeg[:3], jpeg[:100], jpeg[:-900], jpeg[:1000] + bytes(600) + jpeg[1600:]:
        assert_refused(daemon, damaged, "JPEG is damaged" if HAS_JPEG else "without libjpeg")


def test_a_script_may_hold_a_picture_in_one_long_line(start):
    daemon, picture = start("800x600"), noise(800, 600)
    script = b"image 0 0 799 599\r\n" + base64.b64encode(saved(picture, "ppm")) + b"\rend\rsize\noops"
    for options, answers in ([], b"800 600\n"), (["-n"], b""):
        result = daemon.client(*options, input=script)
        assert result.stdout == answers and result.stderr.startswith(b"stdin:5: unknown") and result.stderr.count(b"\n") == 1
    assert daemon.draw().tobytes() == picture.tobytes()


@pytest.mark.parametrize("options", [[], ["-n"]])
def test_the_lines_of_a_picture_are_no_commands_to_the_client_either(daemon, options):
    body = base64.b64encode(saved(noise(8, 8), "ppm")).decode()
    for script, cause in [("image 0 0\nquit\nframe\nsync\nend\nsize", "too few"), (f"image 0 0 7 7\n{body}", "'end'"),
                          ("image 0 0 7 7\n?\nend", "base64"), (f"frame\nimage 0 0 7 7\n{body}\nend", "never presented")]:
        result = daemon.client(*options, input=script, text=True)
        assert result.returncode == 1 and cause in result.stderr and result.stderr.count("\n") == 1
        assert result.stdout == ("64 48\n" if "size" in script and not options else "") and not lit(daemon.draw())


def with_marker(jpeg, contents):
    return jpeg[:2] + struct.pack(">HH", 0xffe1, len(contents) + 2) + contents + jpeg[2:]


def exif(order, orientation):
    return b"Exif\0\0" + {"<": b"II", ">": b"MM"}[order] + struct.pack(
        order + "HIH HHII HHIHH I", 42, 8, 2, 0x100, 4, 1, 40, 0x112, 3, 1, orientation, 0, 0)


@needs_jpeg
@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_jpeg_is_upright(start, orientation):
    daemon = start("23x40" if orientation > 4 else "40x23")
    for order in "<>":
        file = with_marker(with_marker(saved(noise(40, 23), "jpeg"), exif(order, orientation)), b"http://ns.adobe.com/xap/1.0/\0")
        daemon.run("clear")
        assert_near(shown(daemon, file), ImageOps.exif_transpose(Image.open(io.BytesIO(file))), 1)


@needs_jpeg
def test_damaged_exif_and_padding_do_no_harm(daemon):
    jpeg, whole = saved(noise(64, 48), "jpeg"), exif("<", 6)
    markers = [*(whole[:length] for length in range(0, 38, 3)), exif("<", 9), whole[:10] + b"\xff" * 4 + whole[14:]]
    for file in *(with_marker(jpeg, marker) for marker in markers), jpeg[:-2] + bytes(4) + jpeg[-2:], jpeg + b"more":
        daemon.run("clear")
        assert_near(shown(daemon, file), Image.open(io.BytesIO(jpeg)), 1)


@needs_jpeg
@pytest.mark.parametrize("mode, options", [("L", {}), ("RGB", {"progressive": True}), ("CMYK", {})])
def test_each_kind_of_jpeg(daemon, mode, options):
    file = saved(noise(64, 48, mode), "jpeg", **options)
    assert_near(shown(daemon, file), Image.open(io.BytesIO(file)), 1)


@needs_jpeg
def test_a_jpeg_past_the_daemons_limits_is_halved_or_refused(daemon):
    assert_refused(daemon, saved(Image.new("L", (32770, 8), 200), "jpeg"), "32770x8 is past the limit")
    assert shown(daemon, saved(Image.new("L", (16400, 600), 200), "jpeg"), "nearest").getpixel((30, 23)) == (200,) * 3


@pytest.mark.skipif(not shutil.which("qrencode"), reason="needs qrencode")
def test_at_the_end_of_a_pipe(start):
    daemon = start("116x116")
    subprocess.run("qrencode -s 1 -o - kmsdraw | kmsdraw show - nearest", shell=True, env=daemon.environment, check=True,
                   timeout=PATIENCE)
    expected = Image.open(io.BytesIO(subprocess.check_output(["qrencode", "-s", "4", "-o", "-", "kmsdraw"])))
    assert_near(daemon.draw(), expected.convert("RGBA"), 0)
