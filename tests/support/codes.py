"""The codes in a daemon's buffer, and the codes that published formulas give."""
import math
from fractions import Fraction

import numpy as np

from support.daemon import Daemon

TOP_CODES = {"xrgb2101010": (1023, 1023, 1023), "xrgb8888": (255, 255, 255), "rgb565": (31, 63, 31)}


def nearest(value: Fraction | float) -> int:
    """Ties go up."""
    return math.floor(value + Fraction(1, 2))


def pq_signal(luminance: float) -> float:
    """SMPTE ST 2084, with its constants as the standard prints them."""
    y = (luminance / 10000) ** 0.1593017578125
    return ((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y)) ** 78.84375


def deep_levels(ppm: bytes) -> np.ndarray:
    assert ppm.startswith(b"P6\n"), ppm[:500]
    _, size, top, pixels = ppm.split(b"\n", 3)
    assert top == b"65535"
    width, height = map(int, size.split())
    return np.frombuffer(pixels, ">u2").reshape(height, width, 3).astype(int)


def drawn_codes(daemon: Daemon, pixel_format: str, *commands: str) -> np.ndarray:
    """Changes to the format, sends commands that must succeed in silence, and returns each pixel's codes."""
    levels = deep_levels(daemon.talk("\n".join([f"format {pixel_format}", *commands, "screenshot ppm deep"])))
    return np.rint(levels * TOP_CODES[pixel_format] / 65535).astype(int)
