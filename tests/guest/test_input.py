"""Keys, scanners, pointers and touchscreens, through the kernel's evdev, with no udevd running."""
import contextlib
import random
import string

import pytest

from support.daemon import pairs, wait_until
from support.guest import SOCKET, Guest
from support.input_devices import KEYBOARD, Device, chords_of, start_player
from support.scenes import Client

SLOTS = "SLOT ID MT_X MT_Y BTN_TOUCH"
DEVICES = {"mouse": "REL_X REL_Y BTN_LEFT BTN_RIGHT", "touchscreen": SLOTS,
           "touchpad": "ABS_X ABS_Y BTN_LEFT BTN_TOUCH BTN_TOOL_FINGER"}


@pytest.fixture(scope="module")
def guest():
    with Guest("none", modules=["virtio_gpu"], qemu=["-device", "virtio-gpu-pci,max_outputs=2,xres=1024,yres=768"]) as booted:
        start_player(booted)
        yield booted


@contextlib.contextmanager
def plugged_in(guest, daemon, kind):
    with Device(guest, daemon.pid, kind, DEVICES[kind], axes=(100, 1100)) as device:
        yield device.play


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
            play(*["REL_X=1"] * 200)
            guest.check(f"kill -CONT {daemon.pid}")
            wait_until(lambda: any(event.endswith("down BTN_LEFT") for event in watcher.unread()))
        assert pairs(daemon.send("stats")[0])["dropped"] == "1"


class Waiter(Client):
    """Once made, it is in its first wait: the reply to `size` goes out at the end of the turn that starts the wait."""

    def __init__(self, guest, *waits):
        super().__init__(guest, "size", *waits)


def test_one_wait_takes_a_key_or_a_click(guest):
    with guest.daemon(), Waiter(guest, "wait key click", "wait click key 600") as waiter:
        guest.pointer(1, 1, down=True)
        guest.pointer(1, 1, down=False)
        assert waiter.take(1) == ["ok 1023 767"]
        guest.keys("y")
        assert waiter.take(1) == ["ok KEY_Y"]


# How each kind of driver reports a finger that lands at 100,100 of 1000, moves to 300,900 and lifts.
MT_LAND, MT_MOVE, LAND, MOVE = "MT_X=100 MT_Y=100", "MT_X=300 MT_Y=900", "ABS_X=100 ABS_Y=100", "ABS_X=300 ABS_Y=900"
TOUCHSCREENS = {
    "slots": (SLOTS, f"ID=5 {MT_LAND} BTN_TOUCH=1", MT_MOVE, "ID=-1 BTN_TOUCH=0"),
    "slots-hovering": ("SLOT ID MT_X MT_Y ABS_MT_DISTANCE", "ID=5 MT_X=7 MT_Y=7 ABS_MT_DISTANCE=1", f"{MT_LAND} ABS_MT_DISTANCE=0",
                       MT_MOVE, "ABS_MT_DISTANCE=1", "MT_X=7", "ID=-1"),
    "packets": ("MT_X MT_Y", f"{MT_LAND} NEXT", f"{MT_MOVE} NEXT", "NEXT"),
    "packets-button": ("MT_X MT_Y ABS_X ABS_Y BTN_TOUCH", f"{MT_LAND} NEXT BTN_TOUCH=1 {LAND}", f"{MT_MOVE} NEXT {MOVE}", "BTN_TOUCH=0"),
    "packets-pressure": ("MT_X MT_Y ABS_PRESSURE", f"{MT_LAND} NEXT ABS_PRESSURE=9", f"{MT_MOVE} NEXT", "ABS_PRESSURE=0"),
    "packets-size": ("MT_X MT_Y ID ABS_MT_TOUCH_MAJOR BTN_TOUCH", f"ID=1 ABS_MT_TOUCH_MAJOR=9 {MT_LAND} NEXT",
                     f"ID=1 ABS_MT_TOUCH_MAJOR=9 {MT_MOVE} NEXT", f"ID=1 ABS_MT_TOUCH_MAJOR=0 {MT_MOVE} NEXT"),
    "slotless": ("MT_X MT_Y BTN_TOUCH", MT_LAND, "BTN_TOUCH=1", MT_MOVE, "BTN_TOUCH=0"),
    "single": ("ABS_X ABS_Y BTN_TOUCH", f"BTN_TOUCH=1 {LAND}", MOVE, "BTN_TOUCH=0"),
    "single-pressure": ("ABS_X ABS_Y ABS_PRESSURE", f"{LAND} ABS_PRESSURE=9", f"{MOVE} ABS_PRESSURE=5", "ABS_PRESSURE=0"),
    "single-left": ("ABS_X ABS_Y BTN_LEFT", f"BTN_LEFT=1 {LAND}", MOVE, "BTN_LEFT=0"),
}
# It takes the two points to 0.7,0.18 and 0.3,0.34 of the panel.
MATRIX = "0 -0.5 0.75 0.8 0 0.1"
# For each rotation, where they lie in the picture without the matrix, and with it.
TOUCHED = {0: [("102 77", "307 690"), ("716 138", "307 261")], 90: [("77 921", "690 716"), ("138 307", "261 716")]}


@pytest.mark.parametrize("rotation", TOUCHED, scope="class")
class TestTouchscreens:
    @pytest.fixture(scope="class")
    def daemon(self, guest, rotation):
        with guest.daemon("--rotate", str(rotation)) as started:
            yield started

    @pytest.mark.parametrize("kind", TOUCHSCREENS)
    def test_a_stroke_with_and_without_a_matrix(self, guest, daemon, rotation, kind):
        capabilities, *stroke = TOUCHSCREENS[kind]
        button = "BTN_LEFT" if "BTN_LEFT" in capabilities else "BTN_TOUCH"
        with Device(guest, daemon.pid, kind, capabilities) as screen, Client(guest, "subscribe touch pointer") as watcher:
            screen.play(*stroke)
            events = watcher.take(7)
            screen.set_properties(LIBINPUT_CALIBRATION_MATRIX=MATRIX)
            screen.play(*stroke)
            events += watcher.take(7)
        assert events == [f"event {event}" for start, end in TOUCHED[rotation] for event in (
            f"touch 0 {start} down", f"pointer {start} move", f"pointer {start} down {button}",
            f"touch 0 {end} move", f"pointer {end} move", f"touch 0 {end} up", f"pointer {end} up {button}")]


FAR, NEAR_FAR = "MT_X=1000 MT_Y=1000", "MT_X=900 MT_Y=1000"
TWO_FINGERS = {
    SLOTS: [f"SLOT=3 ID=1 {MT_LAND}", f"SLOT=1 ID=2 {FAR}", "MT_X=900", "SLOT=3 ID=-1", f"ID=3 {MT_MOVE}"],
    "MT_X MT_Y": [f"{MT_LAND} NEXT", f"{FAR} NEXT {MT_LAND} NEXT", f"{MT_LAND} NEXT {NEAR_FAR} NEXT", f"{NEAR_FAR} NEXT",
                  f"{MT_MOVE} NEXT {NEAR_FAR} NEXT"],
    # Only the IDs show that the last report has a new finger, and not the first one moved.
    "MT_X MT_Y ID": [f"ID=1 {MT_LAND} NEXT", f"ID=2 {FAR} NEXT ID=1 {MT_LAND} NEXT", f"ID=1 {MT_LAND} NEXT ID=2 {NEAR_FAR} NEXT",
                     f"ID=3 {MT_MOVE} NEXT ID=2 {NEAR_FAR} NEXT"],
}


def test_every_finger_is_reported_until_its_screen_is_unplugged(guest):
    with guest.daemon() as daemon, Client(guest, "subscribe touch") as watcher:
        for capabilities, reports in TWO_FINGERS.items():
            with Device(guest, daemon.pid, "screen", capabilities) as screen:
                screen.play(*reports)
                assert watcher.take(5) == [f"event touch {event}" for event in (
                    "0 102 77 down", "1 1023 767 down", "1 921 767 move", "0 102 77 up", "0 307 690 down")]
            assert sorted(watcher.take(2)) == ["event touch 0 307 690 up", "event touch 1 921 767 up"]


def test_a_touchscreen_belongs_to_the_output_that_udev_names(guest):
    def plug(state):
        guest.check(f"echo {state} > /sys/class/drm/card0-Virtual-2/status; echo change > /sys/class/drm/card0/uevent")

    tap = f"ID=1 {FAR}", "ID=-1"
    with guest.daemon() as daemon, Client(guest, "subscribe touch pointer display") as watcher:
        with Device(guest, daemon.pid, "screen", SLOTS) as screen, Device(guest, daemon.pid, "mouse", DEVICES["mouse"]) as mouse:
            screen.set_properties(WL_OUTPUT="Virtual-2", LIBINPUT_CALIBRATION_MATRIX="1 0 0")
            screen.play(*tap)
            wait_until(lambda: "ignoring touches for 'Virtual-2'" in daemon.log())
            assert "give six numbers" in daemon.log()
            plug("on")
            try:
                assert all("display" in event for event in watcher.take_until("event display Virtual-2 active"))
                daemon.send("output Virtual-2", "mode 800x600")
                screen.play(*tap)
                events = watcher.take_until("event pointer 799 599 up BTN_TOUCH")
                assert "event touch 0 799 599 down" in events and "event pointer 799 599 down BTN_TOUCH" in events
                mouse.play("REL_X=1")
                expect(watcher, "513 384 move")
            finally:
                plug("off")


def test_a_touchscreen_that_cannot_be_read_is_logged_once_and_never_clicks(guest):
    with guest.daemon() as daemon, Client(guest, "subscribe touch pointer key") as watcher:
        for _ in range(2):
            with Device(guest, daemon.pid, "one-axis", "INPUT_PROP_DIRECT MT_X BTN_TOUCH KEY_HOME") as screen:
                screen.play("MT_X=5 BTN_TOUCH=1", "BTN_TOUCH=0", "KEY_HOME=1", "KEY_HOME=0")
                assert watcher.take(2) == ["event key KEY_HOME down", "event key KEY_HOME up"]
        assert daemon.log().count("cannot read touches") == 1 and "(one-axis)" in daemon.log()


@contextlib.contextmanager
def scanner_on(guest, launcher=""):
    with guest.daemon(launcher=launcher) as daemon, Device(guest, daemon.pid, "scanner", KEYBOARD) as scanner:
        if "libxkbcommon" in daemon.send("wait text 0")[0]:
            pytest.skip("built without libxkbcommon")
        yield daemon, scanner


def replies_to(guest, scanner, *lines):
    """Each line is chords, and gets its Enter here."""
    with Waiter(guest, *["wait text"] * len(lines)) as waiter:
        scanner.press(chord for line in lines for chord in [*line.split(), "ENTER"])
        return waiter.take(len(lines))


def test_two_hundred_scans_arrive_exactly_while_frames_are_drawn(guest):
    dice = random.Random(25)
    characters = string.ascii_letters + string.digits + string.punctuation + " "
    scans = ["".join(dice.choices(characters, k=dice.randint(8, 24))) + "." for _ in range(200)]
    with scanner_on(guest) as (daemon, scanner), Waiter(guest, *["wait text"] * len(scans)) as waiter:
        guest.write("/run/frame", "onclose cancel\nframe\npattern smpte\nfill circle 50% 50% 40% #ff000080\npresent")
        painter = guest.check(f'yes "$(cat /run/frame)" | socat -u - UNIX-CONNECT:{SOCKET} & echo $!')
        try:
            wait_until(lambda: pairs(daemon.send("stats")[0])["frames"] != "0")
            before = int(pairs(daemon.send("stats")[0])["frames"])
            scanner.press(chords_of("".join(f"{scan}\n" for scan in scans)))
            assert waiter.take(len(scans)) == [f"ok {scan}" for scan in scans]
            stats = pairs(daemon.send("stats")[0])
            assert int(stats["frames"]) > before and stats["dropped"] == "0"
        finally:
            guest.run(f"kill {painter}; wait {painter}")


def test_keys_become_text(guest):
    typed = {"CAPSLOCK A 1 LEFTSHIFT+B CAPSLOCK C": "A1bc", "KP1 NUMLOCK KP2 KPMINUS KPDOT": "12-.",
             "BACKSPACE A B BACKSPACE F1 LEFT C": "ac", "T I M E O U T": "timeout", "ENTER A KPENTER": "a",
             "LEFTCTRL+J A LEFTCTRL+RIGHTBRACE TAB ESC LEFTCTRL+J LEFTCTRL+M": r"a\x1d\x09\x1b\x0a\x0d"}
    with scanner_on(guest, "XKB_DEFAULT_LAYOUT=") as (daemon, scanner):
        assert replies_to(guest, scanner, *typed) == [f"ok {text}" for text in typed.values()]
        assert daemon.send("wait text 0.01") == ["ok"]


def test_a_german_layout_gives_german_text(guest):
    typed = {"LEFTSHIFT+G R LEFTBRACE MINUS E SPACE Y Z SLASH LEFTSHIFT+7 RIGHTALT+Q RIGHTALT+E": "Grüße zy-/@€",
             "A SEMICOLON BACKSPACE": "a", "GRAVE SPACE EQUAL LEFTSHIFT+E": "^É"}
    with scanner_on(guest, "XKB_DEFAULT_LAYOUT=de") as (_, scanner):
        *replies, refusal = replies_to(guest, scanner, *typed, "GRAVE Q")
        assert replies == [f"ok {text}" for text in typed.values()]
        assert refusal.startswith("error") and "dead key" in refusal


def test_an_unknown_layout_is_an_error(guest):
    with scanner_on(guest, "XKB_DEFAULT_LAYOUT=nowhere") as (_, scanner):
        (reply,) = replies_to(guest, scanner, "A")
        assert reply.startswith("error 2:") and "XKB_DEFAULT_LAYOUT" in reply


def test_scans_outside_a_wait(guest):
    with scanner_on(guest) as (daemon, scanner):
        # A scan that begins before the wait is whole, and another keyboard does not get into it.
        scanner.press(chords_of("SN-20a48/7" * 3 + "\n"), gap=0.05, waits=False)
        guest.keys("y")
        assert daemon.send("wait text") == ["ok " + "SN-20a48/7" * 3]
        # Scans between two connections are kept, in order, and are given once.
        scanner.press(chords_of("one\ntwo\n"))
        assert daemon.send("wait text 9", "wait text 9", "wait text 0") == ["ok one", "ok two", "ok"]
        # An old scan is not kept, and nor is a key that was meant for something else.
        scanner.press(chords_of("old\ny"))
        guest.check("sleep 6")
        with Waiter(guest, "wait text") as waiter:
            # A person may take any time over a line while the script waits.
            scanner.press(chords_of("ab\n"), gap=1.2)
            assert waiter.take(1) == ["ok ab"]


@pytest.mark.parametrize("end", ["", "\n"], ids=["enter-lost", "enter-heard"])
def test_a_scan_that_lost_keys_is_an_error(guest, end):
    with scanner_on(guest) as (daemon, scanner), Waiter(guest, "wait text", "wait text") as waiter:
        scanner.press(["A", "CAPSLOCK"])
        guest.check(f"kill -STOP {daemon.pid}")
        scanner.press(chords_of("0123456789" * 4 + "\n" * (not end)), gap=0)
        if end:
            scanner.play("KEY_ENTER=1")
        guest.check(f"kill -CONT {daemon.pid}")
        (reply,) = waiter.take(1)
        assert reply.startswith("error 2:") and "dropped" in reply
        scanner.play("KEY_ENTER=0")
        scanner.press(chords_of("Next\n"))
        assert waiter.take(1) == ["ok Next"]
        assert pairs(daemon.send("stats")[0])["dropped"] == "1"
