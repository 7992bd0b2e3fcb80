"""What a shell user expects of kmsdraw: plain words, -e, -n, --wait, a terminal and help."""
import os
import pty
import re
import signal
import subprocess

import pytest
from PIL import Image

from compat.spelling import BAD_LINES
from support.daemon import KMSDRAW, KMSDRAWD, PATIENCE, SOURCE
from support.reference import lit


def check(*arguments, **run):
    return subprocess.run([KMSDRAW, "-s", "/no/such/socket", "-n", *arguments], capture_output=True, timeout=PATIENCE, **run)


def assert_runs_as(start, arguments, commands):
    """The same picture, answers and errors as these lines get on a socket."""
    daemon, reference = start(), start()
    daemon.run("clear gray"), reference.run("clear gray")
    result, replies = daemon.client(*arguments, text=True), reference.run(*commands)
    errors = [reply.replace("error ", "argument:", 1) for reply in replies if reply.startswith("error ")]
    answers = [reply.removeprefix("ok ") for reply in replies if reply != "ok" and not reply.startswith("error ")]
    assert (result.returncode, result.stdout.splitlines(), result.stderr.splitlines()) == (bool(errors), answers, errors)
    assert daemon.draw() == reference.draw()


@pytest.mark.parametrize("words", [
    *map(str.split, ["clear red", "get 1 1", "fill rect 0 0 9 9 blue", "line -5 0 9 9", "line 9 -.5 -1e1 9", "help line",
                     "help fill rect", "CLEAR 255 0 0", "clear #ff0000", "crc 0 0 9 9", "pattern ramp 4 limited",
                     "text 0 0 size", "clear rde", "clear red size", "line 0 0 9", "crc -1 0 9 9"]),
    ["clear", "255 0 0"], ["line", "0,0", "9,9"]], ids=" ".join)
def test_plain_words_are_one_command(start, words):
    assert_runs_as(start, words, [" ".join(words)])


@pytest.mark.parametrize("arguments", [
    ["clear", "size"], ["oops", "size"], ["size", "oops"], ["help", "size"], ["clear", "szie", "crc"], ["crc", "clear", "crc"],
    ["clear", "line 0 0 oops", "size"], ["clear", "lien 0 0 9 9"], ["clear", "# a note", "size"], ["clear", "", "size"],
    ["text 0 0 a", "oops"], ["clear", "line", "size"], ["quit日", "size"]], ids=" ".join)
def test_whole_commands_stay_apart(start, arguments):
    assert_runs_as(start, arguments, arguments)


@pytest.mark.parametrize("value", ["clear red", "quit", "-f/dev/null", "--version", "--", "; clear"])
def test_a_variables_text_stays_in_its_command(start, value):
    for words in ["text", "0", "0"], ["fill", "rect", "0", "0", "9", "9"], ["color"]:
        assert_runs_as(start, [*words, value], [" ".join([*words, value])])


def test_a_line_end_is_refused_among_plain_words_too(daemon):
    assert daemon.client("text", "0", "0", "a\nclear red").returncode == 2 and not lit(daemon.draw())


def test_options_may_still_follow_commands_and_be_shortened(daemon, tmp_path):
    assert daemon.client("clear", "red", "--o", tmp_path / "out.png", "--s", daemon.path).returncode == 0
    assert Image.open(tmp_path / "out.png").getpixel((0, 0)) == (255, 0, 0)


def test_e_runs_nothing_after_the_first_error(daemon, tmp_path):
    result = daemon.client("-e", "-o", tmp_path / "out.png", "point 0 0", "size", "output nope", "clear red", "oops", text=True)
    assert (result.returncode, result.stdout) == (1, "64 48\n") and re.fullmatch("argument:3: .*nope.*\n", result.stderr)
    for options, first in (["-e"], "sync"), ([], "onerror stop"):
        result = daemon.client(*options, input=f"{first}\nsleep 0.05\noops\n" + "clear red\n" * 200000, text=True)
        assert result.returncode == 1 and re.fullmatch("stdin:3: .*\n", result.stderr)
    assert daemon.client("-e", "-f", "/", "clear red").returncode == 2
    assert lit(daemon.draw()) == {(0, 0)} and not (tmp_path / "out.png").exists()
    assert daemon.client("-e", "-o", tmp_path / "out.png", "size").returncode == 0 and (tmp_path / "out.png").exists()


def test_e_does_not_wait_for_the_rest_of_its_input(daemon):
    with subprocess.Popen([KMSDRAW, "-s", daemon.path, "-e"], stdin=subprocess.PIPE, bufsize=0) as client:
        client.stdin.write(b"oops\n")
        assert client.wait(PATIENCE) == 1


def test_n_finds_the_errors_that_the_daemon_does(daemon):
    lines = [line for line in BAD_LINES if not re.match("get|crc|output|rate|mode .*@", line)]
    lines += ["present", "frame", "frame", "mode 9x9", "clear", "present", "x" * 2000000, "get 1", "quit", "oops"]
    script = "\r\n".join(lines).encode(errors="surrogateescape")
    result = check(input=script)
    assert (result.returncode, result.stdout) == (1, b"") and result.stderr.count(b"\n") > 30
    assert result.stderr.splitlines() == daemon.client(input=script).stderr.splitlines()


def test_n_names_each_place_and_runs_nothing(tmp_path):
    (tmp_path / "a.kms").write_text("sleep 1000\nline 0 0\nget 5000 5000\nframe\nclear\noops", "utf-16")
    places = [line.split(b": ")[0] for line in check("-f", "a.kms", "size", "oops", cwd=tmp_path).stderr.splitlines()]
    assert places == [b"a.kms:2", b"a.kms:6", b"argument:2", b"a.kms:4"]
    assert check("-e", "-f", "a.kms", cwd=tmp_path).stderr.count(b"\n") == 1
    assert check("-f", "/").returncode == 2
    for path in SOURCE.glob("docs/gallery/*.kms"):
        result = check("-f", path, "-o", "out.png", cwd=tmp_path)
        assert (result.returncode, result.stdout, result.stderr) == (0, b"", b"") and not (tmp_path / "out.png").exists()


def test_wait_waits_for_its_own_daemon_and_takes_no_other(daemon):
    (daemon.folder / "kmsdraw.sock").symlink_to(daemon.path)
    path = daemon.folder / "late"
    environment = {"KMSDRAW_SOCKET": str(path), "XDG_RUNTIME_DIR": str(daemon.folder)}
    client = subprocess.Popen([KMSDRAW, "--wait", str(PATIENCE), "size"], env=environment, stdout=subprocess.PIPE)
    impatient = subprocess.run([KMSDRAW, "--wait", "0.1", "size"], env=environment, capture_output=True, timeout=PATIENCE)
    assert impatient.returncode == 2 and b"no daemon answers" in impatient.stderr
    with subprocess.Popen([KMSDRAWD, "--headless", "8x8", "--socket", path]) as late:
        answer = client.communicate()[0]
        late.terminate()
    assert (client.returncode, answer) == (0, b"8 8\n")


def test_wait_gives_up_on_a_daemon_that_is_silent(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        assert daemon.client("--wait", "0.1", "clear red").returncode == 2
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    assert not lit(daemon.draw())
    assert all(b"--wait takes" in daemon.client("--wait", value, "size").stderr for value in ("size", "-1", "", "1,5"))


@pytest.fixture
def terminal():
    ends = pty.openpty()
    yield ends
    for end in ends:
        os.close(end)


def test_o_alone_on_a_terminal_saves_and_ends(daemon, tmp_path, terminal):
    daemon.run("point 3 4")
    result = daemon.client("-o", tmp_path / "out.png", stdin=terminal[1])
    assert (result.returncode, result.stderr) == (0, b"") and lit(Image.open(tmp_path / "out.png")) == {(3, 4)}


def test_on_a_terminal_it_says_that_it_reads_commands(daemon, terminal):
    os.write(terminal[0], b"size\n\x04")
    result = daemon.client(stdin=terminal[1], text=True)
    assert (result.returncode, result.stdout) == (0, "64 48\n") and re.fullmatch(".*reading commands.*\n", result.stderr)
    assert daemon.client(input=b"size").stderr == daemon.client("size", stdin=terminal[1]).stderr == b""


def test_each_commands_help_has_its_usage_and_an_example_that_parses(daemon):
    for listed in daemon.run("help")[:-1]:
        name = re.match(r"(fill )?\w+", listed)[0]
        first, *_, last, end = daemon.run(f"help {name}")
        example = last.removeprefix("  Example: ")
        assert (first, end) == (listed, "ok") and example.startswith(name)
        result = check(*["frame"] * (name == "present"), example, *["end"] * (name == "image"))
        assert (result.returncode, result.stderr) == (0, b""), example


def test_help_gives_the_choices(daemon):
    patterns = [line.split()[0] for line in daemon.run("patterns")[:-1]]
    assert re.findall(r"^  pattern (\S+)", daemon.client("help", "pattern", text=True).stdout, re.M) == patterns
    algorithms = daemon.run("help algorithm")[1].removeprefix("  NAME: ").split(", ")
    assert len(algorithms) == 11 and daemon.run(*(f"algorithm {name}" for name in algorithms)) == []
    assert [re.findall(r"^  (X|COLOR)\b", daemon.talk(f"help {name}").decode(), re.M)
            for name in ("line", "clear", "text", "cap")] == [["X", "COLOR"], ["COLOR"], ["X"], []]


def test_stats_counts_every_command(daemon):
    assert " commands=3 " in daemon.run("onclose cancel", "onerror stop", "clear", "stats")[0]
