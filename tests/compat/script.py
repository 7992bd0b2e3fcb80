"""A script with the daemon that it runs on, and a way to build one."""
import dataclasses

from compat.dice import Dice
from compat.drawing import GRIDS, Drawer
from compat.spelling import restyle
from compat.vocabulary import FIRST, FORMATS, Release

# On the socket, the lines after this comment go on a new connection.
RECONNECT = "# reconnect\n"


@dataclasses.dataclass
class Script:
    size: str
    options: list[str]
    lines: list[str]  # with their line ends
    route: str = "socket"  # or "pieces" on the socket, the client's "stdin", "file" or "arguments", or "snapshot"
    encoding: str = "utf-8"
    release: Release = FIRST  # the oldest that can run it

    def encode(self, text: str) -> bytes:
        if self.encoding == "utf-8":
            return text.encode("utf-8", "surrogateescape")
        return ("\ufeff" + text).encode(self.encoding, "surrogatepass")


class Writer:
    """Builds one script. Seeds take the formats, rotations and --shadow in turn."""
    def __init__(self, dice: Dice, seed: int, size: tuple[int, int], formats: list[str] = FORMATS):
        self.dice = dice
        rotation = seed % 4 * 90
        format_name = formats[seed % len(formats)]
        options = ["--format", format_name, "--rotate", str(rotation)] + ["--shadow"] * (seed // 20 % 2 != seed % 3 // 2)
        self.script = Script("%dx%d" % size, options, [])
        self.drawer = Drawer(dice, *(size[::-1] if rotation % 180 else size))
        self.drawer.ten_bits = format_name.endswith("2101010")
        self.in_frame = False

    def add(self, *commands: str) -> None:
        self.script.lines += [command + "\n" for command in commands]

    def background(self) -> None:
        self.add("clip off", self.dice.pick(("pattern ramp", "pattern smpte", f"clear {self.drawer.any_color()}")))

    def habits(self) -> None:
        self.drawer.grid = self.dice.pick(["whole"] * 3 + GRIDS)
        self.drawer.own_colors = self.dice.pick((0, 0.1, 1, 1))

    def repeat(self, commands: list[str], times: int) -> None:
        """Long runs cost the generator little when they are one block, drawn again in other places and colours."""
        lines = restyle(self.dice, commands)
        self.script.lines += lines
        for _ in range(times - 1):
            self.add("origin %d %d" % self.drawer.offset(90), f"color {self.drawer.any_color()}")
            self.script.lines += lines
        if times > 1:
            self.add("origin 0 0")

    def run(self, kind: str, size: int, microseconds: int, most: int = 4000) -> None:
        self.habits()
        count = max(2, min(int(microseconds / self.drawer.cost(kind, size)), most))
        block = min(count, 60 if "poly" in kind else 150)
        self.repeat([self.drawer.shape(kind, size) for _ in range(block)], count // block)

    def mixture(self, kinds: list[str], sizes: list[int], microseconds: int, most: int) -> list[str]:
        dice, drawer = self.dice, self.drawer
        commands: list[str] = []
        changes = dice.pick((0.01, 0.1, 0.5))
        while microseconds > 0 and len(commands) < most:
            if dice.chance(changes):
                commands.append(drawer.pen_change() if dice.chance(0.9) else dice.pick((drawer.clip, drawer.origin))())
            kind, size = dice.pick(kinds), dice.pick(sizes)
            for _ in range(dice.pick((1, 1, 1, 2, 5))):
                commands.append(drawer.shape(kind, size))
                microseconds -= int(drawer.cost(kind, size))
        return commands

    def begin(self, frame_chance: float) -> None:
        self.in_frame = self.dice.chance(frame_chance)
        if self.in_frame:
            self.add("frame")
            if self.dice.chance(0.4):
                self.add(self.dice.pick((f"clear {self.drawer.any_color()}", self.drawer.pattern())))

    def check(self) -> None:
        if self.in_frame:
            self.add(*["crc"] * self.dice.chance(0.2), "present")
        self.in_frame = False
        # An error gives its line's number, which a batch could lose count of.
        self.add("crc", *["oops"] * self.dice.chance(0.2))
