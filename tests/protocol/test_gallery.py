"""The manual's pictures are what its scripts draw. UPDATE_GALLERY=1 draws them again."""
import os
import subprocess

import numpy
import pytest
from PIL import Image

from support.daemon import KMSDRAWD, PATIENCE, SOURCE

DOCS = SOURCE / "docs"
# Each script's screen, and how many times the manual magnifies it.
GALLERY = {"shapes": ("440x140", 1), "pixels": ("54x26", 8), "strokes": ("440x126", 1), "dashes": ("440x100", 1),
           "blends": ("440x105", 1), "gauge": ("240x200", 1), "text": ("440x96", 1)}


def test_the_manual_shows_every_script():
    assert {script.stem for script in (DOCS / "gallery").glob("*.kms")} == set(GALLERY)
    manual = (DOCS / "drawing.md").read_text() + (DOCS / "text.md").read_text()
    for name in GALLERY:
        assert f"(gallery/{name}.kms)" in manual and f"(images/{name}.png)" in manual


@pytest.mark.parametrize("name", GALLERY)
def test_the_picture_is_current(name, tmp_path):
    size, scale = GALLERY[name]
    script = DOCS / "gallery" / f"{name}.kms"
    drawn = subprocess.run([KMSDRAWD, "--headless", size, "--script", script, "--snapshot", tmp_path / "new.png"],
                           capture_output=True, text=True, timeout=PATIENCE)
    if "no FreeType" in drawn.stderr or "no font is installed" in drawn.stderr:
        pytest.skip("needs FreeType and a font")
    assert drawn.returncode == 0, drawn.stderr
    new = Image.open(tmp_path / "new.png").convert("RGB")
    new = new.resize((new.width * scale, new.height * scale), Image.NEAREST)
    if os.environ.get("UPDATE_GALLERY"):
        new.save(DOCS / "images" / f"{name}.png", optimize=True)

    kept = Image.open(DOCS / "images" / f"{name}.png").convert("RGB")
    assert kept.size == new.size
    if "\ntext " in script.read_text():
        # Versions of the font and of FreeType move the edges of glyphs, which blurring hides.
        kept, new, slack = kept.reduce(16), new.reduce(16), 16
    else:
        slack = 1
    assert abs(numpy.asarray(kept, int) - numpy.asarray(new, int)).max() <= slack
