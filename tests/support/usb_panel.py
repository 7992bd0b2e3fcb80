"""A 320x240 RGB565 USB panel for the gud driver. It runs inside a guest, as a FunctionFS gadget.

It keeps its pixels in /run/panel.raw, and logs each upload to /run/panel.log as WxH+X+Y.
The protocol is the kernel's include/drm/gud.h.
"""
import os
import struct
from typing import TextIO

WIDTH, HEIGHT = 320, 240
GET_STATUS, GET_DESCRIPTOR, GET_FORMATS, GET_CONNECTORS = 0x00, 0x01, 0x40, 0x50
GET_CONNECTOR_STATUS, GET_MODES, SET_BUFFER = 0x54, 0x55, 0x60
MAGIC, RGB565, PREFERRED = 0x1d50614d, 0x40, 1 << 10
ANSWERS = {
    GET_STATUS: b"\0",
    GET_DESCRIPTOR: struct.pack("<IBIB5I", MAGIC, 1, 0, 0, 0, WIDTH, WIDTH, HEIGHT, HEIGHT),
    GET_FORMATS: bytes([RGB565]),
    GET_CONNECTORS: struct.pack("<BI", 0, 0),
    GET_CONNECTOR_STATUS: b"\1",
    GET_MODES: struct.pack("<I8HI", 1, *[WIDTH] * 4, *[HEIGHT] * 4, PREFERRED),
}
SETUP_EVENT, TO_HOST = 4, 0x80


def describe(control: int) -> None:
    """One vendor interface with one bulk endpoint, at full and high speed, and no strings."""
    interface = struct.pack("<9B", 9, 4, 0, 0, 1, 0xff, 0, 0, 0)
    speeds = b"".join(interface + struct.pack("<4BHB", 7, 5, 1, 2, packet, 0) for packet in (64, 512))
    os.write(control, struct.pack("<5I", 3, 20 + len(speeds), 3, 2, 2) + speeds)
    os.write(control, struct.pack("<4I", 2, 16, 0, 0))


def receive(bulk: int, glass: int, log: TextIO, request: bytes) -> None:
    x, y, width, height, size = struct.unpack_from("<5I", request)
    # First, so that the line is there by the time that the driver has finished.
    print(f"{width}x{height}+{x}+{y}", file=log)
    pixels = b""
    while len(pixels) < size:
        pixels += os.read(bulk, size - len(pixels))
    for row in range(height):
        os.pwrite(glass, pixels[row * width * 2:(row + 1) * width * 2], ((y + row) * WIDTH + x) * 2)


def main() -> None:
    control = os.open("/run/ffs/ep0", os.O_RDWR)
    describe(control)
    bulk = os.open("/run/ffs/ep1", os.O_RDWR)
    glass = os.open("/run/panel.raw", os.O_RDWR | os.O_CREAT)
    os.ftruncate(glass, WIDTH * HEIGHT * 2)
    with open("/run/panel.log", "a", buffering=1) as log:
        while True:
            kind, request, _, _, length, event = struct.unpack("<BBHHHB3x", os.read(control, 12))
            if event != SETUP_EVENT:
                continue
            try:
                if kind & TO_HOST:
                    os.write(control, ANSWERS.get(request, b"")[:length])
                elif (data := os.read(control, length)) and request == SET_BUFFER:
                    receive(bulk, glass, log, data)
            except OSError:
                pass  # The host gave up on that request.


if __name__ == "__main__":
    main()
