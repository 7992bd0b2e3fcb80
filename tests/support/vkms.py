"""A guest whose card is vkms, which has a true vblank and gives a CRC of what it scans out."""
import re
import zlib
from typing import Sequence

import numpy
from PIL import Image

from support.daemon import wait_until
from support.guest import Guest, GuestDaemon

SMALL = (320, 240)
CRC = "/sys/kernel/debug/dri/0/crtc-0/crc/data"
PARAMETERS = "/sys/module/vkms/parameters"
# As tests/guest/drivers/vkms.patch describes them.
PLAIN = {"status": 1, "small": 0, "edid": 0, "stall": 0, "dirty": 0, "refuse": 0, "lose_events": 0}
CONNECTED, DISCONNECTED, UNKNOWN = 1, 2, 3
APIS = {"atomic": "", "legacy": "KMSDRAW_NO_ATOMIC=1"}


def crc_of(picture: Image.Image) -> int:
    """vkms hashes 16-bit alpha, red, green and blue, after planes and gamma, with no inversions."""
    wide = numpy.full((picture.height, picture.width, 4), 0xffff, "<u2")
    wide[..., 1:] = numpy.asarray(picture.convert("RGB"), "<u2") * 257
    return zlib.crc32(wide.tobytes(), 0xffffffff) ^ 0xffffffff


def crcs_in(text: str) -> list[int]:
    return [int(crc, 16) for crc in re.findall(r"0x\w{8} (0x\w{8})", text)]


class Vkms(Guest):
    """Its console has a small extra mode, as hashing each refresh is slow under emulation."""

    def __init__(self, qemu: Sequence[str] = ()):
        super().__init__("vkms", qemu=qemu, kernel_options="video=Virtual-1:320x240MR")

    def set(self, **traits: int) -> None:
        self.check("; ".join(f"echo {value} > {PARAMETERS}/{name}" for name, value in traits.items()))

    def hotplug(self, **traits: int) -> None:
        self.set(**traits)
        self.check("echo change > /sys/class/drm/card0/uevent")

    def small_daemon(self, *options: str, api: str = "atomic") -> GuestDaemon:
        return self.daemon("--mode", "320x240", *options, launcher=APIS[api])

    def scanout_crc(self) -> int | None:
        """None while the CRTC is off."""
        return next(iter(crcs_in(self.run(f"head -n 1 {CRC}")[1])), None)

    def wait_for_scanout(self, expected: Image.Image) -> None:
        crc = crc_of(expected)
        wait_until(lambda: self.scanout_crc() == crc, "the scanout to be the expected picture")
