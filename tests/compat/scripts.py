"""The families of scripts. A name such as `mixed-3` is a family and a seed, and always gives the same script."""
import re

from compat.dice import Dice
from compat.pixel_scripts import PENS, frames, lettering, lines, mixed, patterns, runs, small
from compat.script import Script
from compat.syntax_scripts import numbers, spelled, typos, words

# The release drew a box, a colour code, an invisible character or a byte of no code page for these.
MISDRAWN = re.compile("[\uff11\x1b\udcc3\udcff]|(?<=1)\ufeff")


def text(dice: Dice, seed: int) -> Script:
    """The only family that needs a font."""
    if seed % 4 == 1:
        script = spelled(dice, seed // 4, ["text"])
        script.lines = [MISDRAWN.sub("?", line) for line in script.lines]
        return script
    return frames(dice, seed, ["text"]) if seed % 8 == 2 else lettering(dice, seed)


# With how many seeds of each are recorded.
FAMILIES = {
    "runs": (runs, len(PENS) + 8), "lines": (lines, 7), "mixed": (mixed, 10), "patterns": (patterns, 20),
    "small": (small, 60), "frames": (frames, 10), "spelled": (spelled, 28), "words": (words, 5), "typos": (typos, 11),
    "numbers": (numbers, 5), "text": (text, 16)
}
RECORDED = [f"{family}-{seed}" for family, (_, count) in FAMILIES.items() for seed in range(count)]


def script_named(name: str) -> Script:
    family, seed = name.split("-")
    return FAMILIES[family][0](Dice(name), int(seed))
