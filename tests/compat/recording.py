"""The files of the releases' answers: a line for each script, with its name and digests of it and of its answers.

The pixels of text depend on FreeType and the font. So the plain name of a script with text stands for the script
without its text, and NAME@FONT is the whole script, once for each font_version() that has been recorded.
"""
import ctypes
import functools
import hashlib
import os
import sys
from pathlib import Path

from compat.script import Script
from compat.vocabulary import Release


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def script_digest(script: Script) -> str:
    return digest(" ".join([script.size, *script.options, script.route]).encode() +
                  script.encode("".join(script.lines)))


def answers_digest(answers: list[str]) -> str:
    return digest("\n".join(answers).encode())


@functools.cache
def font_version() -> str:
    """FreeType's version and a digest of the default font.

    A 32-bit FreeType shades large glyphs a little differently. KMSDRAW_32_BITS says that the programs are such,
    although this Python is not."""
    fonts = sorted(Path("/usr/share/fonts").rglob("DejaVuSansMono.ttf"))
    try:
        freetype = ctypes.CDLL("libfreetype.so.6")
    except OSError:
        return "none"
    library, version = ctypes.c_void_p(), [ctypes.c_int() for _ in range(3)]
    freetype.FT_Init_FreeType(ctypes.byref(library))
    freetype.FT_Library_Version(library, *map(ctypes.byref, version))
    freetype.FT_Done_FreeType(library)
    parts = [".".join(str(part.value) for part in version), digest(fonts[0].read_bytes())[:8] if fonts else "none"]
    return "-".join(parts + ["32bit"] * (sys.maxsize < 1 << 32 or "KMSDRAW_32_BITS" in os.environ))


def path_of(release: Release) -> Path:
    return Path(__file__).with_name("answers") / f"{release.commit}.txt"


def read(release: Release) -> dict[str, list[str]]:
    rows = (line.split() for line in path_of(release).read_text().splitlines() if not line.startswith("#"))
    return {name: values for name, *values in rows}


def write(release: Release, rows: dict[str, list[str]]) -> None:
    heading = f"# The answers of commit {release.commit}, made by `tests/compat/release.py record`.\n"
    path_of(release).write_text(heading + "".join(" ".join([name, *values]) + "\n" for name, values in rows.items()))
