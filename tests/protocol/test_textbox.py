"""Text in a box. Lines are broken here by textwrap or by Pillow's widths, and drawn with plain `text`."""
import random
import select
import textwrap

import pytest
from PIL import Image, ImageDraw, ImageFont

from support.daemon import pairs
from support.fonts import CHINESE, SANS, near, needs_fonts
from support.reference import lit

pytestmark = needs_fonts
BREAK = "\u2028"
PROSE = "The quick brown fox jumps over the lazy dog, and a pump delivers 120.5 l/min at AVATAR office pressure."


@pytest.fixture
def screen(start_with_fonts):
    return start_with_fonts("400x300")


def assert_lines(screen, text, lines, columns=10, rows=9, align="left top"):
    """The starting font's cells are 8 by 16. The box has a few spare pixels each way."""
    width, height = 8 * columns + 3, 16 * rows + 5
    box = f"20 30 {19 + width} {29 + height}"
    across, down = ({"left": 0, "top": 0, "center": 1, "middle": 1}.get(word, 2) for word in align.split())
    top = 30 + (height - 16 * len(lines)) * down // 2
    wanted = screen.draw("clear red", f"fill rect {box} navy", f"clip {box}", *(
        f"text {20 + (width - 8 * len(line)) * across // 2 + 8 * (len(line) - len(line.lstrip()))} {top + 16 * row} {line}"
        for row, line in enumerate(lines) if 14 < top + 16 * row < 30 + height))
    found = screen.draw("clear red", "background navy", f"align {align}", f"textbox {box} {text}")
    assert found.tobytes() == wanted.tobytes(), (text, lines)


@pytest.mark.parametrize("align", ["left top", "center middle", "right bottom", "left baseline"])
@pytest.mark.parametrize("columns, rows", [(9, 3), (14, 12), (40, 1)])
def test_words_wrap_as_textwrap_wraps_them(screen, align, columns, rows):
    assert_lines(screen, PROSE, textwrap.wrap(PROSE, columns), columns, rows, align)


@pytest.mark.parametrize("text, lines", [
    ("", []), ("   7", ["   7"]), ("a  b, # c", ["a  b, # c"]), ("0123456789 x", ["0123456789", "x"]),
    (f"a{BREAK}{BREAK} b{BREAK}", ["a", "", " b"]), (f"{BREAK}a", ["", "a"]), (f"0123456789   {BREAK}x", ["0123456789", "x"]),
    ("a\tb\tc", ["a       b", "c"]), ("\tab", ["        ab"]), ("\tabc", ["", "abc"]), ("01234567\tx", ["01234567", "x"]),
    ("to 0123456789abcdefghijk l", ["to", "0123456789", "abcdefghij", "k l"]), ("e\u0301" * 11, ["é" * 10, "é"]),
    ("012345\u200b6789ab", ["012345", "6789ab"]),
    ("\x1b[1;32m01234\x1b[0m \x1b]8;;http://a b\x07" + "\x1b[0m" * 40 + f"6789 x\x1b]{BREAK}y", ["01234 6789", "x", "y"])])
def test_spaces_tabs_and_breaks(screen, text, lines):
    assert_lines(screen, text, lines)


def test_a_shorter_value_erases_a_longer_one(screen):
    screen.draw("background navy", "align right", "textbox 20 30 102 50 1000")
    replaced = screen.draw("background navy", "align right", "textbox 20 30 102 50 7")
    assert replaced.tobytes() == screen.draw("clear", "fill rect 20 30 102 50 navy", "text 95 30 7").tobytes()
    assert_lines(screen, "7  ", ["7  "], align="right top")


def test_a_box_narrower_than_a_letter_takes_one_a_line(screen):
    assert_lines(screen, "abc d", list("abcd"), columns=0)


def test_a_long_log_keeps_its_end(screen):
    chance = random.Random(1)
    log = [" ".join("x" * chance.randint(1, 9) + str(number) for _ in range(chance.randint(1, 9))) for number in range(9000)]
    assert_lines(screen, BREAK.join(log), [line for entry in log for line in textwrap.wrap(entry, 30)], 30, 9, "left bottom")


def test_a_line_longer_than_is_shaped_at_once(screen):
    text = "ab cde " * 900 + "end"
    first, second = textwrap.wrap(text, 5000)
    wanted = screen.draw("align right", f"text 399 0 {first}", f"text 399 16 {second}")
    assert screen.draw("clear", "align right", f"textbox -39600 0 399 99 {text}").tobytes() == wanted.tobytes()


@pytest.mark.parametrize("pen, file, text, lines", [
    ("font DejaVu Sans", SANS, "illi till WAVE AVA mow", ["illi till", "WAVE", "AVA", "mow"]),
    ("font DejaVu Sans", SANS, "אב גד הוז חט", ["אב גד", "הוז חט"]),
    ("", CHINESE, "温度压力流量水。好", ["温度压", "力流量", "水。好"]), ("", CHINESE, "温度压。力「流量」", ["温度", "压。力", "「流", "量」"])])
def test_lines_look_as_pillow_sets_them(screen, pen, file, text, lines):
    # DejaVu's ascent and descent add up to 1.164 em.
    font = ImageFont.truetype(str(file), 50)
    wanted = Image.new("L", (400, 300))
    for row, line in enumerate(lines):
        assert font.getlength(line) <= 180
        ImageDraw.Draw(wanted).text((10, 47 + 59 * row), line, 255, font, anchor="ls")
    assert near(screen.draw(pen, "textsize 59", "antialias on", f"textbox 10 0 189 299 {text}"), wanted)


@pytest.mark.parametrize("pen", ["font DejaVu Sans", "font Terminus"])
def test_a_line_may_be_exactly_as_wide_as_its_box(screen, pen):
    width = int(screen.run(pen, "measure To AVATAR office")[0].split()[1])
    for last, lines in (width - 1, ["To AVATAR office", "x"]), (width - 2, ["To AVATAR", "office x"]):
        wanted = screen.draw("clear", pen, f"clip 0 0 {last} 99", f"text 0 0 {lines[0]}", f"text 0 16 {lines[1]}")
        assert screen.draw("clear", pen, f"textbox 0 0 {last} 99 To AVATAR office x").tobytes() == wanted.tobytes()


def test_it_keeps_to_its_box_and_the_clip_and_leaves_the_pen_alone(screen):
    box = ["textsize 50", "align center middle", f"textbox 90 80 10 20 {'█' * 40}"]
    whole = lit(screen.draw(*box))
    assert whole and all(10 <= x <= 90 and 20 <= y <= 80 for x, y in whole)
    assert lit(screen.draw("clear", "clip 0 45 40 299", *box)) == {(x, y) for x, y in whole if x <= 40 and y >= 45}
    assert lit(screen.draw("clear", "frame", "origin 5 6", *box, "point 0 0", "present")) == {(x + 5, y + 6) for x, y in whole | {(0, 0)}}


def test_too_many_tabs_on_show_are_refused(screen):
    error, = screen.run("background red", "textsize 1", "textbox 0 0 1e6 9 " + "a\t" * 100_001)
    assert "limit of 100000" in error and not lit(screen.draw())
    assert lit(screen.draw("background red", "textsize 1", "textbox 0 0 1e6 9 " + "a\t" * 100_000))


def test_a_text_size_can_be_a_share_of_the_shorter_side(screen):
    assert [reply.split()[2] for reply in screen.run("textsize 10%", "measure x", "textsize .01%", "measure x")] == ["30", "1"]


@pytest.mark.parametrize("box, text", [("0 0 9 99", "x" * 1_000_000), ("-1e6 0 1e6 99", "אב " * 200_000), ("0 0 99 99", "\t" * 1_000_000)],
                         ids=["narrow", "wide", "tabs"])
def test_others_are_served_while_a_huge_text_is_wrapped(screen, box, text):
    with screen.connect() as slow, screen.connect() as other:
        assert slow.ask("font DejaVu Sans", "align left bottom", "onclose cancel", "sync") == "ok"
        slow.send(f"textbox {box} {text}", "sync")
        # By now the daemon has had turns enough to read the rest of the line.
        for _ in range(12):
            assert "commands" in pairs(other.ask("point 0 0", "stats"))
        assert not select.select([slow.socket], [], [], 0)[0]
