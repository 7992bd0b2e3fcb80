"""Keys and pointers, through the kernel's evdev, with no udevd running."""
import contextlib

import pytest

from support.daemon import SOURCE, wait_until
from support.guest import Guest
from support.scenes import Client


@pytest.fixture(scope="module")
def guest():
    with Guest("bochs") as booted:
        booted.check("mkfifo /run/reports")
        yield booted


@contextlib.contextmanager
def plugged_in(guest, daemon, kind):
    """Yields a function that plays reports on a new device, once the daemon has opened it."""
    def count():
        return int(guest.check(f"ls -l /proc/{daemon.pid}/fd 2>/dev/null | grep -c /dev/input/event"))

    before = count()
    guest.check(f"/usr/bin/python3 -IS '{SOURCE}/tests/support/uinput.py' {kind} < /run/reports & exec 7> /run/reports")
    try:
        wait_until(lambda: count() == before + 1, "the daemon to open the device")
        # The answer shows that the daemon has also finished asking the device for its state.
        daemon.send("size")
        yield lambda *reports: guest.check("printf '%s\\n' " + " ".join(f"'{report}'" for report in reports) + " >&7")
    finally:
        guest.check("exec 7>&-")
    wait_until(lambda: count() == before, "the daemon to close the device")


def expect(watcher, *events):
    assert watcher.take(len(events)) == [f"event pointer {event}" for event in events]


def test_keys_are_reported_and_end_a_wait(guest):
    with guest.daemon(), Client(guest, "subscribe key") as watcher:
        guest.keys("shift", "a")
        assert watcher.take(4) == [f"event key KEY_{key}" for key in ("LEFTSHIFT down", "A down", "A up", "LEFTSHIFT up")]
        guest.check("kmsdraw 'wait key' 'wait click' > /run/answers &")
        wait_until(lambda: guest.keys("spc") or guest.pointer(1, 1, True) or guest.pointer(1, 1, False)
                   or guest.check("cat /run/answers") == "KEY_SPACE\n1023 767")


# Where the points at (1/4, 0) and (1, 3/4) of a 1024x768 panel lie in the picture.
PLACES = {0: ("256 0", "1023 575"), 90: ("0 767", "575 0"), 180: ("767 767", "0 192"), 270: ("767 256", "192 1023")}


@pytest.mark.parametrize("rotation", PLACES)
def test_a_tablet_drag(guest, rotation):
    start, end = PLACES[rotation]
    with guest.daemon("--rotate", str(rotation)), Client(guest, "subscribe pointer") as watcher:
        guest.pointer(0.25, 0, down=True)
        guest.pointer(1, 0.75)
        guest.pointer(1, 0.75, down=False)
        expect(watcher, f"{start} move", f"{start} down BTN_LEFT", f"{end} move", f"{end} up BTN_LEFT")


@pytest.mark.parametrize("rotation, near_middle, corner", [(0, "522 364", "1023 0"), (90, "394 492", "767 0")])
def test_a_mouse_added_later_moves_as_the_user_sees_it(guest, rotation, near_middle, corner):
    with guest.daemon("--rotate", str(rotation)) as daemon, Client(guest, "subscribe pointer") as watcher:
        with plugged_in(guest, daemon, "mouse") as play:
            play("REL_X=10 REL_Y=-20", "BTN_RIGHT=1 REL_X=2000000000 REL_Y=-5000")
            expect(watcher, f"{near_middle} move", f"{corner} move", f"{corner} down BTN_RIGHT")
        expect(watcher, f"{corner} up BTN_RIGHT")


@pytest.mark.parametrize("rotation", [0, 90])
def test_a_touchscreen_added_later_follows_the_first_finger(guest, rotation):
    start, end = PLACES[rotation]
    with guest.daemon("--rotate", str(rotation)) as daemon, Client(guest, "subscribe pointer") as watcher:
        with plugged_in(guest, daemon, "touchscreen") as play:
            # The axes run from 100 to 1100, and the finger strays past that.
            play("SLOT=1 ID=7 MT_X=350 MT_Y=100 BTN_TOUCH=1", "SLOT=0 ID=8 MT_X=600 MT_Y=600",
                 "SLOT=1 MT_X=1200 MT_Y=850 SLOT=0 MT_X=700", "SLOT=1 ID=-1", "SLOT=0 MT_X=800", "ID=-1 BTN_TOUCH=0",
                 "ID=9 MT_X=350 MT_Y=100 BTN_TOUCH=1")
            expect(watcher, f"{start} move", f"{start} down BTN_TOUCH", f"{end} move", f"{end} up BTN_TOUCH",
                   f"{start} move", f"{start} down BTN_TOUCH")


def test_a_touchpad_moves_the_pointer_by_strokes(guest):
    with guest.daemon() as daemon, Client(guest, "subscribe pointer") as watcher:
        with plugged_in(guest, daemon, "touchpad") as play:
            play("ABS_X=100 ABS_Y=100 BTN_TOUCH=1 BTN_TOOL_FINGER=1", "ABS_X=350", "BTN_TOUCH=0 BTN_TOOL_FINGER=0",
                 "ABS_X=900 ABS_Y=600 BTN_TOUCH=1 BTN_TOOL_FINGER=1", "ABS_Y=350", "BTN_LEFT=1")
            expect(watcher, "768 384 move", "768 192 move", "768 192 down BTN_LEFT")


def test_a_press_among_events_that_the_kernel_dropped_is_not_lost(guest):
    with guest.daemon() as daemon, Client(guest, "subscribe pointer") as watcher:
        with plugged_in(guest, daemon, "mouse") as play:
            guest.check(f"kill -STOP {daemon.pid}")
            play("BTN_LEFT=1")
            # More than a pipe holds, so that most has been played by the end.
            guest.check("yes 'REL_X=1" + " " * 100 + "' | head -n 2000 >&7")
            guest.check(f"kill -CONT {daemon.pid}")
            wait_until(lambda: any(event.endswith("down BTN_LEFT") for event in watcher.unread()))
