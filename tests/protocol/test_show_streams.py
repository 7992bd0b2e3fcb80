"""kmsdraw show with many pictures in one pipe, and among other commands."""
import contextlib
import os
import signal
import subprocess
import threading
import time
from pathlib import Path

import pytest
from PIL import Image

from support.daemon import BUILD, KMSDRAW, PATIENCE, is_sanitized, wait_until
from support.pictures import noise, saved
from support.reference import lit

KINDS = ["ppm", "png", "bmp"] + ["jpeg"] * ("#define HAVE_JPEG" in (BUILD / "config.h").read_text())


def grey(level, kind, size=(64, 48)):
    return saved(Image.new("RGB", size, (level,) * 3), kind)


def level_on(daemon):
    return int(daemon.run("get 32 24")[0][-2:], 16)


def player(daemon, *commands):
    return subprocess.Popen([KMSDRAW, "-s", daemon.path, *commands, "show", "-"], stdin=subprocess.PIPE, stderr=subprocess.PIPE)


def send(client, file):
    client.stdin.write(file)
    client.stdin.flush()


def test_each_picture_is_a_frame_as_soon_as_it_has_come(daemon):
    files = [*(grey(8 + 8 * i, kind) for i, kind in enumerate(KINDS * 2)), b"P2 64 48 255\n" + b"72 " * 64 * 48]
    levels = [*range(8, 8 + 16 * len(KINDS), 8), 72]
    with player(daemon) as client:
        for level, file in zip(levels, files):
            send(client, file)
            wait_until(lambda: level_on(daemon) == level)
    assert client.returncode == 0 and daemon.stats()["frames"] == len(files)


@pytest.mark.parametrize("kind", KINDS)
def test_padding_and_missing_ends_do_not_stop_a_stream(daemon, kind):
    first = grey(10, kind)[:{"png": -12, "jpeg": -2}.get(kind)]
    result = daemon.client("show", "-", input=first + grey(20, kind) + bytes(99) + grey(30, kind) + b"\n")
    assert (result.returncode, result.stderr, level_on(daemon), daemon.stats()["frames"]) == (0, b"", 30, 3)


def test_rate_paces_a_stream(daemon):
    begun = time.monotonic()
    assert daemon.client("rate 10", "show -", input=grey(9, "png") * 5).returncode == 0
    assert time.monotonic() - begun > 0.38


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("before", [1, 3])
def test_a_damaged_picture_stops_the_stream(daemon, kind, before):
    whole = saved(noise("RGB", (64, 48)), kind)
    at = {"ppm": 3, "png": 999, "bmp": 28, "jpeg": 999}[kind]
    for damaged in whole[:at] + b"xyz" * 200 + whole[at + 600:], b"??" + whole[2:]:
        result = daemon.client("clear", "show -", "size", input=grey(10, kind) * before + damaged + grey(30, kind) * 9)
        assert (result.returncode, result.stdout, level_on(daemon)) == (1, b"64 48\n", 10)
        assert result.stderr.startswith(b"kmsdraw: stdin: picture %d: " % (before + 1)) and result.stderr.count(b"\n") == 1


def test_a_damaged_picture_ends_the_client_though_the_pipe_stays_open(daemon):
    with player(daemon) as client:
        send(client, grey(10, "png") + grey(20, "png").replace(b"IDAT", b"IDAU"))
        assert client.wait(PATIENCE) == 1


def test_ctrl_c_stops_an_endless_stream(daemon):
    def produce():
        with contextlib.suppress(BrokenPipeError):
            while True:
                os.write(client.stdin.fileno(), grey(10, "png"))

    with player(daemon, "rate 0.01") as client:
        producer = threading.Thread(target=produce)
        producer.start()
        wait_until(lambda: level_on(daemon) == 10)
        client.send_signal(signal.SIGINT)
        producer.join()
    wait_until(lambda: daemon.stats()["clients"] == 1)
    assert client.returncode == -signal.SIGINT and daemon.stats()["frames"] == 1


@pytest.mark.skipif(is_sanitized(), reason="a sanitizer has memory needs of its own")
def test_10000_pictures_play_in_flat_memory(start):
    def memory_after(count, level):
        send(client, b"".join(grey(1, kind, (16, 12)) for kind in KINDS) * (count // len(KINDS)) + grey(level, "ppm", (16, 12)))
        wait_until(lambda: daemon.run("get 0 0") == ["ok #" + f"{level:02x}" * 3])
        return [int(Path(f"/proc/{process.pid}/status").read_text().split("RssAnon:")[1].split()[0])
                for process in (client, daemon.process)]

    daemon = start("16x12")
    assert daemon.run("modeline 0.3 16 17 18 20 12 13 14 15", "outputs")[0].endswith("@1000")
    with player(daemon) as client:
        early = memory_after(500, 2)
        late = [memory_after(1900, level) for level in range(3, 8)][-1]
    assert client.returncode == 0 and daemon.stats()["frames"] > 9990
    assert all(after < before + 512 for before, after in zip(early, late))


@pytest.fixture
def slides(tmp_path):
    (tmp_path / "wide.png").write_bytes(grey(10, "png", (64, 8)))
    (tmp_path / "a tall 1").write_bytes(grey(20, "png", (8, 48)))
    (tmp_path / "bad.bmp").write_bytes(grey(20, "bmp")[:99])
    return {"cwd": tmp_path, "text": True}


def test_a_slide_replaces_the_last_in_one_frame(daemon, slides):
    for name in "wide.png", "a tall 1":
        assert daemon.client("frame", "clear", f"show {name}", "present", **slides).returncode == 0
    assert lit(daemon.draw()) == {(x, y) for x in range(28, 36) for y in range(48)} and daemon.stats()["frames"] == 2


@pytest.mark.parametrize("words", [
    ["show a tall 1 0 0 0 5 nearest"], ["SHOW\t'a tall 1' 0,0, 0,5 nearest "], ["show", "a tall 1", "0 0", "0", "5", "nearest"]])
def test_a_path_is_told_from_its_box(daemon, slides, words):
    assert daemon.client("origin 1 1", *words, **slides).returncode == 0
    assert lit(daemon.draw()) == {(1, y) for y in range(1, 7)}


def test_errors_among_shows_name_the_users_own_places(daemon, slides):
    result = daemon.client("-f", "-", "oops", "show wide.png", "oops", "show bad.bmp", "size", "show wide.png", "oops",
                           input="\noops", **slides)
    assert (result.returncode, result.stdout) == (1, "64 48\n")
    assert [line.removeprefix("kmsdraw: ").split(": ")[0] for line in result.stderr.splitlines()] == [
        "stdin:2", "argument:1", "argument:3", "bad.bmp", "argument:7"]


@pytest.mark.parametrize("arguments, status, cause", [
    (["-e", "show bad.bmp", "clear red"], 1, "cut short"), (["clear red", "show missing"], 2, "No such file"),
    (["clear red", "show -", "show -"], 2, "both"), (["-n", "clear", "show wide.png"], 2, "-n"),
    (["frame", "show wide.png"], 1, "never presented"), (["-f", "-"], 1, "cannot open a file")])
def test_these_draw_nothing(daemon, slides, arguments, status, cause):
    result = daemon.client(*arguments, input="show wide.png", **slides)
    assert result.returncode == status and cause in result.stderr and result.stderr.count("\n") == 1
    assert not lit(daemon.draw())
