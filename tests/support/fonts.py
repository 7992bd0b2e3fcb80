"""The fonts that the tests of text use, and a way to compare text that two programs have drawn."""
from pathlib import Path

import numpy
import pytest
from PIL import Image, features

from support.daemon import BUILD

FONTS = Path("/usr/share/fonts")
MONO = FONTS / "truetype/dejavu/DejaVuSansMono.ttf"
SANS = FONTS / "truetype/dejavu/DejaVuSans.ttf"
BOLD = FONTS / "truetype/dejavu/DejaVuSans-Bold.ttf"
CHINESE = FONTS / "truetype/wqy/wqy-microhei.ttc"
TERMINUS = FONTS / "opentype/terminus/terminus-normal.otb"

CONFIGURED = (BUILD / "config.h").read_text()
needs_fonts = pytest.mark.skipif(
    not all(f"#define HAVE_{name} 1" in CONFIGURED for name in ("FREETYPE", "FONTCONFIG", "HARFBUZZ"))
    or not all(font.exists() for font in (MONO, SANS, BOLD, CHINESE, TERMINUS)) or not features.check("raqm"),
    reason="needs FreeType, fontconfig, HarfBuzz, the fonts that ./run installs, and Pillow with raqm")


def near(first: Image.Image, second: Image.Image) -> bool:
    """Whether all the ink of each is within two pixels of the other's."""
    def is_covered(ink: numpy.ndarray, by: numpy.ndarray) -> bool:
        spread = [numpy.roll(by, (x, y), (0, 1)) for x in range(-2, 3) for y in range(-2, 3)]
        return numpy.any(spread, axis=0)[ink].all()

    one, other = (numpy.asarray(picture.convert("L")) > 100 for picture in (first, second))
    return one.any() and is_covered(one, other) and is_covered(other, one)
