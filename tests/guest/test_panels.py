"""Drivers that load late, and panels that are not plain: firmware, USB, and planes with only alpha.

The guest starts with no driver for its VGA card, and the tests bring in one after another.
"""
import base64
import shlex
import zlib

import pytest
from PIL import Image

from support.daemon import SOURCE, pairs, wait_until
from support.guest import SOCKET, Guest, check_requirements
from support.previous_master import color_stages, previous_master
from support.scenes import BLUE, DIAGONAL, PANEL, RED, diagonal
from support.vkms import APIS, UNKNOWN, crc_of, crcs_in

FIRMWARE = (800, 600)
USB = (320, 240)
BOCHS = "/sys/bus/pci/drivers/bochs-drm"
GADGET = "/sys/kernel/config/usb_gadget/panel"


@pytest.fixture(scope="module")
def guest():
    with Guest("driverless") as booted:
        yield booted


def card_of(guest, driver):
    """Waits for the driver's card."""
    return wait_until(lambda: guest.run(f"kmsdrawd --list 2>&1 | awk '$3 == \"{driver}\" {{ print $2 }}'")[1], driver)


@pytest.fixture
def load_real_driver(guest):
    """Leaves only the firmware's framebuffer on the VGA card, until the function is called."""
    guest.run(f"test -e {BOCHS} && basename {BOCHS}/0000:* > {BOCHS}/unbind && rmmod bochs simpledrm")
    guest.load("simpledrm")
    return lambda: guest.load("bochs")


def start_picture(size):
    picture = diagonal(size)
    picture.paste(BLUE, (size[0] // 2, 0, size[0] // 2 + 1, 4))
    return picture


def test_the_script_runs_again_when_the_real_driver_brings_a_larger_screen(guest, load_real_driver):
    guest.write("/run/start", f"fill rect 50% 0 50% 3 blue\n{DIAGONAL}\nwait key")
    with guest.daemon("--script", "/run/start"):
        guest.wait_for_picture(start_picture(FIRMWARE))
        load_real_driver()
        guest.wait_for_picture(start_picture(PANEL))


def test_a_service_outlasts_a_firmware_framebuffer_that_lacks_its_mode(guest, load_real_driver):
    check_requirements(systemd=True)
    assert guest.run("kmsdrawd --mode 640x480")[0] == 1
    pid = guest.check(f"systemd-socket-activate -l {SOCKET} kmsdrawd --mode 640x480 2> /run/log & echo $!")
    try:
        guest.wait_for("grep -q Listening /run/log")
        assert guest.send("size") == ["ok 800 600"]
        load_real_driver()
        wait_until(lambda: guest.send("size") == ["ok 640 480"])
    finally:
        guest.run(f"kill {pid}; wait {pid}; rm {SOCKET}")


@pytest.fixture(scope="module")
def odd_card(guest):
    """Its plane offers only ARGB8888, and its gamma is a legacy ramp."""
    guest.load("vkms alpha_only=1 ramp_only=1")
    return card_of(guest, "vkms")


@pytest.mark.parametrize("api", APIS)
def test_a_plane_with_only_alpha_shows_an_opaque_picture(guest, odd_card, api):
    expected = diagonal((640, 480))
    expected.paste(BLUE, (20, 0, 30, 5))
    crc = f"head -n 1 /sys/kernel/debug/dri/{odd_card.removeprefix('/dev/dri/card')}/crtc-0/crc/data"
    with guest.daemon("--card", odd_card, "--mode", "640x480", launcher=APIS[api]) as daemon:
        [info] = daemon.send(DIAGONAL, "blend xor", "fill rect 20 0 29 4 blue", "info")
        assert pairs(info)["format"] == "argb8888"
        assert crcs_in(guest.check(crc)) == [crc_of(expected)]
    status, output = guest.run(f"kmsdrawd --card {odd_card} --format xrgb8888")
    assert status == 1 and output.endswith("its formats are: argb8888")


def test_a_legacy_gamma_ramp_is_made_neutral_and_put_back(guest, odd_card):
    def brightest_blue():
        return color_stages(guest, odd_card)["ramp's brightest blue"]

    with previous_master(guest, "gamma", "drop", card=odd_card):
        with guest.daemon("--card", odd_card, "--mode", "640x480"):
            assert brightest_blue() == 0xffff
        assert brightest_blue() == 255 * 128


@pytest.fixture(scope="module")
def usb_card(guest):
    for module in ("gud", "dummy_hcd", "usb_f_fs"):
        guest.load(module)
    guest.check(f"mount -t configfs config /sys/kernel/config && mkdir {GADGET} /run/ffs && cd {GADGET}"
                " && mkdir configs/c.1 functions/ffs.panel && ln -s functions/ffs.panel configs/c.1"
                " && echo 0x1d50 > idVendor && echo 0x614d > idProduct && cd / && mount -t functionfs panel /run/ffs")
    guest.check(f"/usr/bin/python3 -I -S {shlex.quote(str(SOURCE / 'tests/support/usb_panel.py'))} &")
    guest.wait_for("test -e /run/panel.log")
    guest.check(f"echo dummy_udc.0 > {GADGET}/UDC")
    return card_of(guest, "gud")


def usb_pixels(guest):
    return zlib.decompress(base64.b64decode(guest.check("gzip -1 < /run/panel.raw | base64")), wbits=31)


def test_a_16_bit_panel_holds_what_get_says(guest, usb_card):
    with guest.daemon("--card", usb_card) as daemon:
        [info, first, _] = daemon.send("info", "clear #020102", "get 0 0", "sync")
        assert first == "ok #000000" and pairs(info)["format"] == "rgb565"
        wait_until(lambda: usb_pixels(guest) == bytes(2 * USB[0] * USB[1]))
        # Rounding gives the first level of each channel, where the driver's emulation cuts to none.
        assert daemon.send("clear #070307", "get 0 0", "sync") == ["ok #080408", "ok"]
        wait_until(lambda: usb_pixels(guest) == (1 << 11 | 1 << 5 | 1).to_bytes(2, "little") * (USB[0] * USB[1]))


@pytest.mark.parametrize("options, upload", [((), "3x2+10+20"), (("--no-shadow", "--rotate", "180"), "3x2+307+218")])
def test_a_frame_uploads_only_its_damage(guest, usb_card, options, upload):
    expected = Image.new("RGB", USB, BLUE)
    for pixel in (10, 20), (12, 21):
        expected.putpixel(pixel, RED)
    with guest.daemon("--card", usb_card, *options) as daemon:
        daemon.send("clear blue", "sync")
        guest.check(": > /run/panel.log")
        daemon.send("frame", "point 10 20 red", "point 12 21 red", "present", "frame", "present", "sync")
        assert guest.check("cat /run/panel.log").split() == [upload, "1x1+0+0"]
        turned = expected.rotate(180 if options else 0)
        wait_until(lambda: Image.frombytes("RGB", USB, usb_pixels(guest), "raw", "BGR;16") == turned)


@pytest.mark.parametrize("before, after, uploads", [((), (), ["1x1+0+0", "1x1+319+239"]),
                                                    (("frame",), ("present",), ["320x240+0+0"])], ids=["direct", "frame"])
def test_two_pixels_in_far_corners_are_two_small_uploads_but_a_frame_is_one(guest, usb_card, before, after, uploads):
    with guest.daemon("--card", usb_card) as daemon:
        daemon.send("clear blue", "sync")
        guest.check(": > /run/panel.log")
        daemon.send(*before, "point 0 0 red", "point 100% 100% red", *after, "sync")
        assert guest.check("cat /run/panel.log").split() == uploads


def test_an_output_of_unknown_status_comes_second_unless_it_is_named(guest, odd_card, usb_card):
    def driver_chosen(*options):
        with guest.daemon(*options) as daemon:
            return pairs(daemon.send("info")[0])["driver"]

    assert odd_card < usb_card
    guest.check(f"echo {UNKNOWN} > /sys/module/vkms/parameters/status")
    name = guest.check(f"kmsdrawd --list --card {odd_card} | awk '/output/ {{ print $2 }}'")
    assert driver_chosen() != "vkms"
    assert driver_chosen("--output", name) == "vkms"
