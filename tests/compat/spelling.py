"""Other ways to write a command, right and wrong. Bytes that are not UTF-8 are held as lone surrogates."""
import re

from compat.dice import Dice

NUMBER = re.compile(r"(-?)([0-9]+)(?:\.([0-9]+))?(%?)")
SEPARATORS = [
    " ", " ", " ", "  ", "\t", ",", ", ", " ,", ",,", " \t ", "\u00a0", "\u2007", "\u202f", "\udca0", " " * 40
]
STARTS = [" ", "\t", "    ", ",", "\ufeff", "\ufeff ", "\u00a0"]
TAILS = [" ", "\t", ",", " #", " # a comment, 1 2", "\t#\tred", ",#,", " # \u00e9\udce9"]
LINE_ENDS = ["\n", "\r\n", "\r"]
BLANKS = ["", " ", "\t", ",", "#", "# line 0 0 9 9", "#line 0 0 9 9", "  #red", "\ufeff", "\ufeff# x", "#!/bin/kmsdraw"]
# No later release is likely to give these a meaning.
BAD_WORDS = [
    "nan", "inf", "-inf", "NaN", "1e", "1e+", "e5", ".", "-", "+", "--1", "+-1", "1-", "1.2.3", "1..", "0x10", "1f",
    "1_0", "$x", "1;", "%", "5%%", "%5", "1e999", "-1e999", "1000001", "-1000001", "1000000.01", "9999999", "10000000",
    "4294967297", "18446744073709551617", "1e7", "1e9%", "\u20131", "\uff11", "1\x00", "\x00", "1\x0b", "1\x0c",
    "\x1b[0m", "1:", "/1", "\udcff", "\udcc3", "#12", "#12345", "#1234567", "#123456789", "#ggg", "#12345g", "0x12345",
    "0x1234567", "redd", "re", "red#", "#", "'red'", "1\ufeff", "lightgoldenrodyellowish" * 2
]
# Right in some places, and only just.
ODD_WORDS = [
    "0", "-0", "-1", "1000000", "-1000000", "1e6", "1e-999", "0e999", "6.1e-17", "-0.001953125", "0.001953125",
    "0.00195312499999999999", "0.0019531249999", "0.49999999999999994", "-.5", "5.", "00000000000000000007", "255",
    "256", "255.5", "100%", "-0%", "1e2%", "12.35%", "123456", "12e345", "transparent", "off", "9999", "10000", "0.009",
    "4097"
]
BAD_LINES = [
    "oops", "lin 0 0 5 5", "linee 0 0 5 5", "line0 0 5 5", "line", "line ", "lime 1 1 5 5", "l", "fill",
    "fill oops 1 2", "fillrect 0 0 5 5", "5 5", "line 1 2 3", "line 1 2 3 ", "line 1 2 3 4 5", "line 1 2 3 4red",
    "line 1 2 3 4#f00", "line 1 2 3 4 red blue", "line 1 2 3-4", "line 1.2 3 4", "line 1;2 3 4", "line 1 2;3 4",
    "line 1 2 3;4", "L\x09NE 1 2 3 4", "point 3 3 ff0000", "circle 5 5 -1", "polyline 1 1", "polygon 1 1 5 5",
    "polyline 1 1 5 5 9", "move 1 1 red", "color", "color 1 2", "color 1 2 256", "color 1 2 3 4", "width 0",
    "width 4097", "width 5%", "dash 4", "dash 0 0", "dash .4 .5", "dash -1 4", "dash" + " 2" * 18, "dash off 1",
    "blend oops", "cap", "join oops", "antialias oops", "algorithm oops", "textsize 0", "textsize 4097", "clip 1 2 3",
    "clip off off", "origin 1", "output oops", "reset 1", "present", "frame 1", "rate 0", "rate 1001", "rate 120",
    "rate 1/0", "rate oops", "sleep -1", "sleep", "sync 1", "size 1", "get -1 0", "get 0 101000", "crc 0 0",
    "crc 0 0 20000 1", "screenshot oops", "trace 0 0 65536 0", "trace 1 2 3", "help oops", "mode 0x0", "mode 16385x1",
    "mode 9x9@50", "mode oops", "quit 1", "wait", "wait oops", "wait key -1", "subscribe", "subscribe oops",
    "cursor oops", "pattern", "pattern oops", "pattern ramp 1", "pattern ramp 1025", "pattern ramp 2.5",
    "pattern window", "pattern window #ff000080", "pattern window red 101", "pattern stripes", "pattern smpte 3",
    "pattern star 10001", "pattern grid 1"
]


def respell_number(dice: Dice, sign: str, whole: str, fraction: str | None, percent: str) -> str:
    fraction = fraction or ""
    sign = dice.pick(("-", "-", "\u2212")) if sign else dice.pick(("", "", "+"))
    point = "." + fraction if fraction else ""
    return sign + dice.pick(
        (whole + point, "0" * dice.between(1, 9) + whole + point, f"{whole}.{fraction}",
         f"{whole}.{fraction}" + "0" * dice.between(1, 20), f"{whole.lstrip('0')}.{fraction or 0}",
         f"{whole}{point}{dice.pick(('e0', 'E+00', 'e-0'))}", f"{whole}{fraction}0e-{len(fraction) + 1}",
         f".{whole}{fraction}E{len(whole)}", f"{whole[0]}.{whole[1:]}{fraction}e+{len(whole) - 1:02}")) + percent


def respell_word(dice: Dice, word: str) -> str:
    if number := NUMBER.fullmatch(word):
        return respell_number(dice, *number.groups())
    if not word.isascii():
        return word
    word = "colour" if word == "color" and dice.chance(0.5) else word
    return dice.pick((word, word.upper(), word.capitalize(), "".join(dice.pick((c, c.upper())) for c in word)))


def respell(dice: Dice, command: str) -> str:
    """Changes a few things or many, as one oddity in a plain line is what a short cut misses. Adds a line end."""
    odd = dice.pick((0.05, 0.2, 0.8))
    line = dice.pick(STARTS) if dice.chance(odd / 2) else ""
    for i, word in enumerate(command.split(" ")):
        line += "" if i == 0 else dice.pick(SEPARATORS) if dice.chance(odd) else " "
        line += respell_word(dice, word) if dice.chance(odd) else word
    line += dice.pick(TAILS) if dice.chance(odd / 2) else ""
    return line + (dice.pick(LINE_ENDS) if dice.chance(odd) else "\n")


def restyle(dice: Dice, commands: list[str]) -> list[str]:
    """One habit for all the lines, as a program has. Adds line ends."""
    if dice.chance(0.6):
        return [command + "\n" for command in commands]
    start, separator = dice.pick(("", "", "", "  ")), dice.pick((" ", " ", " ", "\t", ",", ", ", "  "))
    end = dice.pick(("\n", "\n", "\r\n", "\r\n", "\r", " \n"))
    upper = dice.chance(0.4)
    return [
        start + (command.upper() if upper and command.isascii() else command).replace(" ", separator) + end
        for command in commands
    ]


def spoil(dice: Dice, command: str) -> str:
    """Usually makes the command wrong."""
    words = command.split(" ")
    at = dice.between(min(1, len(words) - 1), len(words) - 1)
    word = dice.pick(BAD_WORDS if dice.chance(0.6) else ODD_WORDS)
    words[at:at + 1] = dice.pick(([word], [word], [word], [], [words[at], word], [words[at] + dice.pick(BAD_WORDS)]))
    return " ".join(words)
