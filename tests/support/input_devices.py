"""Input devices that a test plugs into a guest, through the kernel's uinput.

    start_player(guest)
    with Device(guest, daemon.pid, "mouse", "REL_X REL_Y BTN_LEFT") as mouse:
        mouse.play("REL_X=10 BTN_LEFT=1", "BTN_LEFT=0")
"""
import re
import string
import tempfile
from pathlib import Path
from typing import Iterable

from support.daemon import SOURCE
from support.guest import Guest
from support.uinput import PROPERTY

TYPES = {"SYN": 0, "KEY": 1, "BTN": 1, "REL": 2, "ABS": 3, "INPUT": PROPERTY}
CODES = {name: (TYPES[prefix], int(number, 0)) for name, prefix, number in re.findall(
    rf"#define\s+(({'|'.join(TYPES)})_\w+)\s+(\d\w*)", Path("/usr/include/linux/input-event-codes.h").read_text())}
CODES.update({short: CODES[f"ABS_MT_{name}"] for short, name in
              {"SLOT": "SLOT", "ID": "TRACKING_ID", "MT_X": "POSITION_X", "MT_Y": "POSITION_Y"}.items()})
CODES["NEXT"] = CODES["SYN_MT_REPORT"]
RANGES = {"SLOT": (0, 4), "ID": (0, 65535)}

KEYBOARD = " ".join(name for name, (_, code) in CODES.items() if name.startswith("KEY_") and 0 < code < 128)
# What is printed on a US keyboard.
PUNCTUATION = {"GRAVE": "`~", "MINUS": "-_", "EQUAL": "=+", "LEFTBRACE": "[{", "RIGHTBRACE": "]}", "BACKSLASH": "\\|",
               "SEMICOLON": ";:", "APOSTROPHE": "'\"", "COMMA": ",<", "DOT": ".>", "SLASH": "/?", "SPACE": " ", "ENTER": "\n"}
LEGENDS = {**PUNCTUATION, **{letter: letter.lower() + letter for letter in string.ascii_uppercase},
           **{digit: digit + shifted for digit, shifted in zip(string.digits, ")!@#$%^&*(")}}
CHORDS = {character: "LEFTSHIFT+" * shifted + key for key, legend in LEGENDS.items() for shifted, character in enumerate(legend)}


def start_player(guest: Guest) -> None:
    guest.check(f"mkfifo /run/to-player /run/from-player; /usr/bin/python3 -IS '{SOURCE}/tests/support/uinput.py'"
                " < /run/to-player > /run/from-player & exec 7> /run/to-player 8< /run/from-player")


def chords_of(text: str) -> list[str]:
    return [CHORDS[character] for character in text]


class Device:
    """Once made, it has been opened by the daemon with that process ID."""

    def __init__(self, guest: Guest, pid: int, name: str, capabilities: str, axes: tuple[int, int] = (0, 1000)):
        self.guest, self.name = guest, name
        numbers = [",".join(map(str, (*CODES[word], *RANGES.get(word, axes)))) for word in capabilities.split()]
        self.node = self._ask(f"create {name} {' '.join(numbers)}")
        guest.wait_for(f"ls -l /proc/{pid}/fd 2> /dev/null | grep -q '/{self.node}$'")
        # The answer shows that the daemon has finished asking the device for its state.
        guest.send("size")
        # A key straight after that could be from the middle of a scan.
        self._ask("sleep 0.1", "sync")

    def _ask(self, *commands: str) -> str:
        lines = " ".join(f"'{command}'" for command in commands)
        return self.guest.check(f"printf '%s\\n' {lines} >&7; read -r answer <&8; echo $answer")

    def _command(self, *reports: str) -> str:
        events = [word.partition("=") for report in reports for word in [*report.split(), "SYN_REPORT"]]
        return f"play {self.name} " + " ".join("%d,%d,%s" % (*CODES[name], value or 0) for name, _, value in events)

    def _run(self, commands: Iterable[str], waits: bool) -> None:
        """Through a file, as the guest's serial line is slow."""
        path = Path(tempfile.mkdtemp(dir=self.guest.work)) / "commands"
        path.write_text("".join(f"{command}\n" for command in commands))
        self.guest.check(f"cat {path} >&7")
        if waits:
            self._ask("sync")

    def play(self, *reports: str) -> None:
        """Each report is NAME=VALUE words, with NEXT for SYN_MT_REPORT."""
        commands = [self._command(report) for report in reports]
        if len(commands) > 20:
            self._run(commands, waits=True)
        else:
            self._ask(*commands, "sync")

    def press(self, chords: Iterable[str], gap: float = 0.001, waits: bool = True) -> None:
        """Each chord, such as LEFTSHIFT+A, is pressed and released, with a report for every change."""
        def command(keys: list[str]) -> str:
            return self._command(*(f"KEY_{key}=1" for key in keys), *(f"KEY_{key}=0" for key in reversed(keys)))

        self._run((f"{command(chord.split('+'))}\nsleep {gap}" for chord in chords), waits)

    def set_properties(self, **properties: str) -> None:
        """As udevd would leave them, in a guest that has none."""
        lines = " ".join(f"'E:{name}={value}'" for name, value in properties.items())
        self.guest.check(f"mkdir -p /run/udev/data; read -r number < /sys/class/input/{self.node}/dev;"
                         f"printf '%s\\n' {lines} > /run/udev/data/c$number; echo change > /sys/class/input/{self.node}/uevent")
        self.guest.send("size")

    def __enter__(self) -> "Device":
        return self

    def __exit__(self, *_: object) -> None:
        self.guest.check(f"read -r number < /sys/class/input/{self.node}/dev;"
                         "test ! -s /run/udev/data/c$number || : > /run/udev/data/c$number")
        self._ask(f"destroy {self.name}")
