"""kmsdrawd's command line, its socket file and its start-up script."""
import grp
import os
import signal
import socket
import stat
import subprocess

import pytest
from PIL import Image

from support.daemon import KMSDRAWD, PATIENCE
from support.reference import lit


def kmsdrawd(*arguments, **run):
    return subprocess.run([KMSDRAWD, "--headless", "8x8", *arguments], capture_output=True, text=True, timeout=PATIENCE, **run)


@pytest.mark.parametrize("arguments, cause", [
    (["--frobnicate"], "not an option"), (["--socket"], "needs a value"), (["clear"], "commands go to kmsdraw"),
    (["--headless", "0x5"], "like 1920x1080"), (["--headless", "16385x1"], "limit of 16384"), (["--rotate", "45"], "0, 90, 180 or 270"),
    (["--format", "yuv"], "rgb565"), (["--vt", "x"], "1 to 63"), (["--mode", "640x480"], "cannot go with")])
def test_bad_usage(arguments, cause):
    result = kmsdrawd(*arguments)
    assert result.returncode == 2 and cause in result.stderr


def test_help_and_version():
    assert "--snapshot FILE" in kmsdrawd("--help").stdout
    assert kmsdrawd("--version").stdout.startswith("kmsdrawd 0.")


def test_a_live_daemons_socket_is_left_alone(daemon):
    result = kmsdrawd("--socket", daemon.path)
    assert result.returncode == 1 and "in use by a running daemon" in result.stderr
    assert daemon.run("sync") == ["ok"]


def test_a_dead_daemons_socket_is_replaced(start, daemon):
    path = daemon.folder / "dead"
    with socket.socket(socket.AF_UNIX) as dead:
        dead.bind(str(path))
    second = start("8x9", "--socket", path)
    second.path = path
    assert second.run("size") == ["ok 8 9"]


def test_any_other_file_is_left_alone(daemon):
    file, link = daemon.folder / "file", daemon.folder / "link"
    file.write_text("precious")
    link.symlink_to(file)
    for path in (file, link):
        result = kmsdrawd("--socket", path)
        assert result.returncode == 1 and "not a socket" in result.stderr
        assert path.read_text() == "precious"


@pytest.mark.parametrize("arguments, cause", [
    (["--socket", "/no/such/folder/s"], "a folder that you can write to"), (["--socket", "/" + "x" * 200], "1 to 107 bytes"),
    (["--group", "no-such-group"], "getent group"), (["--script", "/no/such\x1b"], "/no/such\\x1b: No such file"),
    (["--script", "/"], "Is a directory")])
def test_a_failed_start_says_why_and_leaves_no_socket(daemon, arguments, cause):
    result = kmsdrawd("--socket", daemon.folder / "other", *arguments)
    assert result.returncode == 1 and cause in result.stderr
    assert not (daemon.folder / "other").exists()


def test_the_socket_is_private_unless_a_group_is_named(start):
    assert stat.S_IMODE(start(umask=0).path.stat().st_mode) == 0o600
    group = grp.getgrnam("video") if os.geteuid() == 0 else grp.getgrgid(os.getgid())
    shared = start("8x8", "--group", group.gr_name).path.stat()
    assert (stat.S_IMODE(shared.st_mode), shared.st_gid) == (0o660, group.gr_gid)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
def test_a_signal_stops_it_and_removes_the_socket(daemon, number):
    daemon.process.send_signal(number)
    assert daemon.process.wait(PATIENCE) == 0 and not daemon.path.exists()


def test_snapshot(tmp_path):
    picture = tmp_path / "out.png"
    result = kmsdrawd("--script", "-", "--snapshot", picture, input="point 1 2\nframe\npoint 3 4\npresent\nsize")
    assert (result.returncode, result.stdout, result.stderr) == (0, "ok 8 8\n", "")
    assert lit(Image.open(picture)) == {(1, 2), (3, 4)}
    assert kmsdrawd("--snapshot", "/no/such/folder/out.png").returncode == 1


def test_a_failed_script_still_gives_its_picture_and_does_not_flood_the_log(tmp_path):
    result = kmsdrawd("--script", "-", "--snapshot", tmp_path / "out.png", input="oops\n" * 10000 + "point 0 0")
    assert result.returncode == 1 and lit(Image.open(tmp_path / "out.png")) == {(0, 0)}
    assert len(result.stderr.splitlines()) == 21 and "9980 more errors" in result.stderr


@pytest.mark.parametrize("kind", ["socket", "finished fifo", "partly read file"])
def test_a_script_comes_from_any_kind_of_standard_input(tmp_path, kind):
    script, path = b"point 1 2\n", tmp_path / "input"
    if kind == "socket":
        source, sender = socket.socketpair()
        sender.sendall(script)
        sender.close()
    elif kind == "finished fifo":
        os.mkfifo(path)
        with open(path, "r+b", 0) as sender:
            source = open(path, "rb")
            sender.write(script)
    else:
        path.write_bytes(b"point 0 0\n" + script)
        source = open(path, "rb", 0)
        source.readline()
    with source:
        result = kmsdrawd("--script", "-", "--snapshot", tmp_path / "out.png", stdin=source)
        assert os.get_blocking(source.fileno())
    assert result.returncode == 0 and lit(Image.open(tmp_path / "out.png")) == {(1, 2)}


def test_a_stop_in_mid_script_leaves_standard_input_blocking(start):
    source, sender = socket.socketpair()
    with source, sender:
        daemon = start("8x8", "--script", "-", stdin=source)
        daemon.process.terminate()
        assert daemon.process.wait(PATIENCE) == 0 and os.get_blocking(source.fileno())


def test_clients_come_after_the_script_unless_it_waits(start, tmp_path):
    (tmp_path / "script").write_text("clear red\n" * 3000 + "clear blue\nwait key\nclear\n")
    assert start("500x500", "--script", tmp_path / "script").run("get 0 0") == ["ok #0000ff"]
