"""Run inside a guest by support.input_devices: makes input devices, and plays them events.

It reads one command a line, and answers those marked *. An EVENT is TYPE,CODE,VALUE in numbers.

    create NAME CAPABILITY...   * with the node's name. Each is TYPE,CODE,MINIMUM,MAXIMUM
    destroy NAME                *
    play NAME EVENT...
    sleep SECONDS
    sync                        *
"""
import fcntl
import os
import struct
import sys
import time

EV_ABS, PROPERTY = 3, -1
# From linux/uinput.h.
UI_SET_EVBIT, UI_SET_PROPBIT, UI_GET_SYSNAME = 0x40045564, 0x4004556e, 0x8040552c
UI_DEV_SETUP, UI_ABS_SETUP, UI_DEV_CREATE = 0x405c5503, 0x401c5504, 0x5501


def create(name: str, capabilities: list[list[int]]) -> int:
    device = os.open("/dev/uinput", os.O_WRONLY)
    for event_type, code, minimum, maximum in capabilities:
        if event_type == PROPERTY:
            fcntl.ioctl(device, UI_SET_PROPBIT, code)
            continue
        fcntl.ioctl(device, UI_SET_EVBIT, event_type)
        fcntl.ioctl(device, UI_SET_EVBIT + event_type, code)
        if event_type == EV_ABS:
            fcntl.ioctl(device, UI_ABS_SETUP, struct.pack("H6i", code, 0, minimum, maximum, 0, 0, 0))
    fcntl.ioctl(device, UI_DEV_SETUP, struct.pack("4H80sI", 0, 0, 0, 0, name.encode(), 0))
    fcntl.ioctl(device, UI_DEV_CREATE)
    return device


def node_of(device: int) -> str:
    folder = fcntl.ioctl(device, UI_GET_SYSNAME, bytes(64)).rstrip(b"\0").decode()
    return next(name for name in os.listdir(f"/sys/class/input/{folder}") if name.startswith("event"))


def main() -> None:
    devices: dict[str, int] = {}
    for line in sys.stdin:
        command, *words = line.split()
        numbers = [list(map(int, word.split(","))) for word in words[1:]]
        if command == "play":
            os.write(devices[words[0]], b"".join(struct.pack("llHHi", 0, 0, *event) for event in numbers))
        elif command == "sleep":
            time.sleep(float(words[0]))
        elif command == "create":
            devices[words[0]] = create(words[0], numbers)
            print(node_of(devices[words[0]]), flush=True)
        else:
            if command == "destroy":
                os.close(devices.pop(words[0]))
            print("done", flush=True)


if __name__ == "__main__":
    main()
