"""The factory guide's station, played through on the installed service, with a real udev."""
import subprocess

import pytest

from support.daemon import BUILD, Daemon, wait_until
from support.guest import Guest, check_requirements, unavailable
from support.input_devices import KEYBOARD, Device, chords_of, start_player
from support.manual import blocks_of
from support.scenes import PANEL, WHITE
from support.traits import LAMP, Traits

NAVY, DARK_GREEN, DARK_RED = (0, 0, 128), (0, 100, 0), (139, 0, 0)
# For each question's pattern, a pixel and a colour that the picture before does not have.
QUESTIONS = [((200, 10), (191, 191, 0)), ((1023, 200), (255, 0, 0)), ((0, 200), WHITE)]
SETTINGS = "/etc/systemd/system/kmsdraw.service.d/station.conf"
# The touchscreen is wired with left and right swapped.
RULE = 'KERNEL=="event*", ATTRS{name}=="touchscreen", ENV{LIBINPUT_CALIBRATION_MATRIX}="-1 0 1 0 1 0"'


class Operator:
    def __init__(self, guest, pid):
        self.guest = guest
        self.has_screen = True
        self.keyboard = Device(guest, pid, "keyboard", KEYBOARD)
        self.scanner = Device(guest, pid, "scanner", KEYBOARD)
        self.touchscreen = Device(guest, pid, "touchscreen", "MT_X MT_Y BTN_TOUCH")

    def await_wait(self, kind):
        """For a wait that draws nothing, and so has a call of kmsdraw to itself."""
        self.guest.wait_for(rf"grep -qsaP '^kmsdraw\0wait\0{kind}' /proc/[0-9]*/cmdline && kmsdraw stats | grep -q ' clients=2 '")

    def see(self, place, color):
        if self.has_screen:
            self.guest.wait_for_screen(lambda screen: screen.getpixel(place) == color)
        else:
            self.guest.wait_for("kmsdraw get %d %d | grep -q '#%02x%02x%02x'" % (*place, *color))
        # Drawing can show a moment before the daemon reaches the wait that follows it.
        self.guest.send("sync")

    def start(self, chords):
        self.guest.check("kmsdraw clear; rm -f results.tsv; sh station.sh > /run/station.out 2>&1 & station=$!")
        self.see((0, 0), NAVY)
        self.await_wait("text")
        self.scanner.press(chords)

    def touch(self, column, row, lit=None):
        lit_column, lit_row = lit or (column, row)
        self.see((170 + 341 * lit_column, 128 + 256 * lit_row), WHITE)
        self.touchscreen.play(f"MT_X={833 - 333 * column} MT_Y={167 + 333 * row} BTN_TOUCH=1", "BTN_TOUCH=0")

    def touch_all(self):
        for row in range(3):
            for column in range(3):
                self.touch(column, row)

    def result(self):
        """The status, and the log's columns after the time."""
        status = self.guest.run("wait $station")[0]
        assert self.guest.check("cat /run/station.out") == ""
        (line,) = self.guest.check("cat results.tsv").splitlines()
        return status, line.split("\t")[1:]


@pytest.fixture(scope="module")
def operator(tmp_path_factory):
    check_requirements(systemd=True)
    staged = tmp_path_factory.mktemp("installed")
    subprocess.run(["make", "-C", BUILD, "install", f"DESTDIR={staged}", "prefix=/usr/local", "bindir=/usr/local/bin",
                    "systemdsystemunitdir=/usr/local/lib/systemd/system"], check=True, stdout=subprocess.DEVNULL)
    if not list(staged.rglob("kmsdraw.service")):
        unavailable("this build has no systemd support")
    with Guest("virtio", systemd=True) as guest:
        start_player(guest)
        guest.check(f"cp -r {staged}/usr/local /usr; mkdir -p $(dirname {SETTINGS}) /etc/udev/rules.d; cd /run")
        # QEMU 7.2's AVX2 blends other colours than a real processor's.
        guest.write(SETTINGS, "[Service]\nEnvironment=XKB_DEFAULT_LAYOUT=de KMSDRAW_SIMD=plain")
        guest.write("/etc/udev/rules.d/99-touch.rules", RULE)
        guest.check("udevadm control --reload; systemctl daemon-reload; systemctl start kmsdraw.service")
        guest.check(next(block.commands for block in blocks_of("factory-test") if "cat > station.sh" in block.commands))
        yield Operator(guest, int(guest.check("systemctl show --value -p MainPID kmsdraw.service")))


def test_a_panel_passes(operator):
    # The layout is German, and ^ is a dead key.
    operator.start("LEFTSHIFT+S LEFTSHIFT+N SLASH 2 0 Y SEMICOLON GRAVE SPACE LEFTSHIFT+7 7 ENTER".split())
    operator.touch_all()
    operator.see(*QUESTIONS[0])
    operator.keyboard.press(["Y"])
    operator.see(*QUESTIONS[1])
    operator.keyboard.play("KEY_LEFTSHIFT=1")
    operator.await_wait("key")
    operator.keyboard.play("KEY_Y=1", "KEY_Y=0", "KEY_LEFTSHIFT=0")
    operator.see(*QUESTIONS[2])
    operator.keyboard.press(["Y"])
    assert operator.result() == (0, ["PASS", "", "serial=SN-20zö^/7"])
    operator.see((0, 0), DARK_GREEN)


def test_a_misplaced_touch_fails_and_a_scan_stays_text(operator):
    # These are the keys of a German keyboard for the text below, with a tab and a line feed.
    operator.start("LEFTSHIFT+0 LEFTSHIFT+4 LEFTSHIFT+8 I D LEFTSHIFT+9 LEFTSHIFT+2 LEFTSHIFT+5 S RIGHTALT+MINUS N TAB LEFTCTRL+J".split()
                   + chords_of("clear red\n"))
    text = r'=$(id)"%s\n\x09\x0aclear red'
    operator.touch(0, 0)
    operator.touch(2, 2, lit=(1, 0))
    assert operator.result() == (1, ["FAIL", "square 1 0: 852 639", f"serial={text}"])
    with Daemon("%dx%d" % PANEL) as outside:
        wanted = outside.draw("clear darkred", "textsize 48", "antialias on", "align center middle", f"textbox 0 0 100% 100% FAIL {text}")
    assert wanted.getpixel((0, 0)) == DARK_RED
    operator.guest.wait_for_picture(wanted)


def test_a_backlight_is_dimmed_for_its_question_and_not_left_so(operator):
    """This goes last, as it moves the service to a card that has a backlight but no screen to read."""
    guest = operator.guest
    Traits(guest, backlight=1, width=PANEL[0], height=PANEL[1])
    guest.check(f"echo 'Environment=KMSDRAW_OPTIONS=--card=/dev/dri/card1' >> {SETTINGS};"
                "systemctl daemon-reload; systemctl restart kmsdraw.service")
    operator.has_screen = False
    operator.start(chords_of("7\n"))
    operator.touch_all()
    for question in QUESTIONS:
        operator.see(*question)
        operator.keyboard.press(["Y"])
    guest.wait_for(f"grep -qx 26 {LAMP}")
    wait_until(lambda: operator.keyboard.press(["N"]) or guest.run("test -e results.tsv")[0] == 0, "the verdict")
    assert operator.result() == (1, ["FAIL", "Did the panel dim? KEY_N", "serial=7"])
    assert guest.check(f"cat {LAMP}") == "255"
