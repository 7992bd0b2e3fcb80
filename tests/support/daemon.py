"""A headless kmsdrawd, and ways to talk to it as users do."""
import io
import os
import shutil
import socket
import subprocess
import tempfile
import threading
import time
from pathlib import Path
from typing import Any, Callable, TypeVar

from PIL import Image

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("KMSDRAW_BUILD", SOURCE / "build/release")).resolve()
KMSDRAWD = BUILD / "kmsdrawd"
KMSDRAW = BUILD / "kmsdraw"
# Only a hang takes this long, even on a loaded machine.
PATIENCE = 60

T = TypeVar("T")


def is_sanitized() -> bool:
    program = KMSDRAWD.read_bytes()
    return b"__asan_init" in program or b"__tsan_init" in program


def wait_until(condition: Callable[[], T], what: str = "the condition", pause: float = 0.005) -> T:
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause)
    return result


def as_bytes(text: str | bytes) -> bytes:
    return text.encode() if isinstance(text, str) else text


def pairs(reply: str) -> dict[str, str]:
    """The keys and values in a reply to info or stats."""
    return dict(word.split("=", 1) for word in reply.split() if "=" in word)


class Connection:
    """One connection that stays open."""

    def __init__(self, path: Path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.connect(str(path))
        self.socket.settimeout(PATIENCE)
        self.replies = self.socket.makefile("rb")

    def send(self, *commands: str | bytes) -> None:
        self.socket.sendall(b"".join(as_bytes(command) + b"\n" for command in commands))

    def line(self) -> str:
        return self.replies.readline().decode().removesuffix("\n")

    def ask(self, *commands: str | bytes) -> str:
        """Send the commands and return the next reply."""
        self.send(*commands)
        return self.line()

    def rest(self) -> bytes:
        """End the input and return all that comes back."""
        self.socket.shutdown(socket.SHUT_WR)
        return self.replies.read()

    def close(self) -> None:
        self.replies.close()
        self.socket.close()

    def __enter__(self) -> "Connection":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Daemon:
    def __init__(self, size: str = "64x48", *options: str | Path, build: Path = BUILD, **popen: Any):
        self.build = build
        # Not pytest's own folder, whose paths can be too long for a socket.
        self.folder = Path(tempfile.mkdtemp(prefix="kmsdraw"))
        self.path = self.folder / "sock"
        self.environment = {**os.environ, "KMSDRAW_SOCKET": str(self.path), "PATH": f"{build}:{os.environ['PATH']}"}
        with open(self.folder / "log", "wb") as log:
            self.process = subprocess.Popen([build / "kmsdrawd", "--headless", size, "--socket", self.path, *options],
                                            stderr=log, **popen)
        wait_until(lambda: "listening" in self.log() or self.process.poll() is not None, "the daemon to start")
        assert self.process.poll() is None, self.log()

    def log(self) -> str:
        return (self.folder / "log").read_text()

    def connect(self) -> Connection:
        return Connection(self.path)

    def talk(self, stream: str | bytes) -> bytes:
        """Send exactly these bytes on a new connection, and return all that comes back."""
        with self.connect() as connection:
            def send() -> None:
                connection.socket.sendall(as_bytes(stream))
                connection.socket.shutdown(socket.SHUT_WR)

            sender = threading.Thread(target=send)
            sender.start()
            replies = connection.replies.read()
            sender.join()
            return replies

    def run(self, *commands: str) -> list[str]:
        """Send commands on a new connection, and return the lines of its replies."""
        return self.talk("\n".join(commands)).decode().splitlines()

    def draw(self, *commands: str) -> Image.Image:
        """Send commands that must all succeed in silence, and return the picture."""
        replies = self.talk("\n".join([*commands, "screenshot ppm"]))
        assert replies.startswith(b"P6"), replies[:500]
        return Image.open(io.BytesIO(replies))

    def stats(self) -> dict[str, int]:
        return {key: int(value) for key, value in pairs(self.run("stats")[0]).items()}

    def client(self, *arguments: str | Path, **run: Any) -> subprocess.CompletedProcess:
        """Run kmsdraw against this daemon."""
        return subprocess.run([self.build / "kmsdraw", "-s", self.path, *arguments], capture_output=True,
                              timeout=PATIENCE, **run)

    def stop(self) -> None:
        """The status is also how a sanitizer's finding shows."""
        self.process.terminate()
        status = self.process.wait(PATIENCE)
        log = self.log()
        shutil.rmtree(self.folder)
        assert status == 0, log

    def __enter__(self) -> "Daemon":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
