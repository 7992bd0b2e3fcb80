"""The families of scripts. A name such as `mixed-3` is a family and a seed, and always gives the same script."""
import dataclasses
import re

from compat.dice import Dice
from compat.pixel_scripts import PENS, frames, lettering, lines, mixed, patterns, runs, small
from compat.script import Script
from compat.scripts_0_2 import pictures, settings, typeset
from compat.syntax_scripts import numbers, spelled, typos, words
from compat.vocabulary import FIRST, V0_2, Release

# The first release drew a box, a colour code, an invisible character or a byte of no code page for these.
MISDRAWN = re.compile("[\uff11\x1b\udcc3\udcff]|(?<=1)\ufeff")
# An error in the releases, but a share of the screen after them.
SIZE_AS_SHARE = re.compile("(width|textsize).*%", re.I)
NEEDS_A_FONT = re.compile("text|measure|card|font|align|background", re.I)


def text(dice: Dice, seed: int) -> Script:
    if seed % 4 == 1:
        script = spelled(dice, seed // 4, ["text"])
        script.lines = [MISDRAWN.sub("?", line) for line in script.lines]
        return script
    return frames(dice, seed, ["text"]) if seed % 8 == 2 else lettering(dice, seed)


# Each with how many of its seeds are recorded, and from which release.
FAMILIES = {
    "runs": (runs, len(PENS) + 8, FIRST), "lines": (lines, 7, FIRST), "mixed": (mixed, 10, FIRST),
    "patterns": (patterns, 20, FIRST), "small": (small, 60, FIRST), "frames": (frames, 10, FIRST),
    "spelled": (spelled, 28, FIRST), "words": (words, 5, FIRST), "typos": (typos, 11, FIRST),
    "numbers": (numbers, 5, FIRST), "text": (text, 16, FIRST), "pictures": (pictures, 16, V0_2),
    "settings": (settings, 8, V0_2), "typeset": (typeset, 8, V0_2)
}


def recorded(release: Release) -> list[str]:
    return [f"{family}-{seed}" for family, (_, count, of) in FAMILIES.items() if of == release for seed in range(count)]


def script_named(name: str) -> Script:
    family, seed = name.split("-")
    make, _, release = FAMILIES[family]
    script = make(Dice(name), int(seed))
    lines = [line.replace("%", "$") if "%" in line and SIZE_AS_SHARE.search(line) else line for line in script.lines]
    return dataclasses.replace(script, lines=lines, release=release)


def has_text(name: str) -> bool:
    return name.startswith(("text-", "typeset-"))


def without_text(script: Script) -> Script:
    """The rest of the script, whose pixels are the same with any font and any FreeType."""
    return dataclasses.replace(script, lines=[line for line in script.lines if not NEEDS_A_FONT.search(line)])
