"""The families of scripts that try what 0.2.0 added."""
import base64
import struct
import zlib

from compat.dice import Dice
from compat.drawing import FILLS, STROKES
from compat.script import RECONNECT, Script, Writer
from compat.spelling import respell
from compat.vocabulary import ALGORITHMS, COMMANDS_0_2, FORMATS, FORMATS_0_2

ALL_FORMATS = FORMATS_0_2 + FORMATS
PNG_CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}  # by colour type
BAD_LINES = [
    "steps 1 2 3", "steps 0 0 65536 0", "get 0 0 oops", "power", "power oops", "monitor", "edid", "properties 1",
    "property oops 1", "modeline", "modeline 1 64 60 70 80 48 50 52 54", "modeline 1 64 66 70 80 48 50 52 54 oops",
    "cancel oops", "onclose oops", "onerror", "encoding oops", "encoding utf-16", "mode 9x9#2"
]
# All in DejaVu Sans, so that no other installed font plays a part.
LATIN = ["AVAST", "To", "office", "12:34", "e\u0301", "A\u030a", "a\u200db", "\x1b[31mred\x1b[0m", "21.5 \u00b0C"]
RIGHT_TO_LEFT = ["\u05e9\u05dc\u05d5\u05dd", "\u0645\u0631\u062d\u0628\u0627"]


def noise(dice: Dice, count: int) -> bytes:
    return bytes(dice.between(0, 255) for _ in range(count))


def png(dice: Dice, width: int, height: int, deep: bool) -> bytes:
    """Written by hand and not compressed, as the bytes must not depend on a library's version."""
    def chunk(kind: bytes, content: bytes) -> bytes:
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    kind = dice.pick(list(PNG_CHANNELS))
    bits = dice.pick([8] + [1, 2, 4] * (kind in (0, 3)) + [16] * (deep and kind != 3))
    rows = b"".join(bytes([dice.between(0, 4)]) + noise(dice, (width * PNG_CHANNELS[kind] * bits + 7) // 8)
                    for _ in range(height))
    stored = b"\x78\x01\x01" + struct.pack("<hh", len(rows), ~len(rows)) + rows + struct.pack(">I", zlib.adler32(rows))
    palette = chunk(b"PLTE", noise(dice, 3 << bits)) + chunk(b"tRNS", noise(dice, 2)) if kind == 3 else b""
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBxxx", width, height, bits, kind)) + palette +
            chunk(b"IDAT", stored) + chunk(b"IEND", b""))


def ppm(dice: Dice, width: int, height: int, deep: bool) -> bytes:
    size = 2 if deep and dice.chance(0.3) else 1
    return b"P6\n%d %d\n%d\n" % (width, height, 256**size - 1) + noise(dice, width * height * 3 * size)


def pictures(dice: Dice, seed: int) -> Script:
    writer = Writer(dice, seed + seed // 8, (dice.between(40, 200), dice.between(40, 150)), ALL_FORMATS)
    drawer = writer.drawer
    writer.script.route = ["socket", "pieces", "file", "snapshot", "socket"][seed % 5]
    # The release rounded pictures to eight bits even on a ten-bit screen, so there they get no finer levels.
    deep = not drawer.ten_bits
    for _ in range(14):
        writer.begin(0.2)
        writer.add("reset")
        writer.background()
        writer.add(*drawer.any_pen(), *[drawer.clip()] * dice.chance(0.2), *[drawer.origin()] * dice.chance(0.3))
        width, height = dice.between(1, 30), dice.between(1, 30)
        file = dice.pick((png, png, ppm))(dice, width, height, deep)
        x, y = drawer.place(9)
        own_size = dice.chance(0.3)
        corner = (x + width - 1, y + height - 1) if own_size else drawer.place(60)
        box = f"{drawer.point(x, y)} {drawer.point(*corner)}"
        nearest = dice.chance(0.3) or not (deep or own_size)
        if dice.chance(0.1):
            file = dice.pick((file[:20], b"oops" + file, b""))
        text, length = base64.b64encode(file).decode(), dice.pick((76, 64, 1000000))
        writer.add(f"image {box}" + " nearest" * nearest, *(text[at:at + length] for at in range(0, len(text), length)),
                   "end")
        writer.check()
    return writer.script


def modeline(dice: Dice) -> str:
    width, height = dice.between(20, 90), dice.between(20, 90)
    numbers = [side + more for side in (width, height) for more in (0, 2, 6, 10)]
    megahertz = (width + 10) * (height + 10) * dice.pick((50, 60, 144)) / 1e6
    flags = dice.pick(("", " +hsync -vsync", " -hsync +vsync", " interlace", " doublescan"))
    return "modeline " + '"mine" ' * dice.chance(0.5) + f"{megahertz:.3f} {' '.join(map(str, numbers))}{flags}"


def settings(dice: Dice, seed: int) -> Script:
    """The queries, and the commands for the monitor and the connection, in every spelling."""
    writer = Writer(dice, seed, (dice.between(30, 70), dice.between(30, 70)), ALL_FORMATS)
    drawer = writer.drawer
    # Not last, as the final `stats` might then count the stopped connection as still open.
    writer.add("onerror stop", "clear teal", "oops", "clear red", "crc", RECONNECT[:-1], "crc")
    writer.add("info", "help", *(f"help {name}" for name in COMMANDS_0_2))
    for algorithm in ALGORITHMS + ["pointer"]:
        writer.habits()
        writer.background()
        commands = [f"algorithm {algorithm}", f"output {dice.pick(('all', 'headless'))}"]
        commands += [f"steps {drawer.path(2, size)}" for size in (3, 20, 70)] + [drawer.shape("line", 40)]
        commands += [drawer.shape(dice.pick(STROKES + FILLS), 40), "crc", "get 50% 50% deep", "get 9 9 deep"]
        commands += dice.pick((["power off", "info", "point 1 1", "sync", "power on"], ["cancel"], ["cancel own"],
                               ["onclose cancel", "onclose finish"], ["subscribe frame", "unsubscribe"]))
        writer.script.lines += [respell(dice, command) for command in commands]
        writer.add(*dice.pick(([modeline(dice), "timings", "info", "modes", "outputs"], ["size"])))
    writer.add(*BAD_LINES, "crc", "onerror stop", "onerror continue", "oops", "crc")
    return writer.script


def typeset(dice: Dice, seed: int) -> Script:
    writer = Writer(dice, seed, (dice.between(150, 400), dice.between(100, 200)), ALL_FORMATS)
    drawer = writer.drawer
    for _ in range(20):
        writer.begin(0.1)
        writer.add("reset")
        writer.background()
        font = dice.pick(("", "DejaVu Sans", "DejaVu Sans", "DejaVu Sans:bold", "DejaVu Serif", "DejaVu Sans Mono"))
        words = " ".join(dice.pick(LATIN + RIGHT_TO_LEFT * 2 * (font == "DejaVu Sans")) for _ in range(3))
        writer.add(*drawer.pen(["antialias"] * dice.chance(0.7) + dice.pick(([], [], ["alpha"], ["xor"]))),
                   *[f"font {font}"] * bool(font), f"textsize {dice.between(6, 60)}",
                   f"align {dice.pick(('left', 'center', 'right'))} {dice.pick(('', 'top', 'middle', 'baseline', 'bottom'))}",
                   f"background {dice.pick(('off', drawer.color()))}", f"measure {words}",
                   f"text {drawer.point(*drawer.place(20))} {words}", drawer.shape("line", 90))
        writer.check()
    # A lone surrogate stands for a byte of the code page.
    writer.add("reset", "font oops", "align oops", "background", "encoding windows-1251",
               "text 0 0 \udccd\udce0\udcf1\udcee\udcf1", "crc", "encoding utf-8", "text 0 20 \u0416", "crc")
    return writer.script
