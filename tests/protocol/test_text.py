"""Input as people produce it: words, numbers, colours, line ends and encodings."""
import codecs
import re

import pytest
from PIL import ImageColor

from support.daemon import wait_until
from support.reference import lit, rule


@pytest.mark.parametrize("line", [
    "line -3 2 12 7", "LINE\t-3,2,,12 , 7", "  Line -03 +2 012 7.000  # a comment, 1 2", "line -3e0 .2e1 1200e-2 7.",
    "line\u00a0\u22123\u202f2 12 7", "\ufeffline -3 2 12 7 WHITE", "line -3 2.00000000000000000001 12 7 #FFF",
    b"line\xa0-3 2 12 7", "colour grey\n#line 0 0 9 0\n\n  # indented\nline -3 2 12 7"])
def test_spellings_of_one_line(daemon, line):
    stream = line if isinstance(line, bytes) else line.encode()
    assert daemon.talk(stream) == b""
    assert lit(daemon.draw()) == {(x, y) for x, y in rule(-3, 2, 12, 7) if x >= 0}


@pytest.mark.parametrize("color, expected", [
    ("green", "00ff00"), ("#1aF", "11aaff"), ("#12ab3C", "12ab3c"), ("#12ab3cff", "12ab3c"), ("0X12ab3c", "12ab3c"),
    ("#12128080ffff", "1280ff"), ("12ab3c", "12ab3c"), ("123456", "123456"), ("1 2,255", "0102ff"), ("1e1 0.6 0", "0a0100")])
def test_colours(daemon, color, expected):
    assert daemon.run(f"color {color}", "point 1 1", "get 1 1", f"clear {color}", "get 0 0") == [f"ok #{expected}"] * 2


def test_every_css_name(daemon):
    names = [name for name in ImageColor.colormap if name != "green"]
    replies = daemon.run(*(f"point 0 0 {name.upper()}\nget 0 0" for name in names))
    assert replies == ["ok #{:02x}{:02x}{:02x}".format(*ImageColor.getrgb(name)) for name in names]


@pytest.mark.parametrize("line, cause", [
    ("lien 0 0 1 1", "nearest is 'line'"), ("line 0 0 1", "usage: line X0 Y0 X1 Y1 [COLOR]"),
    ("line 1,5 2,5 3,5 4,5", "decimal comma"), ("polyline 1,5 2 3 4", "decimal comma"), ("sleep 0,5", "decimal comma"),
    ("line 0 0 1 1 rde", "nearest name is 'red'"), ("line 0 0 1 1 ff0000", "0xff0000"), ("color", "unquoted #"),
    ("line 0 0 1 1 #todo", "space after"), ("line 0 0 1 1 red blue", "too many"), ("line 0 0 nan 1", "division by zero"),
    ("line 0 0 -inf 1", "division by zero"), ("line 0 0 0x10 1", "decimal"), ("line 0 0 1e 1", "not a number"),
    ("line 0 0 \u20135 1", "typographic dash"), ("line 0 0 $x 1", "single quotes"), ("line 0 0 1 1.5\\", "BC_LINE_LENGTH"),
    ("polyline 0 0 1 1 2 2 x 3 4 4", "'x' is not a number"), ("polyline 0 0 1 1 2 red", "no Y"),
    ("fill", "choose rect, circle"), ("fill blob 1 2", "choose rect, circle"), ("cap flat", "butt, round or square"),
    ("width 0%", "a width is from"), ("textsize -5%", "from 1 to 4096"), ("textsize 9000%", "from 1 to 4096"),
    ("textbox 0 0 9", "usage: textbox"), ("antialias most", "on, off or all"),
    ("dash 3", "gap"), ("dash 0 0", "a pixel or more"), ("color 0 0 256", "0 to 255"), ("circle 5 5 -1", "a radius is from 0"),
    ("get 64 0", "0,0 to 63,47"), ("crc 0 0 5 48", "5,48 is outside"), ("size 1", "too many"), ("get 1 1 1", "too many"),
    ("screenshot /tmp/x.png", "redirect"), ("output HDMI-9", "choose from headless"), ("mode big", "1920x1080"),
    ("present", "no frame"), ("rate 61", "faster than the display"), ("rate 0", "not a rate"), ("wait", "usage: wait"),
    ("clip 1 2 3", "usage: clip"), ("origin 5 x", "not a number"), ("help nothing", "unknown command"),
    ("\x1b[32mclear", "colour code"), ("l\0i\0n\0e\0", "save the script as UTF-8")])
def test_an_error_names_its_cause_and_changes_nothing(daemon, line, cause):
    error, *rest = daemon.run("clip 0 0 3 0", "color red", line, "line 0 0 9 0", "get 0 0", "sync")
    assert error.startswith("error 3: ") and cause in error
    assert rest == ["ok #ff0000", "ok"]
    assert lit(daemon.draw()) == {(x, 0) for x in range(4)}


def test_what_a_client_wrote_comes_back_as_inert_text(daemon):
    replies = daemon.talk("\x1b[2J\x07\x7f\u009b\u202e%s%n\n".encode() + b"caf\xe9\x80\n" + b"x" * 5000).decode().splitlines()
    assert "'\\x1b[2J\\x07\\x7f\\u009b\\u202e%s%n'" in replies[0]
    assert "'caf\u00e9\u20ac'" in replies[1]
    assert "x...'" in replies[2] and len(replies[2]) < 200


SCRIPT = ["# caf\u00e9 \U0001f600", "clear navy", "", "line \u22125 3 70 40 #ffcc00", "oops", "text 2 20 Gr\u00f6\u00dfe, #1", "rect 2 2 9 9"]


def saved_forms():
    for end in ("\n", "\r\n", "\r"):
        text = end.join(SCRIPT)
        yield text.encode()
        yield codecs.BOM_UTF8 + (text + end).encode()
        yield codecs.BOM_UTF16_LE + text.encode("utf-16-le")
        yield codecs.BOM_UTF16_BE + (text + end).encode("utf-16-be")
        yield text.replace("\u2212", "-").replace(" ", "\u00a0").encode("cp1252", "replace")


def test_every_saved_form_draws_the_same_by_every_route(start, tmp_path):
    daemon = start()
    clean_error = daemon.talk("\n".join(SCRIPT).replace("\u2212", "-")).decode()
    assert re.fullmatch(r"error 5: .*\n", clean_error)
    expected = daemon.run("crc")
    script = tmp_path / "script.kms"
    for form in saved_forms():
        script.write_bytes(form)
        daemon.run("clear")
        assert daemon.talk(form).decode() == clean_error
        assert daemon.run("crc", "clear") == expected
        assert daemon.client("-f", script, text=True).stderr == clean_error.replace("error ", f"{script}:")
        assert daemon.run("crc") == expected
        scripted = start("64x48", "--script", script)
        assert scripted.run("crc") == expected
        assert f"{script}:5: unknown command" in scripted.log()


def test_a_line_runs_at_its_cr_and_the_late_lf_is_no_line(daemon):
    with daemon.connect() as connection:
        connection.socket.sendall(b"size\r")
        assert connection.line() == "ok 64 48"
        assert connection.ask("\noops").startswith("error 2: ")


def test_half_a_line_does_not_run(daemon):
    with daemon.connect() as connection:
        connection.socket.sendall(b"point 1 1\nline 0 0 0 1")
        wait_until(lambda: lit(daemon.draw()))
        assert connection.ask("0", "sync") == "ok"
    assert lit(daemon.draw()) == {(1, 1)} | set(rule(0, 0, 0, 10))
