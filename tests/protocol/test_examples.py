"""The example scripts that need no keys. tests/guest/test_examples.py runs the others."""
import os
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest
from support.daemon import PATIENCE, SOURCE, pairs, wait_until

EXAMPLES = SOURCE / "docs/examples"


@pytest.fixture
def example(tmp_path):
    """Runs an example with nothing on its PATH but awk, socat and two shell basics."""
    for name, choices in {"awk": ["mawk", "awk"], "socat": ["socat"], "cat": ["cat"], "dirname": ["dirname"]}.items():
        (tmp_path / name).symlink_to(next(filter(None, map(shutil.which, choices))))

    def run(daemon, name, *arguments, status=0, **variables):
        environment = {"PATH": str(tmp_path), "KMSDRAW_SOCKET": str(daemon.path), **variables}
        result = subprocess.run([EXAMPLES / name, *arguments], env=environment, capture_output=True, text=True,
                                stdin=subprocess.DEVNULL, timeout=PATIENCE)
        assert result.returncode == status and (status or not result.stderr + result.stdout), result
        return result.stderr

    return run


def test_every_example_has_a_test_and_is_installed():
    tests = "".join(path.read_text() for path in SOURCE.glob("tests/*/test_examples.py"))
    for path in EXAMPLES.glob("*.sh"):
        assert path.name in (EXAMPLES / "local.mk").read_text()
        assert path.name == "common.sh" or (f'"{path.name}"' in tests and os.access(path, os.X_OK))


@pytest.mark.parametrize("arguments, frames", [(["1"], 96), (["1", "direct"], 0)])
def test_sweep(start, example, arguments, frames):
    daemon = start("101x8")
    example(daemon, "sweep.sh", *arguments)
    assert daemon.stats()["frames"] == frames
    assert daemon.draw().getbbox() == (95, 0, 101, 8)


@pytest.mark.parametrize("name", ["sweep.sh", "judder.sh"])
def test_an_animation_is_one_run_that_ctrl_c_stops(daemon, name):
    with daemon.connect() as watcher:
        def stat(key):
            return int(pairs(watcher.ask("stats"))[key])

        script = subprocess.Popen([EXAMPLES / name, "0"], env=daemon.environment, start_new_session=True)
        wait_until(lambda: stat("frames") > {"sweep.sh": 96, "judder.sh": 48}[name])
        os.killpg(script.pid, signal.SIGINT)
        script.wait(PATIENCE)
        frames = stat("frames")
        wait_until(lambda: stat("clients") == 1)
        # The other two are this one, and the script's search for the socket.
        assert stat("connections") == 3 and stat("frames") < frames + 48


def test_judder_is_paced(start, example):
    daemon = start("101x101")
    began = time.monotonic()
    example(daemon, "judder.sh", "1")
    assert time.monotonic() - began > 46 / 24
    assert daemon.stats()["frames"] == 48
    assert daemon.draw().crop((0, 0, 101, 61)).getbbox() == (94, 40, 101, 61)


def test_skipped_frames_lights_each_cell_in_turn(start, example, tmp_path):
    daemon = start("101x101")
    (tmp_path / "socat").unlink()
    (tmp_path / "socat").write_text(f'#!/bin/sh\n{shutil.which("tee")} "{tmp_path}/sent" | {shutil.which("socat")} "$@"\n')
    (tmp_path / "socat").chmod(0o755)
    example(daemon, "skipped-frames.sh", "2")
    assert daemon.stats()["frames"] == 120
    # What was sent is played again without its frames, so that each picture can be read.
    for number, frame in enumerate((tmp_path / "sent").read_text().split("present\n")[:-1]):
        cells = np.asarray(daemon.draw(frame.replace("frame\n", "")))[10:100:16, 5::10, 0].ravel()
        assert cells.tolist() == [255 if cell == number % 60 else 32 for cell in range(60)]
    assert number == 119


def test_latency_flashes_three_bars(start, tmp_path):
    """A stand-in for kmsdraw notes the commands, as a flash is too short to be sure of catching."""
    daemon = start("101x101")
    (tmp_path / "kmsdraw").write_text(f'#!/bin/sh\nshift 3; printf "%s\\n" "$@" > "{tmp_path}/sent"\n')
    (tmp_path / "kmsdraw").chmod(0o755)
    subprocess.run([EXAMPLES / "latency.sh", "1"], env={**daemon.environment, "PATH": f"{tmp_path}:{os.environ['PATH']}"},
                   check=True, timeout=PATIENCE)
    flash = (tmp_path / "sent").read_text().split("frame\n")[2].split("present")[0]
    assert np.flatnonzero(np.asarray(daemon.draw(flash))[:, 0, 0] == 255).tolist() == [*range(11), *range(45, 56), *range(90, 101)]


def test_latency_prints_the_time_of_each_flash(daemon):
    with daemon.connect() as watcher:
        assert watcher.ask("subscribe frame", "sync") == "ok"
        began = time.monotonic()
        times = subprocess.check_output([EXAMPLES / "latency.sh", "2"], env=daemon.environment, text=True, timeout=PATIENCE).split()
        flips = [watcher.line().split()[-1] for _ in range(4)]
    assert times == flips[::2] and began < float(times[0]) < float(times[1]) - 0.9 < time.monotonic()
    assert daemon.draw().getbbox() is None


def test_uniformity_names_each_grey_and_ends_in_black(daemon):
    daemon.run("clear red")
    printed = subprocess.check_output([EXAMPLES / "uniformity.sh", "0"], env=daemon.environment, text=True, timeout=PATIENCE)
    assert printed.split() == "0% 1% 2% 3% 5% 10% 20% 30% 50% 75% 100%".split()
    assert daemon.draw().getbbox() is None


def test_load_graph_grows_from_the_right(start, example):
    daemon = start("1001x200")
    if refusal := daemon.run("text 0 0 x"):
        pytest.skip(refusal[0])
    example(daemon, "load-graph.sh", "2")
    columns = np.flatnonzero((np.asarray(daemon.draw()) == (0, 255, 0)).all(axis=2).any(axis=0))
    assert daemon.stats()["frames"] == 2
    assert 988 <= columns.min() <= 991 and columns.max() >= 999


def test_the_status_screen_has_its_logo_and_code(start, example):
    daemon = start("320x240")
    if not shutil.which("qrencode") or daemon.run("font DejaVu Sans", "image 0 0 9 9", "UDYgMSAxIDI1NQr/gAA=", "end"):
        pytest.skip("needs qrencode, fontconfig and pixman")
    example(daemon, "status.sh", "1", PATH=os.environ["PATH"])
    screen = daemon.draw()
    assert screen.getpixel((14, 12)) == (47, 143, 224)
    assert {color for _, color in screen.crop((220, 52, 308, 140)).getcolors()} == {(0, 0, 0), (255, 255, 255)}


def test_span_is_seamless(start, example):
    left, right, whole = start("90x70"), start("61x70"), start("151x70")
    example(left, "span.sh", right.path)
    expected = whole.draw("pattern grid", "line 0 0 150 69 red", "line 0 69 150 0 lime")
    assert (np.hstack([left.draw(), right.draw()]) == np.asarray(expected)).all()


def test_examples_fall_back_to_the_users_socket(daemon, example):
    (daemon.folder / "kmsdraw.sock").symlink_to(daemon.path)
    example(daemon, "span.sh", daemon.path, KMSDRAW_SOCKET=str(daemon.folder / "gone"),
            XDG_RUNTIME_DIR=str(daemon.folder))
    assert daemon.run("get 0 10") == ["ok #ffffff"]


def test_examples_report_failures(daemon, example):
    assert "not a count" in example(daemon, "sweep.sh", "often", status=2)
    assert "usage" in example(daemon, "span.sh", status=2)
    assert "gone" in example(daemon, "span.sh", daemon.folder / "gone", status=2)
