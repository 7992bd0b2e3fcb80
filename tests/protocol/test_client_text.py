"""Text stays text on its way through kmsdraw, in any encoding, and errors name the user's own lines."""
import pytest

from support.daemon import pairs
from support.reference import lit


@pytest.fixture
def wide(start):
    daemon = start("200x100")
    if refusal := daemon.run("measure x")[0].partition("error")[2]:
        pytest.skip(refusal)
    return daemon


def assert_draws(daemon, arguments, commands, script=None):
    wanted = daemon.draw("clear", *commands)
    daemon.run("clear")
    result = daemon.client(*(["-f", "-"] if script else []), *arguments, input=script)
    assert (result.returncode, result.stderr) == (0, b"")
    assert lit(wanted) and daemon.draw() == wanted


@pytest.mark.parametrize("before", [[], ["clear"], ["textsize 30"]])
@pytest.mark.parametrize("text", ["Power off", "clear", "-f/dev/null", "show x"])
def test_all_that_follows_measure_is_its_text(wide, before, text):
    result = wide.client(*before, "measure", text, text=True)
    assert (result.returncode, ["ok " + result.stdout.strip()]) == (0, wide.run(*before, f"measure {text}"))
    assert pairs(wide.run("info")[0])["power"] == "on"


def test_a_textbox_takes_line_ends_as_breaks(wide):
    box, log = "textbox 0 0 100% 100%", "-n\nclear red\r\n  quit\rend"
    wanted = [f"{box} -n\u2028clear red\u2028  quit\u2028end"]
    for arguments in [*box.split(), log], [f"{box} {log}"], ["reset", *box.split(), log], ["reset", f"{box.upper()} {log}", "sync"]:
        assert_draws(wide, arguments, wanted)
    assert wide.client(f"{box} a", "text 0 0 a\nclear red").returncode == 2
    assert wide.client("textbox 0 0\nclear red\n9 9 a").returncode == 1 and wide.run("get 199 99") == ["ok #000000"]


def test_so_it_does_in_any_encoding(wide):
    box = "textbox 0 0 100% 100% "
    assert_draws(wide, [(box + "café\nété").encode("cp1252")], [box + "café\u2028été"])
    assert_draws(wide, ["encoding koi8-r", (box + "да\nнет").encode("koi8-r")], [box + "да\u2028нет"])
    assert_draws(wide, [(box + "да\nнет").encode().replace(b"\xb0\n", b"\n")], [box + "д\ufffd\u2028нет"])


@pytest.mark.parametrize("file_codec", ["cp1251", "utf-16"])
@pytest.mark.parametrize("argument_codec", ["cp1251", "utf-8"])
def test_a_script_and_the_arguments_each_keep_their_encoding(wide, file_codec, argument_codec):
    lines = ["text 0 0 Один", "text 0 20 Два", "text 0 40 Привет"]
    script = "\r\n".join(["encoding windows-1251", *lines[:2]]).encode(file_codec)
    assert_draws(wide, [lines[2].encode(argument_codec)], lines, script)


def test_a_marked_line_is_utf8_under_any_code_page(wide):
    assert wide.draw("encoding koi8-r", "\ufefftext 0 0 Привет") == wide.draw("clear", "text 0 0 Привет")


@pytest.mark.parametrize("first", [b"", b"encoding utf-8\n"])
@pytest.mark.parametrize("text, lost, after", [
    ("Привет", 1, ""), ("温度", 1, ""), ("温度", 2, ""), ("grün ö", 1, "  "), ("é 😀", 1, ""), ("Привет", 1, "...")])
def test_a_letter_that_is_cut_short_is_drawn_as_a_mark(wide, first, text, lost, after):
    assert wide.talk(first + f"text 0 0 {text}".encode()[:-lost] + after.encode()) == b""
    assert wide.draw() == wide.draw("clear", f"text 0 0 {text[:-1]}\ufffd{after}")


@pytest.mark.parametrize("options", [[], ["-e"], ["-n"]])
def test_a_line_that_a_message_names_is_the_users_own(daemon, options):
    for arguments, script, message in [
            ([], "image 0 0 9 9\n!!!!\nend\n", "stdin:1: line 2 is"),
            (["image 0 0 9 9", "!!!!", "end"], "\n\n\n", "argument:1: argument 2 is"),
            (["!!!!", "end"], "\nimage 0 0 9 9\n", "stdin:2: argument 1 is")]:
        assert daemon.client(*options, "-f", "-", *arguments, input=script, text=True).stderr.startswith(message + " not base64")


def test_a_suggestion_is_near_or_absent(daemon):
    for word, near in ("gamma", None), ("2", None), ("xyzzy", None), ("lien", "line"), ("CIRCEL", "circle"), ("ti", "to"):
        error, = daemon.run(word)
        assert f"nearest is '{near}'" in error if near else "nearest" not in error
