import os

import pytest

from support.fonts import BOLD, CHINESE, MONO, SANS, TERMINUS


@pytest.fixture
def font_folder(tmp_path):
    """The only fonts that fontconfig is told of. It hides bitmap fonts, as Debian does."""
    fonts = tmp_path / "fonts"
    fonts.mkdir()
    for font in (MONO, SANS, BOLD, CHINESE, TERMINUS):
        (fonts / font.name).symlink_to(font)
    (tmp_path / "fonts.conf").write_text(
        f"<fontconfig><dir>{fonts}</dir><cachedir>{tmp_path}</cachedir><selectfont><rejectfont><pattern>"
        "<patelt name='scalable'><bool>false</bool></patelt></pattern></rejectfont></selectfont></fontconfig>")
    return fonts


@pytest.fixture
def start_with_fonts(start, font_folder):
    environment = {**os.environ, "FONTCONFIG_FILE": str(font_folder.parent / "fonts.conf")}
    return lambda size, *options, **popen: start(size, *options, env=environment, **popen)
