"""Picture files for tests, and the `image` command that sends one."""
import base64
import io
import struct
import zlib
from typing import Any

import numpy
from PIL import Image


def noise(mode: str, size: tuple[int, int], seed: int = 1) -> Image.Image:
    shape = (size[1], size[0], len(mode))
    return Image.frombytes(mode, size, numpy.random.default_rng(seed).integers(0, 256, shape, numpy.uint8).tobytes())


def saved(picture: Image.Image, kind: str = "png", **options: Any) -> bytes:
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def image(box: str, file: bytes, width: int = 76) -> str:
    text = base64.b64encode(file).decode()
    return "\n".join([f"image {box}", *(text[i:i + width] for i in range(0, len(text), width)), "end"])


def chunk(name: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def png(width: int, height: int, rows: bytes, depth: int = 8, kind: int = 2, interlace: int = 0, extra: bytes = b"") -> bytes:
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, kind, 0, 0, interlace))
    return b"\x89PNG\r\n\x1a\n" + header + extra + chunk(b"IDAT", zlib.compress(rows, 1)) + chunk(b"IEND", b"")
