"""The manual's pictures. With UPDATE_GALLERY=1, the tests that make them save them again."""
import os

from PIL import Image

from support.daemon import SOURCE

DOCS = SOURCE / "docs"


def keep_for_the_manual(picture: Image.Image, name: str) -> None:
    if os.environ.get("UPDATE_GALLERY"):
        picture.save(DOCS / "images" / f"{name}.png", optimize=True)
