"""Builds EDIDs, as VESA's E-EDID and CTA-861 lay them out, and gives them to a guest's connector."""
import struct
from typing import Sequence

NAME, SERIAL = 0xfc, 0xff
# The clock in kHz; then the picture, the sync's start and end, and the total, across and down.
TINY = (6000, 320, 328, 360, 400, 240, 243, 247, 250)


def block(data: bytes) -> bytes:
    return data.ljust(127, b"\0") + bytes([-sum(data) % 256])


def text(tag: int, words: bytes) -> bytes:
    return bytes([0, 0, 0, tag, 0]) + (words + b"\n").ljust(13)[:13]


def timing(numbers: Sequence[int]) -> bytes:
    """With positive syncs, on a picture of 527 by 296 mm. Porches and syncs must be short."""
    clock, width, h_start, h_end, h_total, height, v_start, v_end, v_total = numbers

    def pair(first: int, second: int) -> list[int]:
        return [first & 255, second & 255, first >> 8 << 4 | second >> 8]

    return struct.pack("<H", clock // 10) + bytes([
        *pair(width, h_total - width), *pair(height, v_total - height), h_start - width, h_end - h_start,
        v_start - height << 4 | v_end - v_start, 0, *pair(527, 296), 0, 0, 0x1e])


def monitor(*descriptors: bytes, serial_number: int = 0, video_codes: Sequence[int] = (), data_blocks: bytes = b"") -> bytes:
    """KMS's product 4660 of week 7 of 2020. It has 640x480 at 60 Hz, and whatever is given."""
    base = bytearray(b"\0\xff\xff\xff\xff\xff\xff\0\x2d\xb3" + bytes(117))
    base[10:25] = struct.pack("<HI9B", 4660, serial_number, 7, 30, 1, 3, 0x80, 53, 30, 120, 2)
    base[35], base[38:54] = 0x20, b"\1" * 16
    base[54:54 + 18 * len(descriptors)] = b"".join(descriptors)
    if video_codes:
        data_blocks += bytes([0x40 | len(video_codes), *video_codes])
    base[126] = bool(data_blocks)
    return block(bytes(base)) + (block(bytes([2, 3, 4 + len(data_blocks), 0]) + data_blocks) if data_blocks else b"")


def override(guest, data: bytes | None, connector: str = "Virtual-1") -> None:
    """It shows at the connector's next probe. None gives the connector its own back."""
    escaped = "".join(f"\\{byte:o}" for byte in data) if data else "reset"
    guest.check(f"printf '{escaped}' > /sys/kernel/debug/dri/0/{connector}/edid_override")
