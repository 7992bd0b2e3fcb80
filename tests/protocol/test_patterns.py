"""The patterns' levels and edges, against published values written out here."""
import numpy as np
import pytest
from support.reference import lit, rule

NAMES = "smpte smpte-sd ebu pluge ramp window grid overscan checker stripes star card".split()
PERCENTS = (-4, -2, 0, 2, 4, 15, 40, 75, 100)
LEVELS = {"limited": dict(zip(PERCENTS, (7, 12, 16, 20, 25, 49, 104, 180, 235))),
          "": dict(zip(PERCENTS, (0, 0, 0, 5, 10, 38, 102, 191, 255)))}
WHITE, YELLOW, CYAN, GREEN, MAGENTA, RED, BLUE = SEVEN = [
    (75, 75, 75), (75, 75, 0), (0, 75, 75), (0, 75, 0), (75, 0, 75), (75, 0, 0), (0, 0, 75)]
both_ranges = pytest.mark.parametrize("levels", LEVELS)


def pixels(daemon, *commands):
    return np.asarray(daemon.draw(*commands))


def expect_bars(rows, levels, widths, tones):
    """A tone is a grey's percent, one for each channel, or None for a bar that is checked apart."""
    assert sum(widths) == rows.shape[1] and len(widths) == len(tones)
    for bar, tone in zip(np.split(rows, np.cumsum(widths)[:-1], axis=1), tones):
        if tone is not None:
            assert (bar == [LEVELS[levels][percent] for percent in np.atleast_1d(tone)]).all(), tone


@both_ranges
def test_smpte(start, levels):
    picture = pixels(start("1920x1080"), f"pattern smpte {levels}")
    expect_bars(picture[:630], levels, [240, 205, 206, 206, 206, 206, 206, 205, 240], [40, *SEVEN, 40])
    expect_bars(picture[630:720], levels, [240, 1440, 240], [(0, 100, 100), 75, (0, 0, 100)])
    expect_bars(picture[720:810], levels, [240, 205, 1235, 240], [(100, 100, 0), 0, None, (100, 0, 0)])
    expect_bars(picture[810:], levels, [240, 309, 411, 171, 69, 68, 69, 68, 69, 206, 240],
                [15, 0, 100, 0, -2, 0, 2, 0, 4, 0, 15])
    ramp = picture[720:810, 445:1680]
    black, white = LEVELS[levels][0], LEVELS[levels][100]
    assert (ramp[0, 0, 0], ramp[0, -1, 0]) == (black, white)
    assert np.abs(ramp - np.linspace(black, white, 1235)[:, None]).max() <= 1


@both_ranges
def test_smpte_sd(start, levels):
    def widths(*in_bars):
        return np.diff(np.round(np.cumsum([0, *in_bars]) * 1920 / 7).astype(int))

    picture = pixels(start("1920x1080"), f"pattern smpte-sd {levels}")
    expect_bars(picture[:720], levels, widths(*[1] * 7), SEVEN)
    expect_bars(picture[720:810], levels, widths(*[1] * 7), [BLUE, 0, MAGENTA, 0, CYAN, 0, WHITE])
    expect_bars(picture[810:], levels, widths(*[5 / 4] * 4, *[1 / 3] * 3, 1), [None, 100, None, 0, -4, 0, 4, 0])
    minus_i, plus_q = {"": [(0, 33, 77), (51, 0, 107)], "limited": [(16, 44, 82), (60, 16, 108)]}[levels]
    assert (picture[810:, :343] == minus_i).all() and (picture[810:, 686:1029] == plus_q).all()


@both_ranges
def test_ebu(start, levels):
    expect_bars(pixels(start("1920x1080"), f"pattern ebu {levels}"), levels, [240] * 8, [100, *SEVEN[1:], 0])


@both_ranges
def test_pluge(start, levels):
    level = LEVELS[levels]
    expected = np.full((1080, 1920, 3), level[0], np.uint8)
    expected[468:612, 888:1032] = level[100]
    expected[324:468, 1320:1608] = level[2]
    expected[612:756, 1320:1608] = level[-2]
    for index, top in enumerate(range(345, 735, 20)):
        expected[top:top + 10, 312:600] = level[2 if index < 10 else -2]
    assert (pixels(start("1920x1080"), f"pattern pluge {levels}") == expected).all()


def test_ramp_takes_a_number_of_steps(daemon):
    picture = pixels(daemon, "pattern ramp 4")
    steps = np.repeat([0, 85, 170, 255], 16)[:, None]
    for band, channels in zip(np.split(picture, 4), [(1, 1, 1), (1, 0, 0), (0, 1, 0), (0, 0, 1)]):
        assert (band == steps * channels).all()


@pytest.mark.parametrize("arguments, color, black", [("#ff8000 25", (255, 128, 0), 0),
                                                     ("red 25% limited", (235, 16, 16), 16)])
def test_window_is_a_centred_share_of_the_area(daemon, arguments, color, black):
    expected = np.full((48, 64, 3), black)
    expected[12:36, 16:48] = color
    assert (pixels(daemon, "clear blue", f"pattern window {arguments}") == expected).all()


def test_window_is_a_tenth_by_default(start):
    assert len(lit(start("400x300").draw("pattern window white"))) == pytest.approx(12000, rel=0.01)


def test_checker_and_stripes(daemon):
    y, x = np.indices((48, 64))
    for arguments, dark in [("checker", x + y), ("checker 5", x // 5 + y // 5), ("stripes h", y),
                            ("STRIPES V 3", x // 3)]:
        assert (pixels(daemon, f"pattern {arguments}") == np.where(dark % 2, 0, 255)[..., None]).all()


def test_grid_has_a_border_a_centred_crosshatch_and_a_round_circle(daemon):
    drawn = lit(daemon.draw("pattern grid 10"))
    hatch = {(x, y) for x in range(64) for y in range(48) if x in (0, 63) or y in (0, 47) or x % 10 == 2 or y % 10 == 4}
    assert hatch <= drawn and len(drawn - hatch) > 70
    assert all(abs(np.hypot(x - 32, y - 24) - 22) < 0.75 for x, y in drawn - hatch)


def test_overscan_frames(start):
    picture = pixels(start("800x400"), "pattern overscan").any(axis=2)
    assert list(np.flatnonzero(picture[200])) == [0, 20, 40, 80, 719, 759, 779, 799]
    assert list(np.flatnonzero(picture[:, 100])) == [0, 10, 20, 40, 359, 379, 389, 399]


def test_star_is_the_rule_from_the_centre_and_follows_the_algorithm(start):
    daemon = start("41x21")
    ends = [(x, y) for x in (0, 20, 40) for y in (0, 10, 20)]
    rays = [rule(20, 10, *end) for end in ends]
    assert lit(daemon.draw("clear red", "pattern star 8")) == {p for ray in rays for p in ray}
    assert lit(daemon.draw("algorithm sparse", "pattern star 8")) == {p for ray in rays for p in ray[::2]}


def test_card_names_the_format_and_shows_which_way_is_up(start):
    daemons = [start("640x480", "--format", name) for name in ("xrgb8888", "xbgr8888")]
    if refusal := daemons[0].run("text 0 0 x"):
        pytest.skip(refusal[0])
    first, second = (pixels(daemon, "pattern card") for daemon in daemons)
    rows = np.flatnonzero((first != second).any(axis=(1, 2)))
    assert rows.size > 0 and 220 <= rows.min() and rows.max() < 260
    assert first[[5, 5, -5, -5], [5, -5, -5, 5]].tolist() == [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255] * 3]


def test_a_pattern_fills_the_clip_in_a_frame_and_leaves_the_pen_alone(daemon):
    picture = pixels(daemon, "clear blue", "color red", "clip 8 4 39 20", "frame", "pattern window lime 100",
                     "line 0 10 63 10", "present")
    expected = np.full((48, 64, 3), (0, 0, 255))
    expected[4:21, 8:40] = 0, 255, 0
    expected[10, 8:40] = 255, 0, 0
    assert (picture == expected).all()


def test_patterns_lists_them_all(daemon):
    assert [line.split()[0] for line in daemon.run("patterns")] == [*NAMES, "ok"]


@pytest.mark.parametrize("arguments, words", [
    ("", "'patterns' lists"),
    ("smtpe", "the nearest is 'smpte'"),
    ("ebu 3", "'3' does not belong there; usage: pattern ebu [limited]"),
    ("ramp limited 4", "usage: pattern ramp [STEPS] [limited]"),
    ("ramp 1", "from 2 to 1024"),
    ("checker 0", "from 1 to"),
    ("grid 2.5", "whole number"),
    ("star 1e99", "from 1 to 10000"),
    ("stripes 4", "h or v"),
    ("window", "unquoted #"),
    ("window rde", "red"),
    ("window #ff000080", "alpha"),
    ("window red 101", "from 1 to 100"),
    ("window red %", "whole number"),
])
def test_a_bad_pattern_is_explained_and_draws_nothing(daemon, arguments, words):
    before, error, after = daemon.run("clear blue", "crc", f"pattern {arguments}", "crc")
    assert error.startswith("error 3: ") and words in error
    assert before == after
