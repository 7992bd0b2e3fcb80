"""The kmsdraw command."""
import io
import os
import re
import subprocess
import sys

import pytest
from PIL import Image

from support.daemon import KMSDRAW, PATIENCE, wait_until
from support.manual import DOCS, blocks_of
from support.reference import lit


def test_replies_lose_their_ok(daemon):
    result = daemon.client("point 1 1 red", "size", "sync", "get 1 1", "outputs", text=True)
    assert (result.returncode, result.stdout, result.stderr) == (0, "64 48\n#ff0000\nheadless connected 64x48@60\n", "")


def test_errors_name_their_source_and_the_rest_still_runs(daemon, tmp_path):
    script = tmp_path / "my script"
    script.write_text("color red\noops\n")
    result = daemon.client("-f", script, "point 0 0", "oops", "get 0 0", text=True)
    assert (result.returncode, result.stdout) == (1, "#ff0000\n")
    assert [line.split(": ")[0] for line in result.stderr.splitlines()] == [f"{script}:2", "argument:2"]
    assert daemon.client(input="\n\noops", text=True).stderr.startswith("stdin:3: unknown command")


@pytest.mark.parametrize("arguments, cause", [
    (["point 0 0", "text 0 0 a\nclear red"], "argument 2 holds a line end"), (["point 0 0\r"], "line end"),
    (["-f", "/no/such/script"], "No such file"), (["-f", "/"], "Is a directory"), (["-x"], "not an option"),
    (["-o"], "needs a value"), (["-s", "/no/such/socket", "sync"], "start kmsdrawd")])
def test_bad_usage_draws_nothing(daemon, arguments, cause):
    result = daemon.client(*arguments, text=True)
    assert result.returncode == 2 and cause in result.stderr
    assert not lit(daemon.draw())


@pytest.mark.parametrize("last", ["sync", "quit", "QUIT # now", "frame", "subscribe key", "screenshot ppm"])
def test_the_picture_is_saved_however_the_script_ends(daemon, tmp_path, last):
    result = daemon.client("-o", tmp_path / "out.png", input=f"point 3 4\n{last}".encode("utf-16"))
    assert result.returncode == 0
    assert lit(Image.open(tmp_path / "out.png")) == {(3, 4)}
    assert result.stdout.startswith(b"P6") == ("screenshot" in last)


def test_screenshots_pass_through_whole(daemon):
    for kind in ("png", "ppm"):
        output = daemon.client("clear #0a6f6b", f"screenshot {kind}", "size").stdout
        assert output.endswith(b"64 48\n")
        assert output[:-6] == daemon.talk(f"screenshot {kind}")
        assert Image.open(io.BytesIO(output)).getpixel((0, 0)) == (10, 111, 107)


def test_a_long_dialogue_does_not_deadlock(daemon):
    result = daemon.client(input=b"get 0 0\n" * 300000)
    assert result.stdout == b"#000000\n" * 300000


def test_an_overlong_line_is_reported_in_its_place(daemon):
    result = daemon.client(input="size\n" + "x" * 2000000 + "\noops\n", text=True)
    assert result.returncode == 1
    assert "stdin:2: the line is past the limit" in result.stderr and "stdin:3: unknown" in result.stderr


def test_the_socket_is_found_through_the_environment(daemon):
    (daemon.folder / "kmsdraw.sock").symlink_to(daemon.path)
    plain = {key: value for key, value in os.environ.items() if key != "KMSDRAW_SOCKET"}
    for variable in ({"KMSDRAW_SOCKET": str(daemon.path)}, {"XDG_RUNTIME_DIR": str(daemon.folder)}):
        assert subprocess.check_output([KMSDRAW, "size"], env=plain | variable) == b"64 48\n"


def test_a_daemon_that_stops_midway_is_a_failure(daemon):
    client = subprocess.Popen([KMSDRAW, "-s", daemon.path, "point 0 0", "sleep 1000"], stderr=subprocess.PIPE, text=True)
    wait_until(lambda: lit(daemon.draw()))
    daemon.process.terminate()
    assert "stopped before" in client.communicate(timeout=PATIENCE)[1] and client.returncode == 2


def test_the_manuals_python_program(daemon):
    program = re.search(r"```python\n(.*?)```", (DOCS / "first-steps.md").read_text(), re.S)[1]
    more = "try:\n    send('point 0 0\\rclear', 'oops')\nexcept RuntimeError as error:\n    print(len(error.args[0]), send('get 0 0'))"
    output = subprocess.check_output([sys.executable, "-I", "-S", "-c", program + more], env=daemon.environment, timeout=PATIENCE)
    assert output == b"['64 48', '#ffff00']\n2 ['#000080']\n"


def test_the_manuals_live_plot_takes_what_sensors_print(start, tmp_path):
    daemon = start("201x201")
    script = next(block.commands for block in blocks_of("live-plots") if "cat > plot.sh" in block.commands)
    subprocess.run(["sh", "-ec", script + "sh plot.sh | grep -v ^text | kmsdraw"], cwd=tmp_path, env=daemon.environment, check=True,
                   input=b"08\n\nwarming up\n" + b"21.5 C\rclear red\r\n" * 9, timeout=PATIENCE)
    assert [y for y in range(201) if daemon.draw().getpixel((195, y)) == (0, 255, 0)] == [156, 157, 158]
