"""Runs a script on a build, and reduces what comes back to what a release promises."""
import contextlib
import io
import re
import socket
import subprocess
import tempfile
import threading
import zlib
from pathlib import Path

from PIL import Image

from compat.dice import Dice
from compat.script import RECONNECT, Script
from compat.vocabulary import CHANGING_KEYS, Release
from support.daemon import PATIENCE, Daemon, pairs

PNG_END = b"IEND\xaeB`\x82"
STEP = re.compile(r"-?\d+ -?\d+ ")
PPM_HEADER = re.compile(rb"P6\n(\d+) (\d+)\n255\n")


def describe_image(file: bytes) -> str:
    image = Image.open(io.BytesIO(file))
    return f"{image.format} {image.mode} {image.width}x{image.height} {zlib.crc32(image.tobytes()):08x}"


def split_replies(stream: bytes) -> list[str]:
    replies, at = [], 0
    while at < len(stream):
        if header := PPM_HEADER.match(stream, at):
            end = header.end() + 3 * int(header[1]) * int(header[2])
        elif stream.startswith(b"\x89PNG", at):
            end = stream.index(PNG_END, at) + len(PNG_END)
        else:
            end = stream.index(b"\n", at) + 1
            replies.append(stream[at:end - 1].decode())
            at = end
            continue
        replies.append(describe_image(stream[at:end]))
        at = end
    return replies


def known_item(line: str, release: Release) -> str | None:
    """An indented line of `help` is prose, which may change."""
    words = line.split(" ")
    if words[0] in release.listed:
        return words[0]
    return " ".join(words[:3]) if words[0] == "headless" or "@" in words[0] else None


def promised(stream: bytes, release: Release) -> list[str]:
    """The daemon's replies, less the wording of errors and whatever was added to lists and keys."""
    answers, items = [], set()
    for reply in split_replies(stream):
        if error := re.match(r"error \d+:(?= \S)", reply):
            answers.append(error[0])
        elif reply.startswith("ok ") and "=" in reply:
            values = pairs(reply)
            answers.append(" ".join([f"{key}={values[key]}" for key in release.keys if key in values] +
                                    [key for key in CHANGING_KEYS if key in values]))
        elif reply == "ok":
            answers.append(" ".join([*sorted(items), reply]))
            items = set()
        elif reply.startswith(("ok ", "event ", "PNG ", "PPM ")) or STEP.match(reply):
            answers.append(reply)
        elif item := known_item(reply, release):
            items.add(item)
    return answers


def talk_in_pieces(daemon: Daemon, stream: bytes, longest: int) -> bytes:
    """After `quit`, the daemon may close before it has read everything."""
    dice, replies = Dice("pieces"), bytearray()
    with daemon.connect() as connection:

        def send() -> None:
            at = 0
            with contextlib.suppress(OSError):
                while at < len(stream):
                    at += connection.socket.send(stream[at:at + dice.between(1, longest)])
                connection.socket.shutdown(socket.SHUT_WR)

        sender = threading.Thread(target=send)
        sender.start()
        with contextlib.suppress(ConnectionResetError):
            while received := connection.socket.recv(1 << 20):
                replies += received
        sender.join()
    return bytes(replies)


def by_socket(script: Script, build: Path) -> list[str]:
    answers = []
    with Daemon(script.size, *script.options, build=build) as daemon:
        for part in "".join(script.lines).split(RECONNECT):
            replies = talk_in_pieces(daemon, script.encode(part), 12 if script.route == "pieces" else 1 << 20)
            answers += promised(replies, script.release)
        return answers + promised(daemon.talk("crc\nstats"), script.release)


def outcome(result: subprocess.CompletedProcess, picture: Path) -> list[str]:
    places = re.findall(r"\b(?:stdin|argument|script\.kms):\d+:", result.stderr.decode(errors="replace"))
    return [
        *places,
        describe_image(picture.read_bytes()) if picture.exists() else "no picture", f"status {result.returncode}"
    ]


def by_client(script: Script, build: Path, folder: Path) -> list[str]:
    arguments = {
        "stdin": [], "file": ["-o", "picture.png", "-f", "script.kms", "size"],
        "arguments": ["--", "sync", *(script.encode(line.rstrip("\r\n")) for line in script.lines)]
    }[script.route]
    with Daemon(script.size, *script.options, build=build) as daemon, open(folder / "script.kms", "rb") as file:
        result = daemon.client(*arguments, stdin=file, cwd=folder)
        answers = split_replies(result.stdout) + outcome(result, folder / "picture.png")
        return answers + promised(daemon.talk("crc"), script.release)


def by_snapshot(script: Script, build: Path, folder: Path) -> list[str]:
    result = subprocess.run([
        build / "kmsdrawd", "--headless", script.size, "--socket", "sock", *script.options, "--script", "script.kms",
        "--snapshot", "picture.png"
    ], cwd=folder, capture_output=True, timeout=PATIENCE)
    return promised(result.stdout, script.release) + outcome(result, folder / "picture.png")


def answers_of(script: Script, build: Path) -> list[str]:
    if script.route in ("socket", "pieces"):
        return by_socket(script, build)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "script.kms").write_bytes(script.encode("".join(script.lines)))
        return (by_snapshot if script.route == "snapshot" else by_client)(script, build, folder)


def flag_statuses(release: Release, build: Path) -> list[str]:
    """The exit status of each program under good and bad flags."""
    answers = []
    with Daemon(build=build) as daemon:
        start = [
            build / "kmsdrawd", "--headless", "8x8", "--socket", "other", "--script", "-", "--snapshot", "picture.png"
        ]
        for flags in release.daemon_flags:
            result = subprocess.run(start + flags.split(), cwd=daemon.folder, input=b"clear\n", capture_output=True,
                                    timeout=PATIENCE)
            answers.append(f"kmsdrawd {flags!r}: {result.returncode}")
        for flags in release.client_flags:
            answers.append(
                f"kmsdraw {flags!r}: {daemon.client(*flags.split(' '), cwd=daemon.folder, input=b'').returncode}")
    return answers
