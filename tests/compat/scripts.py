"""The families of scripts. A name such as `mixed-3` is a family and a seed, and always gives the same script."""
import dataclasses

from compat.dice import Dice
from compat.drawing import FILLS, GRIDS, LIMIT, STROKES, Drawer
from compat.spelling import BAD_LINES, BLANKS, LINE_ENDS, respell, restyle, spoil
from compat.vocabulary import ALGORITHMS, COLOR_NAMES, COMMANDS, FORMATS, PATTERNS

# On the socket, the lines after this comment go on a new connection.
RECONNECT = "# reconnect\n"
LARGE = [(1920, 1080), (1920, 1080), (1921, 1083), (2047, 1025), (1920, 1200)]
PENS = [[], ["xor"], ["alpha"], ["xor", "alpha"], ["dash"], ["wide"], ["antialias"], ["antialias", "wide"], ["algorithm"],
        ["dash", "xor"], ["wide", "alpha"], ["wide", "dash"], ["wide", "xor"], ["antialias", "alpha", "narrow"],
        ["antialias", "dash"], ["antialias", "wide", "dash", "xor"], ["algorithm", "dash", "alpha"]]


@dataclasses.dataclass
class Script:
    size: str
    options: list[str]
    lines: list[str]  # with their line ends
    route: str = "socket"  # or "pieces" on the socket, the client's "stdin", "file" or "arguments", or "snapshot"
    encoding: str = "utf-8"

    def encode(self, text: str) -> bytes:
        if self.encoding == "utf-8":
            return text.encode("utf-8", "surrogateescape")
        return ("\ufeff" + text).encode(self.encoding, "surrogatepass")


class Writer:
    """Builds one script. Seeds take the formats, rotations and --shadow in turn."""

    def __init__(self, dice: Dice, seed: int, size: tuple[int, int]):
        self.dice = dice
        rotation = seed % 4 * 90
        options = ["--format", FORMATS[seed % 5], "--rotate", str(rotation)] + ["--shadow"] * (seed // 20 % 2 != seed % 3 // 2)
        self.script = Script("%dx%d" % size, options, [])
        self.drawer = Drawer(dice, *(size[::-1] if rotation % 180 else size))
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
        self.add("crc")


def small_size(dice: Dice) -> tuple[int, int]:
    if dice.chance(0.1):
        return dice.pick(((1, 1), (1, 37), (41, 1), (2, 3), (700, 5), (3, 500)))
    return dice.between(9, 210), dice.between(9, 150)


def runs(dice: Dice, seed: int) -> Script:
    """One sort of pen on a large picture, and long runs of each shape, from huge down to tiny."""
    # Each pen comes first in the usual format and rotation, which has the most short cuts.
    usual = seed // len(PENS) % 2 == 0
    writer = Writer(dice, 0, dice.pick(LARGE)) if usual else Writer(dice, seed, (1283, 721))
    traits = PENS[seed % len(PENS)]
    writer.background()
    for kind in dice.shuffled(STROKES + FILLS * (set(traits) <= {"xor", "alpha"})):
        writer.begin(0.1)
        for size, microseconds in (dice.pick((1500, 1500, 9000, LIMIT)), 3000), (dice.pick((40, 100, 300)), 5000), (dice.pick((2, 10, 20)), 6000):
            writer.add(*writer.drawer.pen(traits))
            writer.run(kind, size, microseconds)
        if "poly" in kind:
            writer.add(writer.drawer.plot(kind, 500))
        writer.check()
    return writer.script


def lines(dice: Dice, seed: int) -> Script:
    """Thin opaque lines, in runs that overflow any batch, on the largest and the longest pictures."""
    sizes = [(3840, 2160), (1920, 1080), (16384, 70), (1920, 1080), (90, 16384), (8300, 600), (1921, 1083)]
    writer = Writer(dice, seed, sizes[seed % len(sizes)])
    drawer = writer.drawer
    for size, times in dice.shuffled([(3, 100), (10, 200), (100, 100), (500, 20), (2000, 3), (8400, 1), (17000, 1), (LIMIT, 1)]):
        writer.begin(0.2)
        drawer.grid, drawer.own_colors = "whole", dice.pick((0, 0.5, 1))
        writer.add("clear", drawer.clip() if dice.chance(0.3) else "clip off")
        writer.repeat([drawer.shape("line", size) for _ in range(400)], times)
        # What follows must wait for the lines.
        writer.add(dice.pick((drawer.clip(), "get 50% 50%", drawer.shape("fill rect", 900), f"algorithm {dice.pick(ALGORITHMS)}")))
        writer.repeat([drawer.shape("line", size) for _ in range(dice.pick((5, 70, 300)))], 1)
        writer.add("algorithm fast")
        writer.check()
    writer.add("clip 20% 20% 24% 24%")
    x, y = drawer.width * 22 // 100, drawer.height * 22 // 100
    far = [f"line {x - dx} {y - dy} {x + dx} {y + dy} {drawer.color()}" for dx, dy in (drawer.offset(90000) for _ in range(500))]
    writer.add(*far * 10, "crc")
    return writer.script


def mixed(dice: Dice, seed: int) -> Script:
    """Shapes and pens of all kinds on a large picture, with no query for thousands of commands."""
    writer = Writer(dice, 0 if seed % 5 == 0 else seed, (3840, 2160) if seed % 10 == 5 else dice.pick(LARGE))
    drawer = writer.drawer
    writer.background()
    for _ in range(4):
        writer.begin(0.3)
        writer.habits()
        writer.add("reset", *drawer.pen(dice.pick(PENS)))
        sizes = dice.pick(([3, 10, 30], [10, 60, 60, 200], [10] * 20 + [100] * 9 + [1500, 20000]))
        if dice.chance(0.4):
            # Crowded round a corner of any band or tile, so that order matters everywhere.
            writer.drawer = Drawer(dice, 160, 160)
            writer.add("origin 432 432", *writer.drawer.any_pen())
        commands = writer.mixture(dice.shuffled(STROKES + FILLS)[:dice.pick((2, 4, 99))], sizes, 15000, 900)
        writer.drawer = drawer
        writer.repeat(commands, 3)
        writer.add(*dice.pick(([drawer.shape("flood", 0)], ["clip 10% 20% 45% 41%", drawer.pattern()], [drawer.plot("polyline", 900)])))
        writer.repeat(commands[:100], 1)
        writer.check()
    writer.add(*["screenshot ppm"] * (seed % 3 == 0))
    return writer.script


def patterns(dice: Dice, seed: int) -> Script:
    writer = Writer(dice, seed, dice.pick(LARGE) if seed % 17 == 0 else small_size(dice))
    for name in PATTERNS[:-1]:
        writer.begin(0.03)
        writer.add(*writer.drawer.any_pen(), writer.drawer.clip() if dice.chance(0.4) else "clip off", writer.drawer.pattern(name))
        writer.check()
        if dice.chance(0.4):
            writer.add(writer.drawer.shape("flood", 0), "crc")
    return writer.script


def query(drawer: Drawer) -> str:
    dice = drawer.dice
    return dice.pick((f"get {drawer.point(*drawer.place(1))}", f"trace {drawer.path(2, dice.pick((5, 60)))}",
                      f"crc {drawer.point(*drawer.place(1))} {drawer.point(*drawer.place(1))}"))


def small(dice: Dice, seed: int) -> Script:
    """Everything on a small picture, where a check after every few commands is cheap."""
    writer = Writer(dice, seed, small_size(dice))
    drawer, kinds = writer.drawer, STROKES + FILLS
    for _ in range(12):
        writer.begin(0.04)
        writer.habits()
        writer.add("reset")
        writer.background()
        writer.add(*drawer.any_pen(), *[drawer.clip()] * dice.chance(0.3), *[drawer.origin()] * dice.chance(0.3))
        if dice.chance(0.1):
            writer.add(f"width {dice.pick((40, 99.5, 300, 4096))}", "dash off", drawer.shape(dice.pick(STROKES), 100), "crc", *drawer.any_pen())
        every = dice.pick((1, 1, 3, 20))
        sizes = dice.pick(([1, 3, 8], [10, 30], [5, 20, 60, 150, 2000, LIMIT]))
        for i, command in enumerate(writer.mixture(dice.pick((kinds, [dice.pick(kinds)], ["to"])), sizes, 3000, 25)):
            writer.add(command, *["crc"] * (i % every == 0))
        writer.add(query(drawer), dice.pick((drawer.shape("flood", 0), drawer.shape("flood", 0), f"clear {drawer.any_color()}", "clear")))
        writer.check()
        if dice.chance(0.1):
            writer.add(*["frame", "clear red"] * dice.chance(0.5), RECONNECT[:-1], drawer.shape("to", 20), drawer.shape("to", 20), "crc")
    writer.add(dice.pick(("screenshot", "screenshot png", "screenshot ppm")))
    return writer.script


def control(dice: Dice, through_client: bool) -> list[str]:
    """Commands that do not draw. None waits for long, or leaves a subscription to hold the connection open."""
    choices = [["size"], ["sync"], ["sleep 0"], ["sleep 0.001"], ["wait key 0"], ["wait click 0.001"], ["output headless"], ["reset"],
               ["cursor on"], ["cursor off"], ["subscribe key pointer display", "unsubscribe"], ["screenshot ppm"], ["screenshot"],
               [f"rate {dice.pick(('off', '60', '59.94', '60000/1001', '50', '60.5'))}"],
               ["mode %dx%d%s" % (dice.between(20, 70), dice.between(20, 70), dice.pick(("", "@60"))), "size"]]
    if dice.chance(0.03):
        return ["frame", "line 0 0 100% 50% gold", "frame", "mode 9x9", "reset", "sync", "crc", "point 1 1", "present"]
    lists = [["info"], ["stats"], ["outputs"], ["modes"], ["patterns"], ["help"], [f"help {dice.pick(COMMANDS)}"], ["help fill rect"]]
    return dice.pick(choices if through_client else choices + lists)


def spelled(dice: Dice, seed: int, kinds: list[str] = STROKES + FILLS + ["line"] * 6 + ["flood"]) -> Script:
    """Every spelling and much bad input, by every way in."""
    writer = Writer(dice, seed, (dice.between(30, 70), dice.between(30, 70)))
    drawer, script = writer.drawer, writer.script
    script.route = ["socket", "pieces", "stdin", "socket", "file", "snapshot", "arguments"][seed % 7]
    script.encoding = "utf-8" if script.route == "arguments" else dice.pick(["utf-8"] * 4 + ["utf-16-le", "utf-16-be"])
    # Some have no error, for the sake of the exit status.
    faults = 0 if seed % 3 == 2 else 0.3
    for _ in range(60):
        writer.habits()
        commands = dice.pick((drawer.any_pen(), drawer.pen([]), ["reset"], ["reset"], [drawer.clip(), drawer.origin()], [drawer.pattern()]))
        commands += [drawer.shape(dice.pick(kinds), dice.pick((9, 40, 40, 3000, LIMIT))) for _ in range(4)] + [query(drawer)] * (faults > 0)
        for command in commands:
            bad = dice.chance(faults)
            command = spoil(dice, command) if bad else command
            script.lines.append(respell(dice, command) if dice.chance(0.5 if bad else 1) else command + "\n")
            writer.add(*["crc"] * dice.chance(0.7))
        script.lines += [respell(dice, command) for command in control(dice, script.route not in ("socket", "pieces"))]
        script.lines.append(dice.pick(BAD_LINES if dice.chance(2 * faults) else BLANKS) + dice.pick(LINE_ENDS))
    if script.route == "arguments":
        script.lines = [line for line in script.lines if "\x00" not in line]
    if script.encoding != "utf-8" and not faults:
        script.lines = [line.replace("\udca0", " ") for line in script.lines]
    script.lines += dice.pick((["crc"], ["crc\r"], ["line 0 0 9 20 red"], ["crc\n", "QUIT # now\n", "clear\n"], ["frame\n", "clear\n"]))
    return script


def words(dice: Dice, seed: int) -> Script:
    """Each colour name, each bad line, each level of alpha, and lines on both sides of the longest."""
    writer = Writer(dice, seed, (64, 48))
    for name in COLOR_NAMES:
        writer.add(f"line 0 0 5 0 {dice.pick((name, name.upper()))}", "get 3 0")
    for line in BAD_LINES:
        writer.add("line 0 1 9 7", line, "line 9 1 0 7 red", "crc")
    for alpha in range(256):
        writer.add(*["pattern ramp"] * (alpha % 4 == 0), "fill rect 0 0 100%% 100%% #%06x%02x" % (dice.between(0, 0xffffff), alpha), "crc")
    for length in (1 << 20) - 1, 1 << 20, (1 << 20) + 1:
        writer.add("clear", "line 0 0 20".ljust(length - 2) + "30", "crc")
    writer.add("stats")
    return writer.script


def text(dice: Dice, seed: int) -> Script:
    """The only family that needs a font."""
    if seed % 4 == 1:
        return spelled(dice, seed // 4, ["text"])
    large = seed % 4 == 0
    writer = Writer(dice, seed + seed // 4, dice.pick(LARGE) if large else small_size(dice))
    drawer = writer.drawer
    writer.add(drawer.pattern("card"), "crc", drawer.clip(), drawer.pattern("card"), "crc", "clip off")
    for _ in range(6 if large else 16):
        writer.begin(0.1)
        drawer.text_size = dice.pick((16, 16, 12, 24, dice.between(1, 60), dice.between(1, 60), dice.between(60, 400)))
        writer.add(*drawer.pen(["antialias"] * dice.chance(0.7) + dice.pick(([], [], ["alpha"], ["xor"]))),
                   f"textsize {drawer.text_size + dice.pick((0, 0, 0.4, 0.5))}", drawer.clip() if dice.chance(0.3) else "clip off")
        writer.run("text", 0, 40000 if large else 500)
        commands = writer.mixture(["text", "text", "line", "fill rect", "circle"], [60], 10000 if large else 500, 300)
        for command in commands:
            writer.add(command, *[f"textsize {dice.between(5, 40)}"] * dice.chance(0.1))
        writer.check()
    writer.add("reset", "antialias on", "textsize 4096", "text -900 -2000 g", "crc", "textsize 9", "text -3000 5 " + "long " * 400, "crc")
    return writer.script


# With how many seeds of each are recorded.
FAMILIES = {"runs": (runs, len(PENS) + 8), "lines": (lines, 7), "mixed": (mixed, 10), "patterns": (patterns, 20), "small": (small, 60),
            "spelled": (spelled, 28), "words": (words, 5), "text": (text, 16)}
RECORDED = [f"{family}-{seed}" for family, (_, count) in FAMILIES.items() for seed in range(count)]


def script_named(name: str) -> Script:
    family, seed = name.split("-")
    return FAMILIES[family][0](Dice(name), int(seed))
