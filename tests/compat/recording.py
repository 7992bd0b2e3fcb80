"""The file of the release's answers: a line for each script, with its name and digests of it and of its answers."""
import ctypes
import hashlib
from pathlib import Path

from compat.script import Script

RELEASE = "d07ba59"
PATH = Path(__file__).with_name("answers.txt")


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def script_digest(script: Script) -> str:
    return digest(" ".join([script.size, *script.options, script.route]).encode() +
                  script.encode("".join(script.lines)))


def answers_digest(answers: list[str]) -> str:
    return digest("\n".join(answers).encode())


def font_versions() -> list[str]:
    """FreeType's version and a digest of the default font, on which the pixels of text depend."""
    fonts = sorted(Path("/usr/share/fonts").rglob("DejaVuSansMono.ttf"))
    try:
        freetype = ctypes.CDLL("libfreetype.so.6")
    except OSError:
        return ["none"]
    library, version = ctypes.c_void_p(), [ctypes.c_int() for _ in range(3)]
    freetype.FT_Init_FreeType(ctypes.byref(library))
    freetype.FT_Library_Version(library, *map(ctypes.byref, version))
    freetype.FT_Done_FreeType(library)
    return [".".join(str(part.value) for part in version), digest(fonts[0].read_bytes()) if fonts else "none"]


def read() -> dict[str, list[str]]:
    rows = (line.split() for line in PATH.read_text().splitlines() if not line.startswith("#"))
    return {name: values for name, *values in rows}


def write(rows: dict[str, list[str]]) -> None:
    heading = f"# The answers of commit {RELEASE}, made by `tests/compat/release.py record`.\n"
    PATH.write_text(heading + "".join(" ".join([name, *values]) + "\n" for name, values in rows.items()))
