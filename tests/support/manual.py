"""The manual's commands and pictures. With UPDATE_GALLERY=1, the tests that make a picture save it again."""
import os
import re
from typing import NamedTuple

import numpy
from PIL import Image

from support.daemon import SOURCE

DOCS = SOURCE / "docs"


class Block(NamedTuple):
    commands: str
    output: str | None  # if a `text` block follows


def blocks_of(page: str) -> list[Block]:
    found = re.finditer(r"```sh\n(.*?)```(?:\n\n```text\n(.*?)\n```)?", (DOCS / f"{page}.md").read_text(), re.S)
    return [Block(*match.groups()) for match in found]


def script_of(blocks: list[Block], folder: object, after_each: str = "") -> str:
    """For `sh -e`. Block N's output goes to the file N in the folder."""
    return "".join(f"{{\n{block.commands}}} > '{folder}/{number}' 2>&1\ntest $? = 0\n{after_each}\n"
                   for number, block in enumerate(blocks))


def assert_output(block: Block, output: str) -> None:
    """The daemon's log is left out, as it comes whenever it likes."""
    shown = "\n".join(line for line in output.splitlines() if not line.startswith("kmsdrawd: "))
    if block.output is None:
        assert not re.search(r"^(error \d|argument:\d|stdin:\d|kmsdraw: (?!the times had))", shown, re.M), block.commands + shown
    else:
        assert shown == block.output, block.commands + shown


def keep_for_the_manual(picture: Image.Image, name: str) -> None:
    if os.environ.get("UPDATE_GALLERY"):
        picture.save(DOCS / "images" / f"{name}.png", optimize=True)


def assert_is_the_manuals(new: Image.Image, name: str, has_text: bool) -> None:
    keep_for_the_manual(new, name)
    kept = Image.open(DOCS / "images" / f"{name}.png").convert("RGB")
    assert kept.size == new.size
    # Versions of the font and of FreeType move the edges of glyphs, which blurring hides.
    kept, new, slack = (kept.reduce(16), new.reduce(16), 16) if has_text else (kept, new, 1)
    assert abs(numpy.asarray(kept, int) - numpy.asarray(new, int)).max() <= slack, name
