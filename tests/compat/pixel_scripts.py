"""The families of scripts that try the rasteriser."""
from compat.dice import Dice
from compat.drawing import FILLS, LIMIT, STROKES, Drawer
from compat.script import RECONNECT, Script, Writer
from compat.vocabulary import ALGORITHMS, PATTERNS

LARGE = [(1920, 1080), (1920, 1080), (1921, 1083), (2047, 1025), (1920, 1200)]
PENS = [[], ["xor"], ["alpha"], ["xor", "alpha"], ["dash"], ["wide"], ["antialias"], ["antialias", "wide"],
        ["algorithm"], ["dash", "xor"], ["wide", "alpha"], ["wide", "dash"], ["wide", "xor"],
        ["antialias", "alpha", "narrow"], ["antialias", "dash"], ["antialias", "wide", "dash", "xor"],
        ["algorithm", "dash", "alpha"]]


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
        sizes = dice.pick((1500, 1500, 9000, LIMIT)), dice.pick((40, 100, 300)), dice.pick((2, 10, 20))
        for size, microseconds in zip(sizes, (3000, 5000, 6000)):
            writer.add(*writer.drawer.pen(traits))
            writer.run(kind, size, microseconds)
        if "poly" in kind:
            writer.add(writer.drawer.plot(kind, 500))
        writer.check()
    return writer.script


def add_far_lines(writer: Writer) -> None:
    """Thousands, with so little of each in sight that the loss of one shows."""
    drawer = writer.drawer
    y = drawer.height // 2
    writer.add(f"clip 0 {y} 100% {y + 9}")
    for _ in range(9000):
        x, dx = writer.dice.between(0, drawer.width), writer.dice.between(-9000, 9000)
        writer.add(f"line {x - dx} {y - 9000} {x + dx} {y + 9000} {drawer.color()}")
    writer.add("crc", "clip off", "clear")


def add_lines_of_round_lengths(writer: Writer) -> None:
    """On both sides of each power of two, where a packed field overflows. They are on the picture if they fit."""
    dice, drawer = writer.dice, writer.drawer
    long, short = max(drawer.width, drawer.height), min(drawer.width, drawer.height)
    for length in [(1 << power) + more for power in range(18, 2, -1) for more in (1, 0, -1, -2, -3)]:
        for _ in range(3):
            start = dice.between(0, long - 1 - length) if length < long else -dice.between(0, length - long)
            across = dice.between(0, short - 1)
            ends = [(start, across),
                    (start + length, dice.between(max(across - length, 0), min(across + length, short - 1)))]
            points = ["%d %d" % (end if drawer.width == long else end[::-1]) for end in dice.shuffled(ends)]
            writer.add(f"line {points[0]} {points[1]} {drawer.color()}")
    writer.add("crc")


def lines(dice: Dice, seed: int) -> Script:
    """Thin opaque lines, in runs that overflow any batch, on the largest and the longest pictures."""
    sizes = [(3840, 2160), (1920, 1080), (16384, 70), (1920, 1080), (90, 16384), (8300, 600), (1921, 1083)]
    writer = Writer(dice, seed, sizes[seed % len(sizes)])
    drawer = writer.drawer
    for size, times in dice.shuffled([(3, 100), (10, 200), (100, 100), (500, 20), (2000, 3), (8400, 1), (17000, 1),
                                      (LIMIT, 1)]):
        drawer.grid, drawer.own_colors = "whole", dice.pick((0, 0.5, 1))
        writer.add("clear", drawer.clip() if dice.chance(0.3) else "clip off")
        writer.repeat([drawer.shape("line", size) for _ in range(300)], 1)
        writer.begin(0.25)
        writer.repeat([drawer.shape("line", size) for _ in range(400)], times)
        # What follows must wait for the lines.
        writer.add(
            dice.pick((drawer.clip(), "get 50% 50%", drawer.shape("fill rect",
                                                                  900), f"algorithm {dice.pick(ALGORITHMS)}")))
        writer.repeat([drawer.shape("line", size) for _ in range(dice.pick((5, 70, 300)))], 1)
        writer.add("algorithm fast")
        writer.check()
    add_far_lines(writer)
    add_lines_of_round_lengths(writer)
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
        writer.add(*dice.pick(([drawer.shape("flood", 0)],
                               ["clip 10% 20% 45% 41%", drawer.pattern()], [drawer.plot("polyline", 900)])))
        writer.repeat(commands[:100], 1)
        writer.check()
    writer.add(*["screenshot ppm"] * (seed % 3 == 0))
    return writer.script


def patterns(dice: Dice, seed: int) -> Script:
    writer = Writer(dice, seed, dice.pick(LARGE) if seed % 17 == 0 else small_size(dice))
    for name in PATTERNS[:-1]:
        writer.begin(0.03)
        writer.add(*writer.drawer.any_pen(),
                   writer.drawer.clip() if dice.chance(0.4) else "clip off", writer.drawer.pattern(name))
        writer.check()
        if dice.chance(0.4):
            writer.add(writer.drawer.shape("flood", 0), "crc")
    return writer.script


def frames(dice: Dice, seed: int, kinds: list[str] = STROKES + FILLS + ["line"] * 3) -> Script:
    """Lone shapes in and between frames. One that understates its bounds is missing from the other page."""
    writer = Writer(dice, seed, (dice.between(150, 400), dice.between(150, 300)))
    drawer = writer.drawer
    writer.background()
    writer.add("frame", "point 0 0", "present")
    for _ in range(10):
        writer.habits()
        writer.add(*(drawer.any_pen() if dice.chance(0.7) else drawer.pen(dice.pick(([], ["algorithm"])))))
        shapes = [drawer.shape(dice.pick(kinds), dice.pick((10, 40, 40, LIMIT))) for _ in range(2)]
        extra = dice.pick(([], [], [], [drawer.pen_change(),
                                        drawer.shape("line", 60)], [drawer.clip(), "clear teal", "clip off"]))
        writer.add(shapes[0], *["crc"] * dice.chance(0.5), "frame", shapes[1], *extra, "present", "crc")
    # From afar, dda strays out of a line's own box.
    writer.add("reset", "algorithm dda", "frame", "fill rect 1 1 3 3", "present")
    for _ in range(20):
        writer.add(f"line {-dice.between(40000, 90000)} {-dice.between(1000, 40000)} 100% 30 {drawer.color()}")
    writer.add("algorithm fast", "frame")
    # A frame may keep only what has changed of the pen.
    for command in dice.shuffled(
            drawer.pen(["wide", "dash"]) + ["dash 3 4", "dash 3 5", "dash 3 5 1 1", "dash 3 5 1 2", "clip 9 9 99 99"]):
        writer.add(command, drawer.shape("polyline", 60))
    writer.add("present", "crc")
    return writer.script


def small(dice: Dice, seed: int) -> Script:
    """Everything on a small picture, where a check after every few commands is cheap."""
    writer = Writer(dice, seed, small_size(dice))
    drawer, kinds = writer.drawer, STROKES + FILLS
    for _ in range(12):
        writer.begin(0.03)
        writer.habits()
        writer.add("reset")
        writer.background()
        writer.add(*drawer.any_pen(), *[drawer.clip()] * dice.chance(0.3), *[drawer.origin()] * dice.chance(0.3))
        if dice.chance(0.1):
            writer.add(f"width {dice.pick((40, 99.5, 300, 4096))}", "dash off", drawer.shape(dice.pick(STROKES), 100),
                       "crc", *drawer.any_pen())
        if dice.chance(0.2):
            # So dense that later segments are nearly hidden, which a rasteriser may use to skip them.
            scribble = " ".join(drawer.point(*drawer.place(5)) for _ in range(dice.between(70, 200)))
            writer.add(f"{dice.pick(('polyline', 'polyline', 'polygon', 'fill polygon'))} {scribble} {drawer.color()}",
                       "crc")
            writer.background()
        every = dice.pick((1, 1, 3, 20))
        sizes = dice.pick(([1, 3, 8], [10, 30], [5, 20, 60, 150, 2000, LIMIT]))
        for i, command in enumerate(writer.mixture(dice.pick((kinds, [dice.pick(kinds)], ["to"])), sizes, 3000, 25)):
            writer.add(command, *["crc"] * (i % every == 0))
        writer.add(
            drawer.query(),
            dice.pick((drawer.shape("flood", 0), drawer.shape("flood", 0), f"clear {drawer.any_color()}", "clear")))
        writer.check()
        if dice.chance(0.1):
            writer.add(*["frame", "clear red"] * dice.chance(0.5), RECONNECT[:-1], drawer.shape("to", 20),
                       drawer.shape("to", 20), "crc")
    writer.add(dice.pick(("screenshot", "screenshot png", "screenshot ppm")))
    return writer.script


def lettering(dice: Dice, seed: int) -> Script:
    large = seed % 4 == 0
    writer = Writer(dice, seed + seed // 4, dice.pick(LARGE) if large else small_size(dice))
    drawer = writer.drawer
    writer.add(drawer.pattern("card"), "crc", drawer.clip(), drawer.pattern("card"), "crc", "clip off")
    for _ in range(6 if large else 16):
        writer.begin(0.1)
        drawer.text_size = dice.pick((16, 16, 12, 24, dice.between(1, 60), dice.between(1, 60), dice.between(60, 400)))
        writer.add(*drawer.pen(["antialias"] * dice.chance(0.7) + dice.pick(([], [], ["alpha"], ["xor"]))),
                   f"textsize {drawer.text_size + dice.pick((0, 0, 0.4, 0.5))}",
                   drawer.clip() if dice.chance(0.3) else "clip off")
        writer.run("text", 0, 40000 if large else 500)
        commands = writer.mixture(["text", "text", "line", "fill rect", "circle"], [60], 10000 if large else 500, 300)
        for command in commands:
            writer.add(command, *[f"textsize {dice.between(5, 40)}"] * dice.chance(0.1))
        writer.check()
    writer.add("reset", "antialias on", "textsize 4096", "text -900 -2000 g", "crc", "textsize 9",
               "text -3000 5 " + "long " * 400, "crc")
    return writer.script
