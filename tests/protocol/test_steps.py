"""`steps`, against values worked out in closed form from the true line."""
import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest
from support.reference import ALGORITHMS, rule

HALF = Fraction(1, 2)
# Every octant, axis and diagonal, with and without ties, and a line of no length.
OFFSETS = [(0, 0)] + [(sx * a, sy * b) for major, minor in [(11, 4), (8, 2), (12, 9), (6, 6), (5, 0), (1, 0), (700, 333)]
                      for a, b in [(major, minor), (minor, major)] for sx in (1, -1) for sy in (1, -1)]
LINES = [(2, 1, 2 + dx, 1 + dy) for dx, dy in OFFSETS] + [(-999990, 999000, -999000, 999431)]


def words(line):
    return " ".join(map(str, line))


def steps(connection, line):
    connection.send(f"steps {words(line)}")
    return [row.split() for row in iter(connection.line, "ok") if row or pytest.fail("the list has no end")]


def numbers(rows):
    return [tuple(int(word, 16) if word.startswith("0x") else Fraction(word) for word in row) for row in rows]


@pytest.fixture
def under(daemon):
    """Gives the rows of a line under an algorithm."""
    with daemon.connect() as connection:
        def ask(algorithm, line):
            connection.send(f"algorithm {algorithm}")
            return numbers(steps(connection, line))
        yield ask


def on_axes(line):
    """The index of the longer axis, and of the other."""
    return (1, 0) if abs(line[3] - line[1]) > abs(line[2] - line[0]) else (0, 1)


def past_midpoint(line, pixel, ahead=1, midpoint=HALF):
    """How far the true line passes beyond a midpoint, in its own direction across, times twice its length."""
    along, across = on_axes(line)
    run, rise = line[2 + along] - line[along], line[2 + across] - line[across]
    if run == 0:
        return 0
    true = line[across] + Fraction(rise) * (pixel[along] + (ahead if run > 0 else -ahead) - line[along]) / run
    return 2 * abs(run) * ((true - pixel[across]) * (1 if rise >= 0 else -1) - midpoint)


def halves(high, low):
    return (high + 2**31) * 2**32 + low + 2**31


def test_the_worked_line(daemon):
    assert daemon.run("steps 2 1 13 5") == ["2 1 -3", "3 1 5", "4 2 -9", "5 2 -1", "6 2 7", "7 3 -7", "8 3 1", "9 4 -13",
                                            "10 4 -5", "11 4 3", "12 5 -11", "13 5 -3", "ok"]
    assert daemon.draw().getbbox() is None


@pytest.mark.parametrize("algorithm", ["fast", "bresenham", "midpoint", "pointer"])
def test_decision_values(under, algorithm):
    for line in LINES:
        assert under(algorithm, line) == [(*pixel, past_midpoint(line, pixel)) for pixel in rule(*line)], line


def test_fast_is_exact_on_the_longest_line(under):
    n, m = 65535, 65533
    expected = [(x, y, 2 * (x + 1) * m - (2 * y + 1) * n) for x, y in rule(0, 0, n, m)]
    assert under("fast", (0, 0, n, m)) == expected


def test_fast_keeps_fractions(under):
    dice = random.Random(1)
    for _ in range(200):
        line = [Fraction(dice.randint(-2560, 2560), 256) for _ in range(4)]
        rows = under("fast", [float(value) for value in line])
        across = on_axes(line)[1]
        # The daemon rounds its start down to 1/128.
        assert [row[2] for row in rows] == [Fraction(math.floor(128 * past_midpoint(line, row)), 128) for row in rows]
        assert all((row[2] >= 0) == (after[across] != row[across]) for row, after in itertools.pairwise(rows))


def test_sparse_has_a_value_for_each_midpoint(under):
    for line in LINES:
        assert under("sparse", line) == [(*pixel, past_midpoint(line, pixel, 2), past_midpoint(line, pixel, 2, 3 * HALF))
                                         for pixel in rule(*line)[::2]], line


def test_twostep_gives_the_value_of_the_end_that_drew_and_its_turn(under):
    for line in LINES:
        front, back = rule(*line), line[2:] + line[:2]
        pixels, expected = list(front), {}
        while pixels:
            from_start = len(expected) % 4 == 0 and len(pixels) > 1
            pair, pixels = (pixels[:2], pixels[2:]) if from_start else (pixels[:-3:-1], pixels[:-2])
            value = past_midpoint(line, pair[0], 2) if from_start else past_midpoint(back, pair[0], 2) - 1
            for pixel in pair:
                expected[pixel] = (value, len(expected) + 1)
        assert under("twostep", line) == [(*pixel, *expected[pixel]) for pixel in front], line


def test_packed_and_paired_give_their_words(under):
    for line in LINES:
        values = [(pixel, past_midpoint(line, pixel)) for pixel in rule(*line)]
        assert under("packed", line) == [(*pixel, halves(pixel[on_axes(line)[1]], value), value) for pixel, value in values]
        assert under("paired", line) == [(x, y, halves(x, 0), halves(y, 0), halves(value, 0)) for (x, y), value in values]


@pytest.mark.parametrize("algorithm", ["simple", "improved"])
def test_the_equation_is_solved_in_single_precision(under, algorithm):
    for line in LINES:
        along, across = (0, 1) if algorithm == "simple" else on_axes(line)
        run, rise = np.float32([line[2 + along] - line[along], line[2 + across] - line[across]])
        m = rise / run if run else np.float32(0)
        b = np.float32(line[across]) - m * np.float32(line[along])
        rows = under(algorithm, line)
        assert len(rows) == abs(run) + 1
        assert [np.float32(float(row[2])) for row in rows] == [m * np.float32(int(row[along])) + b for row in rows], line


def test_dda_gives_its_running_coordinate_and_its_sum(under):
    for line in LINES:
        along, across = on_axes(line)
        run, rise = abs(line[2 + along] - line[along]), line[2 + across] - line[across]
        sums = np.cumsum([0.5] + [np.float32(abs(rise)) / np.float32(run or 1)] * run, dtype=np.float32)
        rows = under("dda", line)
        assert [np.float32(float(row[3])) for row in rows] == list(sums), line
        running = line[across] + np.sign(rise) * (sums.astype(float) - 0.5)
        assert [float(row[2]) for row in rows] == pytest.approx(running, rel=1e-8, abs=1e-8), line


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_pixels_are_traces(daemon, algorithm):
    lines = [*LINES, (0.3, 0.7, 20.2, -7.6), (4.5, 4.5, 4.5, 4.5), (4.4, 4.6, 4.45, 4.3), ("0%", "100%", "100%", "0%")]
    with daemon.connect() as connection:
        connection.send(f"algorithm {algorithm}", "origin -3 9", "clip 0 0 4 4")
        for line in lines:
            assert ["ok", *(f"{x},{y}" for x, y, *_ in steps(connection, line))] == connection.ask(f"trace {words(line)}").split()


def test_a_bad_line_gets_one_error_and_no_rows(daemon):
    too_long, too_few, too_many = daemon.run("steps 0 0 65536 0", "steps 0 0 9", "steps 0 0 9 9 red")
    assert too_long.startswith("error 1:") and "65536 for steps" in too_long
    assert too_few.startswith("error 2:") and too_many.startswith("error 3:")
