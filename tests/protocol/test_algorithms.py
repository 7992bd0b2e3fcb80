"""The line algorithms as users meet them: algorithm, trace, kmsdraw bench, and kmsdraw lab without input."""
import contextlib
import os
import pty
import signal
import subprocess

import numpy as np
import pytest
from support.daemon import KMSDRAW, PATIENCE, wait_until
from support.reference import ALGORITHMS, lit, rule


def traced(daemon, algorithm, line):
    (reply,) = daemon.run(f"algorithm {algorithm}", "trace %d %d %d %d" % line)
    return [tuple(map(int, pixel.split(","))) for pixel in reply.split()[1:]]


def test_trace_lists_what_each_algorithm_draws(daemon):
    for algorithm in ALGORITHMS:
        for line in (2, 3, 60, 32), (40, 45, 30, -5), (7, 7, 7, 7):
            picture = daemon.draw("clear", f"algorithm {algorithm}", "line %d %d %d %d" % line)
            pixels = traced(daemon, algorithm, line)
            assert lit(picture) == {(x, y) for x, y in pixels if y >= 0}, algorithm
            if algorithm not in ("simple", "improved", "dda"):
                assert pixels == rule(*line)[::2 if algorithm == "sparse" else 1], algorithm


def test_dda_drifts_as_single_precision_sums_do(daemon):
    rises = np.cumsum([0.5] + [0.7] * 60000, dtype=np.float32).astype(int)
    assert traced(daemon, "dda", (0, 0, 60000, 42000)) == list(enumerate(rises))
    assert rises[-1] != 42000


def test_paired_does_not_hold_a_lone_line_back(daemon):
    with daemon.connect() as connection:
        connection.send("algorithm paired", "line 0 0 9 9 red")
        wait_until(lambda: daemon.run("get 9 9") == ["ok #ff0000"], "the line")


def test_paired_lets_the_later_line_win(daemon):
    assert daemon.run("algorithm paired", "line 0 1 60 1 red", "line 50 0 50 40 blue", "get 50 1") == ["ok #0000ff"]


def test_bench_prints_a_table_and_draws_its_chart(start):
    daemon = start("200x140")
    result = daemon.client("bench", text=True)
    assert result.returncode == 0 and "round" not in result.stderr
    heading, *rows = map(str.split, result.stdout.splitlines())
    assert heading == ["algorithm", "pixels", "ms", "Mpixels/s", "ratio"]
    assert [row[0] for row in rows] == ALGORITHMS
    pixels, milliseconds, rates, ratios = np.array([row[1:] for row in rows], float).T
    # Five stars of 360 rays, each from 65 to 101 pixels long.
    assert 1800 * 65 < pixels[3] < 1800 * 101 and pixels[0] < pixels[3] and pixels[7] < 0.52 * pixels[3]
    assert rates == pytest.approx(pixels / milliseconds / 1000, rel=0.05, abs=0.06)
    assert ratios == pytest.approx(pixels / milliseconds / (pixels[3] / milliseconds[3]), rel=0.05, abs=0.006)

    chart = np.asarray(daemon.draw())[23:133:10, :, None]
    bars = (chart == [(70, 130, 180), (255, 165, 0)]).all(axis=3).sum(axis=(1, 2))
    assert bars == pytest.approx(1 + 100 * rates / rates.max(), abs=1.5)


def test_bench_shows_progress_on_a_terminal_and_needs_no_font(start, tmp_path):
    font = tmp_path / "empty.ttf"
    font.touch()
    daemon = start("16x16", "--font", font)
    reader, terminal = pty.openpty()
    with subprocess.Popen([KMSDRAW, "-s", daemon.path, "bench"], stdout=terminal, stderr=terminal) as bench:
        os.close(terminal)
        shown = b""
        with open(reader, "rb", buffering=0) as screen, contextlib.suppress(OSError):
            while chunk := screen.read(4096):
                shown += chunk
    assert bench.returncode == 0 and b"round 2, stable for" in shown and b"\npaired" in shown


@pytest.mark.parametrize("arguments", [["-e", "lab"], ["bench", "clear"], ["-o", "chart.png", "bench"]])
def test_the_tools_take_no_commands(daemon, arguments):
    result = daemon.client(*arguments, text=True)
    assert result.returncode == 2 and "takes only -s" in result.stderr


def open_lab(daemon):
    lab = subprocess.Popen([KMSDRAW, "-s", daemon.path, "lab"], stderr=subprocess.PIPE, text=True)
    wait_until(lambda: daemon.stats()["frames"] > 0, "the lab's first frame")
    return lab


def test_an_interrupted_lab_clears_the_screen(start):
    daemon = start("320x240")
    with open_lab(daemon) as lab:
        was_drawn = lit(daemon.draw())
        lab.send_signal(signal.SIGINT)
        assert lab.wait(PATIENCE) == 0
    assert was_drawn and not lit(daemon.draw())


def test_the_lab_ends_with_its_daemon(daemon):
    with open_lab(daemon) as lab:
        daemon.process.terminate()
        assert lab.wait(PATIENCE) == 2
        assert "the daemon closed the connection" in lab.stderr.read()
    daemon.process.wait(PATIENCE)
