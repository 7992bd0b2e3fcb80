"""The patterns' levels and edges, against published values written out here."""
import numpy as np
import pytest
from support.codes import drawn_codes
from support.reference import lit, rule

NAMES = """smpte smpte-sd ebu pluge ramp window grid overscan checker stripes star card
           bt2111 gamma zoneplate dp-ramp dp-squares""".split()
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


def test_ten_bit_pluge_has_its_own_codes_and_smpte_keeps_two_percent(start):
    daemon = start("192x1080")
    pluge = drawn_codes(daemon, "xrgb2101010", "pattern pluge limited")
    assert pluge[[0, 400, 700, 350, 730, 540], [0, 140, 140, 40, 40, 96], 1].tolist() == [64, 80, 48, 80, 48, 940]
    assert drawn_codes(daemon, "xrgb2101010", "pattern smpte limited")[900, [116, 130], 1].tolist() == [46, 82]


def row_of(widths, tones):
    """A tone is a grey's code, or one for each channel."""
    return np.repeat([np.broadcast_to(tone, 3) for tone in tones], widths, axis=0)


def bt2111(main, limited, bt709):
    black, white, grey, near_black = (64, 940, 414, (48, 80, 99)) if limited else (0, 1023, 409, (0, 19, 41))
    stair = ([4, 64, 152, 239, 327, 414, 502, 590, 677, 765, 852, 940, 1019] if limited else
             [0, 0, 102, 205, 307, 409, 512, 614, 716, 818, 921, 1023, 1023])
    ramp = (row_of([240, 559, *[1] * 1014, 107], [64, *range(4, 1020)]) if limited else
            row_of([240, 618, *[1] * 1022, 40], [0, *range(1024)]))

    def bars(level):
        return row_of([240, 206, 206, 206, 204, 206, 206, 206, 240], [grey, *np.where(SEVEN, level, black), grey])

    return np.repeat([
        bars(white), bars(main), row_of([240, 206, *[103] * 4, 102, 102, *[103] * 6, 240], [main, *stair, main]), ramp,
        row_of([80, 80, 80, 136, 70, 68, 70, 68, 70, 238, 438, 282, 80, 80, 80],
               [*bt709[:3], black, near_black[0], black, near_black[1], black, near_black[2], black, main, black, *bt709[3:]]),
    ], [90, 540, 90, 90, 270], axis=0)


HLG_BARS = 721, True, [(713, 719, 316), (538, 709, 718), (512, 706, 296), (651, 286, 705), (639, 269, 164), (227, 147, 702)]
HDR_BARS = {
    "hlg": HLG_BARS, "hlg limited": HLG_BARS,
    "pq limited": (573, True, [(569, 572, 381), (485, 566, 571), (474, 565, 368), (537, 362, 564), (531, 351, 257), (318, 236, 563)]),
    "pq": (594, False, [(589, 593, 370), (491, 586, 592), (479, 585, 355), (552, 348, 584), (545, 335, 225), (296, 201, 582)])}


@pytest.mark.parametrize("arguments", HDR_BARS)
def test_bt2111(start, arguments):
    daemon = start("1920x1080")
    expected = bt2111(*HDR_BARS[arguments])
    assert (drawn_codes(daemon, "xrgb2101010", f"pattern bt2111 {arguments}") == expected).all()
    shallow = np.rint(expected * 255 / 1023) if arguments == "pq" else (expected + 2) // 4
    assert (np.asarray(daemon.draw("format xrgb8888", f"pattern bt2111 {arguments}")) == shallow).all()


def test_bt2111_doubles_each_pixel_at_twice_the_width(start):
    expected = bt2111(*HDR_BARS["pq limited"])[::90].repeat(2, axis=1)
    assert (drawn_codes(start("3840x12"), "xrgb2101010", "pattern bt2111 pq limited") == expected).all()


@pytest.mark.parametrize("pixel_format, levels, black, white, patches", [
    ("xrgb8888", "", 0, 255, [174, 180, 186, 191, 195]),
    ("xrgb2101010", "limited", 64, 940, [round(64 + 876 * 0.5 ** (1 / gamma)) for gamma in (1.8, 2, 2.2, 2.4, 2.6)])])
def test_gamma(start, pixel_format, levels, black, white, patches):
    picture = drawn_codes(start("330x160"), pixel_format, f"pattern gamma {levels}")
    expected = np.tile([[white], [black]], (70, 330))
    for index, patch in enumerate(patches):
        expected[20:120, 30 + 60 * index:60 + 60 * index] = patch
    assert (picture[:140] == expected[..., None]).all()
    marks = [column.tobytes() for column in np.split(picture[140:], 11, axis=1)]
    assert len(set(marks[::2])) == 1 and len(set(marks)) == 6


@pytest.mark.parametrize("width, height, pixel_format, levels, black, white", [
    (640, 360, "xrgb8888", "", 0, 255), (101, 333, "xrgb2101010", "limited", 64, 940)])
def test_zoneplate(start, width, height, pixel_format, levels, black, white):
    y, x = np.indices((height, width))
    share = 0.5 + 0.5 * np.cos(np.pi * ((x - width // 2) ** 2 + (y - height // 2) ** 2) / max(width, height))
    expected = np.floor(black + (white - black) * share + 0.5 + 1e-7)
    assert (drawn_codes(start(f"{width}x{height}"), pixel_format, f"pattern zoneplate {levels}") == expected[..., None]).all()


def test_dp_ramp(start):
    y, x = np.indices((300, 600))
    channels = np.array([(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)])[y // 64 % 4]
    assert (pixels(start("600x300"), "pattern dp-ramp") == channels * (x % 256)[..., None]).all()


@pytest.mark.parametrize("pixel_format, levels, off, on", [("xrgb8888", "", 0, 255), ("xrgb8888", "limited", 16, 235),
                                                           ("xrgb2101010", "limited", 64, 940)])
def test_dp_squares(start, pixel_format, levels, off, on):
    y, x = np.indices((200, 600))
    squares = np.array([[*SEVEN, (0, 0, 0)], [BLUE, RED, MAGENTA, GREEN, CYAN, YELLOW, WHITE, (0, 0, 0)]])
    expected = np.where(squares[y // 64 % 2, x // 64 % 8], on, off)
    assert (drawn_codes(start("600x200"), pixel_format, f"pattern dp-squares {levels}") == expected).all()


def test_ramp_takes_a_number_of_steps(daemon):
    picture = pixels(daemon, "pattern ramp 4")
    steps = np.repeat([0, 85, 170, 255], 16)[:, None]
    for band, channels in zip(np.split(picture, 4), [(1, 1, 1), (1, 0, 0), (0, 1, 0), (0, 0, 1)]):
        assert (band == steps * channels).all()


@pytest.mark.parametrize("arguments, color, black", [("#ff8000 25", (255, 128, 0), 0),
                                                     ("red 25% limited", (235, 16, 16), 16),
                                                     ("red 25 #123456", (255, 0, 0), (0x12, 0x34, 0x56)),
                                                     ("rgb10:940/64/48 25 white limited", (235, 16, 12), 235)])
def test_window_is_a_centred_share_of_the_area(daemon, arguments, color, black):
    expected = np.full((48, 64, 3), black)
    expected[12:36, 16:48] = color
    assert (pixels(daemon, "clear blue", f"pattern window {arguments}") == expected).all()


def test_window_is_a_tenth_by_default(start):
    assert len(lit(start("400x300").draw("pattern window white"))) == pytest.approx(12000, rel=0.01)


@pytest.mark.parametrize("percent, box", [("2.5", (168, 126, 231, 173)), ("0.25%", (190, 142, 210, 157)),
                                          ("1e-9", (199, 149, 200, 150))])
def test_window_takes_a_fraction_of_a_percent(start, percent, box):
    assert start("400x300").draw(f"pattern window white {percent}").getbbox() == box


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
    ("xyzzy", "unknown pattern 'xyzzy'; 'patterns' lists"),
    ("window xyzzy", "not a colour; you can also write"),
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
    ("window red 101", "up to 100"),
    ("window red 0", "above 0"),
    ("window red %", "PERCENT is a number"),
    ("window red gray", "usage: pattern window COLOR [PERCENT [SURROUND]] [limited]"),
    ("window red 5 gary", "'gary' is not a colour"),
    ("window red 5 #80808080 limited", "alpha"),
    ("window red limited limited", "does not belong"),
    ("window red 5 gray gray", "does not belong"),
    ("bt2111 limited", "pq or hlg"),
])
def test_a_bad_pattern_is_explained_and_draws_nothing(daemon, arguments, words):
    before, error, after = daemon.run("clear blue", "crc", f"pattern {arguments}", "crc")
    assert error.startswith("error 3: ") and words in error
    assert before == after
