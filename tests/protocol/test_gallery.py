"""The manual's pictures are what its scripts draw. UPDATE_GALLERY=1 draws them again."""
import subprocess

import pytest
from PIL import Image

from support.daemon import KMSDRAWD, PATIENCE
from support.manual import DOCS, assert_is_the_manuals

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
    assert_is_the_manuals(new, name, has_text="\ntext " in script.read_text())
