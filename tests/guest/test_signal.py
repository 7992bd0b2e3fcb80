"""Formats, HDR and the backlight, in the kernel's own state."""
import struct

import pytest

from support import edid
from support.daemon import pairs, wait_until
from support.guest import Guest
from support.scenes import Client
from support.traits import LAMP, Traits
from support.vkms import APIS

each_api = pytest.mark.parametrize("api", APIS)
BT2020 = (35400, 14600, 8500, 39850, 6550, 2300)
P3 = (34000, 16000, 13250, 34500, 7500, 3000)
COLORIMETRY = bytes([0xe3, 5, 0x80, 0])
SDR = {"colorspace": 0, "bpc": 8, "metadata": ""}
HDR10 = "signal hdr10 max=1000 min=0.005 cll=900 fall=400 primaries=p3"


def hdr(eotf, primaries, *luminances):
    """The kernel's struct hdr_output_metadata, and its number for BT2020_RGB."""
    blob = struct.pack("<IBB12H2x", 0, eotf, 0, *primaries, 15635, 16450, *luminances)
    return {"colorspace": 9, "bpc": 10, "metadata": blob.hex()}


SENT = {**hdr(2, P3, 1000, 50, 900, 400), "format": "XR30"}


def television(eotfs=0b1101, serial_number=1):
    return edid.monitor(edid.timing(edid.TINY), serial_number=serial_number,
                        data_blocks=COLORIMETRY + bytes([0xe3, 6, eotfs, 1]))


@pytest.fixture(scope="module")
def guest():
    with Guest("none") as booted:
        yield booted


def plug(guest, data, **traits):
    card = Traits(guest, override=1, plugged=0, **traits)
    edid.override(guest, data, "DP-1")
    card.hotplug(plugged=1)
    return card


@each_api
def test_each_signal_reaches_the_kernel_byte_for_byte(guest, api):
    card = plug(guest, television())
    with guest.daemon(launcher=APIS[api]) as daemon:
        assert {"eotf sdr pq hlg", "colorimetry bt2020rgb"} <= set(daemon.send("monitor"))
        for command, state in [("signal bt2020", {**SDR, "colorspace": 9, "format": "XR24"}), (HDR10, SENT),
                               ("signal hlg", hdr(3, BT2020, 0, 0, 0, 0)), ("signal sdr", {**SDR, "format": "XR30"})]:
            before, info, after, _ = daemon.send("clear red", "crc", command, "info", "crc", "sync")
            assert before == after and pairs(info)["signal"] == command.split()[1]
            card.expect(0, **state, last="ff0000" if "bt2020" in command else "3ff00000")
        assert daemon.send("property max_bpc 12", HDR10) == []
        card.expect(0, **{**SENT, "bpc": 12})
        assert "signal sdr first" in daemon.send("property max_bpc 8")[0]


@each_api
def test_the_signal_is_sent_once_lasts_and_is_gone_when_the_daemon_is_away(guest, api):
    card = plug(guest, television(), console=1)
    with guest.daemon(launcher=APIS[api]) as daemon, Client(guest, "subscribe display") as watcher:
        assert daemon.send(HDR10, "sync") == ["ok"]
        sent = card.port(0)
        daemon.send(*["frame", "clear blue", "present", "point 0 0 red"] * 3, "sync")
        card.expect(0, first="3ff00000", last="3ff", connector_commits=sent["connector_commits"])
        assert daemon.send("mode 640x480", HDR10) == []
        card.expect(0, **SENT, mode="640x480", blob=sent["blob"])

        for leave in lambda: guest.check("busybox chvt 2"), lambda: guest.keys("ctrl", "alt", "f2"):
            leave()
            card.expect(0, **SDR, format="XR24")
            assert "only while" in daemon.send("signal sdr")[0]
            guest.check("busybox chvt 1")
            watcher.take_until("event display DP-1 active")
            card.expect(0, **SENT)

        card.hotplug(plugged=0)
        watcher.take_until("event display DP-1 disconnected")
        card.hotplug(plugged=1)
        watcher.take_until("event display DP-1 active")
        card.expect(0, **SENT)

        edid.override(guest, television(serial_number=2), "DP-1")
        card.hotplug()
        card.expect(0, **SDR)
        assert pairs(daemon.send("info", HDR10)[0])["signal"] == "sdr"
        card.expect(0, **SENT)
    card.expect(0, **SDR, format="XR24")


@pytest.mark.parametrize("loss", ["console", "seat manager"])
def test_settings_are_gone_at_an_exit_after_the_card_was_taken_away(guest, loss):
    card = plug(guest, television(), console=1)
    with guest.daemon() as daemon:
        assert daemon.send(HDR10, "property max_bpc 12") == []
        helper = guest.check(f"grep -ls '(kmsdrawd) . {daemon.pid} ' /proc/[0-9]*/stat; true").split("/")[2]
        if loss == "console":
            guest.check(f"busybox chvt 2; kill {daemon.pid}")
        else:
            # systemd signals both at once, and either may act first.
            guest.check(f"kill -STOP {daemon.pid}; kill {helper} {daemon.pid}")
            guest.wait_for(f"! grep -qs ') [^Z]' /proc/{helper}/stat")
            guest.check(f"kill -CONT {daemon.pid}")
        assert daemon.stop("0") == 0
    card.expect(0, **SDR)
    guest.check("busybox chvt 1")


def test_a_signal_that_cannot_be_sent_is_refused_with_the_cause(guest):
    card = plug(guest, television(eotfs=0b0101))
    with guest.daemon() as daemon:
        [error] = daemon.send("signal hlg")
        assert "does not list HLG" in error and "force" in error
        card.expect(0, **SDR, format="XR24")
        assert daemon.send("signal hlg force") == []
        card.expect(0, **hdr(3, BT2020, 0, 0, 0, 0))
    card = plug(guest, television(), sdr_only=1)
    with guest.daemon() as daemon:
        hdr10, bt2020 = daemon.send("signal hdr10 force", "signal bt2020", "signal sdr")
        assert "HDR_OUTPUT_METADATA" in hdr10 and "Colorspace" in bt2020
        card.expect(0, format="XR24")


@each_api
def test_a_signal_that_the_card_refuses_changes_nothing(guest, api):
    card = plug(guest, television())
    with guest.daemon(launcher=APIS[api]) as daemon:
        before = daemon.send("clear red", "info")
        card.hotplug(link_khz=1)
        *errors, after = daemon.send(HDR10, "signal bt2020", "info")
        assert ["refuses" in error for error in errors] == [True, True] and [after] == before
        card.hotplug(link_khz=0)
        assert daemon.send("power off", "power on") == []
        card.expect(0, **SDR, format="XR24", last="ff0000")


@each_api
def test_a_format_lasts_and_a_refused_one_changes_nothing(guest, api):
    card = Traits(guest)
    with guest.daemon("--mode", "800x600", launcher=APIS[api]) as daemon:
        assert daemon.send("clear red", "format rgb565", "point 0 0 green") == []
        card.expect(0, mode="800x600", format="RG16", first="7e0", last=0)
        assert "its formats are: xrgb8888 rgb565 xrgb2101010" in daemon.send("format rgb888")[0]
        card.expect(0, format="RG16", first="7e0")
        assert daemon.send("mode 640x480", "clear red") == []
        card.hotplug("-0 +0")
        card.expect(0, mode="640x480", format="RG16", last="f800")


@pytest.mark.parametrize("traits", [{"backlight": 1}, {"backlight": 2, "built_in": 1}], ids=["connector", "panel"])
def test_the_backlight_is_set_and_put_back(guest, traits):
    def level():
        return int(guest.check(f"cat {LAMP}"))

    Traits(guest, plugged=0b11, **traits)
    with guest.daemon() as daemon:
        assert "backlight 80 0..100" in daemon.send("properties")
        for word, wanted in ("100", 255), ("0", 0), ("0.01", 1), ("20%", 51):
            assert daemon.send(f"property backlight {word}") == [] and level() == wanted
        errors = daemon.send(*[f"property backlight {word}" for word in ("101", "-1", "nan", "dim", "5x")])
        assert ["0..100" in error for error in errors] == [True] * 5 and level() == 51
        other = daemon.send("outputs")[1].split()[0]
        error, *listing = daemon.send(f"output {other}", "property backlight 50", "properties")
        assert f"{other} has no backlight" in error and not any("backlight" in line for line in listing)
        for console, wanted in (2, 204), (1, 51):
            guest.check(f"busybox chvt {console}")
            wait_until(lambda: level() == wanted)
            assert "backlight 20 0..100" in daemon.send("properties")
    assert level() == 204
