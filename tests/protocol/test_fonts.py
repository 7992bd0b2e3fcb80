"""The text command, and where its font comes from."""
import gzip
import os
from pathlib import Path

import numpy
import pytest
from PIL import Image, ImageDraw, ImageFont

from support.daemon import pairs
from support.reference import lit

FONTS = Path("/usr/share/fonts/truetype/dejavu")
MONO = FONTS / "DejaVuSansMono.ttf"
SERIF = FONTS / "DejaVuSerif.ttf"


@pytest.fixture(autouse=True)
def needs_text(daemon):
    if not MONO.exists() or "no FreeType" in "".join(daemon.run("text 0 0 .", "clear")):
        pytest.skip("needs FreeType and fonts-dejavu-core")


def ink(picture):
    return numpy.asarray(picture.crop(picture.getbbox()).convert("L")) > 127


@pytest.mark.parametrize("options, font", [([], MONO), (["--font", SERIF], SERIF)])
def test_characters_look_as_pillow_draws_them(start, options, font):
    daemon = start("160x160", *options)
    for character in "RgéЖ→":
        found = ink(daemon.draw("clear", "textsize 117", "antialias on", f"text 20 20 {character}"))
        # DejaVu's ascent and descent add up to 1.164 em.
        reference = Image.new("L", (160, 160))
        ImageDraw.Draw(reference).text((20, 20), character, 255, ImageFont.truetype(str(font), 100))
        wanted = ink(reference)
        assert found.shape == wanted.shape
        assert found[wanted].all() and found.sum() < 1.15 * wanted.sum()


@pytest.mark.parametrize("size", [8, 16, 23, 40])
def test_a_line_is_as_high_as_its_size_from_its_top_left(daemon, size):
    left, top, _, bottom = daemon.draw(f"textsize {size}", "text 5 3 █").getbbox()
    assert abs(left - 5) <= 1 and abs(top - 3) <= 1 and abs(bottom - (3 + size)) <= 1


def test_a_font_file_may_be_compressed(start, daemon, tmp_path):
    packed = tmp_path / "font.ttf.gz"
    packed.write_bytes(gzip.compress(MONO.read_bytes(), 1))
    assert lit(start("64x48", "--font", packed).draw("text 0 0 Hello")) == lit(daemon.draw("text 0 0 Hello")) != set()


def test_text_has_greys_only_when_antialiased(daemon):
    assert len(daemon.draw("text 0 0 Soft").getcolors()) == 2
    assert len(daemon.draw("clear", "antialias on", "text 0 0 Soft").getcolors()) > 20


def test_text_under_xor_rubs_itself_out(daemon):
    assert lit(daemon.draw("blend xor", "text 0 0 ██W_"))
    assert not lit(daemon.draw("blend xor", "text 0 0 ██W_"))


def test_a_huge_text_shows_its_visible_part(daemon):
    short = daemon.draw("textsize 4096", "text -200 -1500 HH")
    assert 0 < len(lit(short)) < 64 * 48
    assert daemon.draw("clear", "textsize 4096", "text -200 -1500 " + "H" * 1_000_000).tobytes() == short.tobytes()


@pytest.mark.parametrize("make, cause", [
    (lambda path: None, "No such file"),
    (lambda path: path.write_text("words"), "not a font"),
    (lambda path: path.write_bytes(MONO.read_bytes()[:300]), "damaged"),
    (os.mkfifo, "not a regular file"),
])
def test_a_bad_font_fails_only_the_text_command(start, tmp_path, make, cause):
    font = tmp_path / "chosen.ttf"
    make(font)
    daemon = start("64x48", "--font", font)
    error, pixel = daemon.run("text 0 0 Hello", "point 1 1 red", "get 1 1")
    assert error.startswith("error 1: ") and "chosen.ttf" in error and cause in error and "--font" in error
    assert pixel == "ok #ff0000"
    assert lit(daemon.draw()) == {(1, 1)}
    assert lit(daemon.draw("pattern card"))

    font.unlink(missing_ok=True)
    font.symlink_to(MONO)
    assert lit(daemon.draw("clear", "text 0 0 Hello"))


def test_others_have_turns_while_text_just_off_the_screen_is_rendered(start):
    """The daemon's own count shows the turns, however slowly this test is run."""
    daemon = start("640x480")
    texts = [f"textsize {size}\ntext 0 480 Hamburgefonstiv" for size in range(100, 500)]
    with daemon.connect() as drawer, daemon.connect() as other:
        assert drawer.ask("text 0 0 .", "sync") == "ok"
        assert other.ask("onclose cancel", "sync", *["sleep .001"] * 9000) == "ok"
        before = drawer.ask("stats", *texts, "stats")
        counts = [int(pairs(reply)["commands"]) for reply in (before, drawer.line())]
    assert counts[1] - counts[0] - 801 >= 12
