"""Alignment, fonts by name, other scripts and code pages. Pillow lays text out with its own libraries."""
import os
import shutil
import unicodedata

import pytest
from PIL import Image, ImageDraw, ImageFont

from support.daemon import wait_until
from support.fonts import BOLD, CHINESE, MONO, SANS, TERMINUS, near, needs_fonts
from support.reference import lit

SIZE = (800, 160)
pytestmark = needs_fonts


@pytest.fixture
def wide(start_with_fonts):
    return start_with_fonts("{}x{}".format(*SIZE))


def drawn(daemon, text, *pen):
    picture = daemon.draw("clear", "antialias on", "textsize 40", *pen, f"text 9 9 {text}")
    assert picture.getbbox()
    return picture.tobytes()


@pytest.mark.parametrize("pen, font, text", [
    ("", CHINESE, "温度"), ("", SANS, "שלום"), ("", MONO, "سلام"), ("", MONO, "q\u0301"),
    ("font DejaVu Sans", SANS, "AVAToffi"), ("font dejavusans:bold", BOLD, "WAVE"),
    ("font 'DejaVu Sans Bold'  # a comment", BOLD, "WAVE"), ("font DejaVu Sans", SANS, "مرحبا بك"),
    ("font DejaVu Sans", SANS, "a (אב 12) b"), ("font DejaVu Sans", SANS, "אב (cd) ג!"),
    ("font DejaVu Sans", SANS, "שָׁלוֹם")])
def test_text_looks_as_pillow_sets_it(wide, pen, font, text):
    # DejaVu's ascent and descent add up to 1.164 em.
    found = wide.draw(pen, "textsize 117", "antialias on", "align left baseline", f"text 20 109 {text}")
    wanted = Image.new("L", SIZE)
    ImageDraw.Draw(wanted).text((20, 110), text, 255, ImageFont.truetype(str(font), 100), anchor="ls")
    assert near(found, wanted)


def test_only_a_chosen_font_has_kerning(start_with_fonts):
    daemon = start_with_fonts("64x48", "--font", SANS)
    font = ImageFont.truetype(str(SANS), 100)
    apart = sum(round(font.getlength(letter)) for letter in "AVAVAV")
    widths = [int(reply.split()[1]) for reply in daemon.run(
        "textsize 117", "measure AVAVAV", "measure AVAVAV\u200e", "font DejaVu Sans", "measure AVAVAV",
        "reset", "textsize 117", "measure AVAVAV")]
    assert widths == [apart, apart, pytest.approx(font.getlength("AVAVAV"), abs=3), apart]
    assert widths[2] < apart - 20


@pytest.mark.parametrize("pen", ["", "font DejaVu Sans", "font Terminus"])
def test_what_should_not_show_does_not(wide, pen):
    clean = drawn(wide, "café 温 Жx", pen)
    for text in (unicodedata.normalize("NFD", "café 温 Жx"), "c\u200daf\u200eé \u2060温\ufe0f Ж\u00adx\u200b\U000e0041",
                 "\x1b[1;32mcafé\x1b[0m \x1b[K温\x1b(B\x1b[m\x0f \x1b]8;;http://a\x1b\\Жx\x1b]8;;\x07\x1b["):
        assert drawn(wide, text, pen) == clean
    assert drawn(wide, unicodedata.normalize("NFD", "한글"), pen) == drawn(wide, "한글", pen)


def test_a_font_that_leaves_a_character_blank_is_passed_over(wide, font_folder):
    for font in (SANS, BOLD):
        (font_folder / font.name).unlink()
    (font_folder / "serif.ttf").symlink_to(SANS.with_name("DejaVuSerif-BoldItalic.ttf"))
    assert not ImageFont.truetype(str(CHINESE), 20).getmask("\u2103").getbbox()
    assert lit(wide.draw("text 0 0 \u2103"))
    assert not lit(wide.draw("clear", "text 0 0 \u3000"))


def test_a_character_that_no_font_has_is_a_box(wide):
    assert drawn(wide, "\U0010fffd") == drawn(wide, "\x01")


@pytest.mark.parametrize("align, left, top", [
    ("left", 100, 50), ("center middle", 80, 42), ("centre", 80, 50), ("right bottom", 61, 35), ("left baseline", 100, 38)])
def test_align_and_background(wide, align, left, top):
    assert wide.run("measure HHHHH", "measure", "textsize 9", "measure \x1b[0m") == ["ok 40 16", "ok 0 16", "ok 0 9"]
    found = wide.draw("clear red", f"align {align}", "background navy", "text 100 50 88888", "text 100 50 HHHHH")
    wanted = wide.draw("clear red", f"fill rect {left} {top} {left + 39} {top + 15} navy", f"text {left} {top} HHHHH")
    assert found.tobytes() == wanted.tobytes()


def test_letters_stand_on_the_baseline(wide):
    for pen in ("textsize 9", "textsize 50", "font Terminus"):
        picture = wide.draw("clear", pen, "background red", "background off", "align left baseline", "text 0 70 H")
        assert picture.getbbox()[3] == 71


def test_a_long_line_is_measured_and_aligned(wide):
    assert wide.run("measure " + "Жx " * 200_000) == ["ok 4800000 16"]
    short = wide.draw("align right", "text 100% 0 " + "Жx " * 40)
    assert wide.draw("clear", "align right", "text 100% 0 " + "Жx " * 30_000).tobytes() == short.tobytes()
    assert "limit of 1000000" in wide.run("align right", "text 0 0 " + "x" * 200_000)[0]


@pytest.mark.parametrize("size, height", [(1, 12), (13, 12), (16, 16), (27, 28), (4096, 32)])
def test_a_bitmap_font_has_its_nearest_size(wide, size, height):
    font = ImageFont.truetype(str(TERMINUS), height, layout_engine=ImageFont.Layout.BASIC)
    pen = ["font Terminus", f"textsize {size}", "antialias on"]
    wanted = Image.new("RGB", SIZE)
    ImageDraw.Draw(wanted).text((3, 2), "Pump 7: Ж", "white", font)
    assert wide.draw(*pen, "text 3 2 Pump 7: Ж").tobytes() == wanted.tobytes()
    assert wide.run(*pen, "measure Pump") == [f"ok {int(font.getlength('Pump'))} {height}"]


def bitmap_font(rows):
    """A font whose one letter is an A, with these rows."""
    size = len(rows)
    return "\n".join([
        "STARTFONT 2.1", f"FONT -x-Dots-medium-r-normal--{size}-{size}0-72-72-c-60-ISO10646-1", f"SIZE {size} 72 72",
        f"FONTBOUNDINGBOX 6 {size} 0 -1", "STARTPROPERTIES 6", 'FAMILY_NAME "Dots"', f"PIXEL_SIZE {size}",
        f"FONT_ASCENT {size - 1}", "FONT_DESCENT 1", 'CHARSET_REGISTRY "ISO10646"', 'CHARSET_ENCODING "1"',
        "ENDPROPERTIES", "CHARS 1", "STARTCHAR A", "ENCODING 65", "SWIDTH 500 0", "DWIDTH 6 0", f"BBX 6 {size} 0 -1",
        "BITMAP", *(f"{row:02X}" for row in rows), "ENDCHAR", "ENDFONT\n"])


def test_four_lines_fit_a_small_panel_in_a_font_with_a_file_for_each_size(start_with_fonts, font_folder):
    rows = [0x20, 0x50, 0x88, 0x88, 0xf8, 0x88, 0x88, 0]
    (font_folder / "dots8.bdf").write_text(bitmap_font(rows))
    (font_folder / "dots12.bdf").write_text(bitmap_font([0xf8] * 12))
    daemon = start_with_fonts("128x32")
    found = daemon.draw("font Dots", "textsize 8", *(f"text 0 {y} {'A' * 21}" for y in range(0, 32, 8)))
    assert lit(found) == {(x, y) for x in range(126) for y in range(32) if rows[y % 8] << x % 6 & 0x80}
    assert daemon.run("font Dots", "textsize 11", "measure AA") == ["ok 12 12"]


@pytest.mark.parametrize("line, cause", [
    ("font DejaVu Snas", "nearest are 'DejaVu Sans'"), ("font termnus", "nearest are 'Terminus'"), ("font", "usage: font"),
    (f"font {SANS}", "is a path"), ("font " + "x" * 200, "limit"), ("align top", "left, center or right"),
    ("align right up", "baseline"), ("background rde", "red"), ("encoding klingon", "iconv -l"),
    ("encoding utf-16", "ASCII"), ("encoding iso-2022-jp", "ASCII"), ("encoding ascii//ignore", "no encoding")])
def test_an_error_names_its_cause_and_keeps_the_pen(wide, line, cause):
    error, size = wide.run(line, "measure HHHHH")
    assert error.startswith("error 1: ") and cause in error
    assert size == "ok 40 16"


def test_a_font_installed_later_is_found(wide, font_folder):
    assert "no installed font" in wide.run("font DejaVu Serif")[0]
    shutil.copy(SANS.with_name("DejaVuSerif.ttf"), font_folder)
    assert wide.run("font DejaVu Serif") == []


def test_only_the_client_that_needs_fontconfig_waits_for_it(start, font_folder):
    slow = font_folder / "slow.conf"
    os.mkfifo(slow)
    daemon = start("64x48", env={**os.environ, "FONTCONFIG_FILE": str(slow)})
    with daemon.connect() as waiting:
        waiting.send("point 63 47", "text 0 20 温", "sync")
        wait_until(lambda: daemon.run("get 63 47") == ["ok #ffffff"])
        assert daemon.run("text 0 0 Größe", "measure Ж") == ["ok 8 16"]
        assert not any(20 <= y < 47 for _, y in lit(daemon.draw()))
        with slow.open("w") as pipe:
            # fontconfig reads it more than once.
            (font_folder.parent / "fonts.conf").replace(slow)
            pipe.write(slow.read_text())
        assert waiting.line() == "ok"
    assert any(20 <= y < 47 for _, y in lit(daemon.draw()))


def test_clients_come_after_a_script_that_waits_for_fonts(start_with_fonts, tmp_path):
    script = tmp_path / "script.kms"
    script.write_text("font Terminus\ntext 0 0 温\npoint 63 47\n")
    assert start_with_fonts("64x48", "--script", script).run("get 63 47") == ["ok #ffffff"]


@pytest.mark.parametrize("name, codec, text", [
    ("windows-1251", "cp1251", "Насос"), ("1251", "cp1251", "Выкл"), ("KOI8-R", "koi8_r", "Насос"),
    ("windows-1250", "cp1250", "Zażółć"), ("cp1250", "cp1250", "Příliš"), ("1250", "cp1250", "Łódź"),
    ("Shift-JIS", "shift_jis", "温度 C:\\"), ("sjis", "shift_jis", "ポンプ表"), ("GBK", "gbk", "温度"),
    ("GBK", "gbk", "你好")])
def test_code_pages(wide, name, codec, text):
    wanted = wide.draw(f"text 9 9 {text}").tobytes()
    line = f"clear\n# {text}\ntext 9 9 {text}\n".encode(codec)
    error, = wide.talk(line).decode().splitlines()
    assert error.startswith("error 3: ") and "encoding" in error and not lit(wide.draw())
    assert wide.talk(f"encoding {name}\nreset\n".encode() + line) == b""
    assert wide.draw().tobytes() == wanted
    assert wide.talk(f"encoding {name}\nclear\ntext 9 9 {text}".encode("utf-16")) == b""
    assert wide.draw().tobytes() == wanted


def test_a_byte_that_the_code_page_lacks_fails_only_text(wide):
    error, = wide.talk(b"encoding utf-8\npoint 0 0 # \xff\ntext 9 9 caf\xe9\n").decode().splitlines()
    assert error.startswith("error 3: ") and "encoding" in error
    assert lit(wide.draw()) == {(0, 0)}


def test_western_text_needs_no_encoding(wide):
    for text in ("Größe ÄÖÜäöüß „Übergröße“", "«\u00a0Déjà créée à Noël, cœur\u00a0»…", "¿Qué año? ¡Él!", "informações, 1ª, AÇÃO",
                 "hääyö blåbærsyltetøy jäääär", "þýðing", "perché più", "21°C ±½ 5µm 3m³/h 4×Ø8 £5 €3 §2 5‰ ©®™ ———"):
        assert wide.talk(f"clear\ntext 0 0 {text}".encode("cp1252")) == b""
        assert wide.draw().tobytes() == wide.draw("clear", f"text 0 0 {text}").tobytes()
