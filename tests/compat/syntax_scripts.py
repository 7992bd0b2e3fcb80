"""The families of scripts that try the parser and the replies."""
import math

from compat.dice import Dice
from compat.drawing import FILLS, LIMIT, STROKES
from compat.script import RECONNECT, Script, Writer
from compat.spelling import BAD_LINES, BAD_WORDS, BLANKS, LINE_ENDS, ODD_WORDS, respell, spoil
from compat.vocabulary import COLOR_NAMES, COMMANDS


def control(dice: Dice, through_client: bool) -> list[str]:
    """Commands that do not draw. None waits for long, or leaves a subscription to hold the connection open."""
    choices = [["size"], ["sync"], ["sleep 0"], ["sleep 0.001"], ["wait key 0"], ["wait click 0.001"],
               ["output headless"], ["reset"], ["cursor on"], ["cursor off"],
               ["subscribe key pointer display", "unsubscribe"], ["screenshot ppm"], ["screenshot"],
               [f"rate {dice.pick(('off', '60', '59.94', '60000/1001', '50', '60.5'))}"],
               ["mode %dx%d%s" % (dice.between(20, 70), dice.between(20, 70), dice.pick(("", "@60"))), "size"]]
    if dice.chance(0.03):
        return ["frame", "line 0 0 100% 50% gold", "frame", "mode 9x9", "reset", "sync", "crc", "point 1 1", "present"]
    lists = [["info"], ["stats"], ["outputs"], ["modes"], ["patterns"], ["help"], [f"help {dice.pick(COMMANDS)}"],
             ["help fill rect"]]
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
        commands = dice.pick(
            (drawer.any_pen(), drawer.pen([]), ["reset"], ["reset"], [drawer.clip(),
                                                                      drawer.origin()], [drawer.pattern()]))
        commands += [drawer.shape(dice.pick(kinds), dice.pick((9, 40, 40, 3000, LIMIT)))
                     for _ in range(4)] + [drawer.query()] * (faults > 0)
        for command in commands:
            # A spoilt window may be a good one in a later release, which takes fractions and a surround.
            bad = dice.chance(faults) and not command.startswith("pattern window")
            command = spoil(dice, command) if bad else command
            script.lines.append(respell(dice, command) if dice.chance(0.5 if bad else 1) else command + "\n")
            writer.add(*["crc"] * dice.chance(0.7))
        script.lines += [respell(dice, command) for command in control(dice, script.route not in ("socket", "pieces"))]
        script.lines.append(dice.pick(BAD_LINES if dice.chance(2 * faults) else BLANKS) + dice.pick(LINE_ENDS))
    if script.route == "arguments":
        script.lines = [line for line in script.lines if "\x00" not in line]
    if script.encoding != "utf-8" and not faults:
        script.lines = [line.replace("\udca0", " ") for line in script.lines]
    script.lines += dice.pick((["crc"], ["crc\r"], ["line 0 0 9 20 red"], ["crc\n", "QUIT # now\n",
                                                                           "clear\n"], ["frame\n", "clear\n"]))
    return script


def words(dice: Dice, seed: int) -> Script:
    """Each colour name, each bad line and word, each level of alpha, and lines on both sides of the longest."""
    writer = Writer(dice, seed, (64, 48))
    for name in COLOR_NAMES:
        writer.add(f"line 0 0 5 0 {dice.pick((name, name.upper()))}", "get 3 0")
    for line in BAD_LINES:
        writer.add("line 0 1 9 7", line, "line 9 1 0 7 red", "crc")
    plain = ["line 3 14 25 6", "point 13 4 red", "fill rect 2 3 14 25", "circle 12 13 7", "polyline 1 2 13 4 5 16"]
    parts = plain[seed % len(plain)].split()
    for at in range(1, len(parts) + 1):
        for word in BAD_WORDS + ODD_WORDS:
            writer.add("clear", " ".join(parts), " ".join([*parts[:at], word, *parts[at + 1:]]), "crc")
    for alpha in range(256):
        writer.add(*["pattern ramp"] * (alpha % 4 == 0),
                   "fill rect 0 0 100%% 100%% #%06x%02x" % (dice.between(0, 0xffffff), alpha), "crc")
    for length in (1 << 20) - 1, 1 << 20, (1 << 20) + 1:
        writer.add("clear", "line 0 0 20".ljust(length - 2) + "30", "crc")
    writer.add("stats")
    return writer.script


def typos(dice: Dice, seed: int) -> Script:
    """A plain command with one stray byte, for each place in it, among good commands of the same kind."""
    commands = [
        "line 3 14 25 6", "line 3,14 -5,26 red", "LINE 3.25 14 25.5 6e0", "point 13 4 #0f8", "fill rect 2 3 14 50%",
        "polyline 1 2 13 4 5 16", "color #12ab9f", "circle 12 13 7 0x40c0ff", "to 21 9", "width 2.5", "dash 4 2"
    ]
    command = commands[seed % len(commands)]
    writer = Writer(dice, seed, (32, 30))
    strays = "\x00\x01\t\x0b\r\x1f !#%+,-./09:@EGLX`aegx{\x7f\udc80\udca0\udcb1\udcec"
    for at in range(len(command) + 1):
        for stray in strays:
            for rest in command[at:], command[at + 1:]:
                writer.add("clear", "move 1 1", command, command[:at] + stray + rest, "line 0 29 31 20", "crc", "reset")
        # The daemon may drop errors once a megabyte is unread.
        writer.script.lines.append(RECONNECT)
    return writer.script


def numbers(dice: Dice, seed: int) -> Script:
    """Numbers of every length at and beside the ties between steps of 1/256. A smooth point shows each step."""
    writer = Writer(dice, seed, (8, 8))
    writer.add("antialias on")
    for _ in range(1200):
        whole = dice.between(0, dice.pick((3, 99, 999, 9999, 99999, LIMIT - 1)))
        digits = dice.between(1, 22)
        fraction = dice.pick(
            (2 * dice.between(0, 255) + 1, dice.between(0, 511))) * 10**digits // 512 + dice.between(-1, 1)
        sign = dice.pick((1, -1))
        x = f"{'-' * (sign < 0)}{whole}.{fraction % 10 ** digits:0{digits}}"
        command = f"point {x} 3"
        writer.add("clear", f"origin {3 - sign * whole} 0")
        writer.script.lines.append(respell(dice, command) if dice.chance(0.3) else command + "\n")
        writer.add("origin 0 0", "crc")
    # A percentage rounds to a pixel, and the tie is exact when the side is one more than a round number.
    writer.add(f"mode {dice.pick((101, 201, 1001))}x{dice.pick((41, 126, 1001))}")
    for _ in range(300):
        share = "%.*f%%" % (dice.between(0, 4), dice.between(-400, 4400) / 40)
        writer.add(f"trace {share} {share} {share} {share}")
    # Just past a limit, these round to a step that is within it.
    for past in ("color 255.001 0 0", "color 0 -0.001 0", "circle 3 3 -0.001", "point 1000000.001 0"):
        writer.add(past, "point 1 1", "crc")
    # Lines whose middle pixel is half a 65536th short of where a dash ends.
    writer.add("reset", "mode 100x100")
    for dx, dy in ((dx, dy) for dx in range(2, 100, 2) for dy in range(dx)):
        length = (math.isqrt((dx * dx + dy * dy) << 34) + 1) // 2
        if length % 512 == 511:
            writer.add("clear", f"dash {(length + 1) / 2 ** 17} 99", f"line 0 0 {dx} {dy}", "crc")
    return writer.script
