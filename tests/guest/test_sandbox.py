"""Fonts and pictures under the installed service's sandbox."""
import base64
import io

from PIL import Image

from guest.test_systemd import booted, guest
from support.daemon import Daemon

__all__ = ["booted", "guest"]


def test_fonts_are_found_and_pictures_shown(guest):
    file = io.BytesIO()
    Image.radial_gradient("L").resize((12, 12)).save(file, "png")
    script = ["clear navy", "antialias on", "textsize 40", "text 9 9 温度 שלום", "font DejaVu Serif:bold",
              "text 9 60 AVAST", "font Terminus", "text 9 120 Pump", "image 300 9 599 308",
              base64.encodebytes(file.getvalue()).decode() + "end", "encoding windows-1251"]
    with Daemon("1024x768") as outside:
        wanted = outside.draw(*script, "encoding utf-8", "text 9 160 Насос")
    stream = base64.encodebytes("\n".join(script).encode() + "\ntext 9 160 Насос\nsync\n".encode("cp1251"))
    guest.write("/run/script", stream.decode())
    assert guest.check("base64 -d /run/script | socat -t100 - UNIX-CONNECT:/run/kmsdraw.sock") == "ok"
    guest.wait_for_picture(wanted)
