"""Run inside a guest: makes an input device, and plays it the events read from standard input.

    python3 uinput.py mouse|touchscreen|touchpad

Each line is one report, as NAME=VALUE words. The device goes away at the end of input.
"""
import fcntl
import os
import struct
import sys

EV_KEY, EV_REL, EV_ABS = 1, 2, 3
# From linux/input-event-codes.h and linux/uinput.h.
CODES = {"BTN_LEFT": (EV_KEY, 0x110), "BTN_RIGHT": (EV_KEY, 0x111), "BTN_TOOL_FINGER": (EV_KEY, 0x145),
         "BTN_TOUCH": (EV_KEY, 0x14a), "REL_X": (EV_REL, 0), "REL_Y": (EV_REL, 1), "ABS_X": (EV_ABS, 0),
         "ABS_Y": (EV_ABS, 1), "SLOT": (EV_ABS, 0x2f), "MT_X": (EV_ABS, 0x35), "MT_Y": (EV_ABS, 0x36),
         "ID": (EV_ABS, 0x39)}
UI_SET_EVBIT, UI_DEV_SETUP, UI_ABS_SETUP, UI_DEV_CREATE = 0x40045564, 0x405c5503, 0x401c5504, 0x5501
DEVICES = {"mouse": "REL_X REL_Y BTN_LEFT BTN_RIGHT", "touchscreen": "SLOT ID MT_X MT_Y BTN_TOUCH",
           "touchpad": "ABS_X ABS_Y BTN_LEFT BTN_TOUCH BTN_TOOL_FINGER"}
RANGES = {"SLOT": (0, 4), "ID": (0, 65535)}
POSITIONS = (100, 1100)


def create(kind: str) -> int:
    device = os.open("/dev/uinput", os.O_WRONLY)
    for name in DEVICES[kind].split():
        event_type, code = CODES[name]
        fcntl.ioctl(device, UI_SET_EVBIT, event_type)
        fcntl.ioctl(device, UI_SET_EVBIT + event_type, code)
        if event_type == EV_ABS:
            fcntl.ioctl(device, UI_ABS_SETUP, struct.pack("H6i", code, 0, *RANGES.get(name, POSITIONS), 0, 0, 0))
    fcntl.ioctl(device, UI_DEV_SETUP, struct.pack("4H80sI", 0, 0, 0, 0, kind.encode(), 0))
    fcntl.ioctl(device, UI_DEV_CREATE)
    return device


def main() -> None:
    device = create(sys.argv[1])
    for line in sys.stdin:
        events = [(*CODES[name], int(value)) for name, value in (word.split("=") for word in line.split())]
        os.write(device, b"".join(struct.pack("llHHi", 0, 0, *event) for event in [*events, (0, 0, 0)]))


if __name__ == "__main__":
    main()
