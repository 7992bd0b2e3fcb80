"""Another program on the guest's card: tests/guest/programs/previous_master.c."""
import contextlib
import shlex
import subprocess
from pathlib import Path
from typing import Iterator

from support.daemon import SOURCE
from support.guest import Guest

CARD = "/dev/dri/card0"


def program(guest: Guest) -> Path:
    path = guest.work / "previous_master"
    if not path.exists():
        source = shlex.quote(str(SOURCE / "tests/guest/programs/previous_master.c"))
        subprocess.run(f"cc -Wall -Wextra -Wconversion -Werror -o {path} {source} $(pkg-config --cflags --libs libdrm)",
                       shell=True, check=True)
    return path


@contextlib.contextmanager
def previous_master(guest: Guest, *steps: str, card: str = CARD) -> Iterator[int]:
    """Yields its process's number. It keeps the card unless a step is `drop` or `yield`."""
    pid = int(guest.check(f": > /run/master; {program(guest)} {card} {' '.join(steps)} > /run/master 2>&1 & echo $!"))
    try:
        guest.wait_for("test -s /run/master")
        assert guest.check("cat /run/master") == "ready"
        yield pid
    finally:
        guest.run(f"kill {pid}; wait {pid}")


def color_stages(guest: Guest, card: str = CARD) -> dict[str, int]:
    """The kernel's own state of each stage that can alter a pixel."""
    lines = guest.check(f"{program(guest)} {card} report").splitlines()
    return {name: int(value) for name, value in (line.split("=") for line in lines)}
