"""Bringing up a panel: what each command does to the kernel's own state."""
import re
import shlex
import subprocess

import pytest

from support import edid
from support.daemon import SOURCE, pairs, wait_until
from support.scenes import BLUE, DIAGONAL, Client, diagonal
from support.vkms import APIS, CONNECTED, DISCONNECTED, PLAIN, SMALL, Vkms

each_api = pytest.mark.parametrize("api", APIS)
POSITIVE, NEGATIVE, INTERLACE = 0x5, 0xa, 0x10
CVT = (47500, 1000, 1040, 1136, 1272, 600, 603, 613, 624, 0x6)
# Two look-alikes of CTA-861's 1080p and 720p, with the same rates but other blanking.
OTHER_1080P = (138600, 1920, 1968, 2000, 2100, 1080, 1083, 1088, 1100)
OTHER_720P = (66600, 1280, 1328, 1360, 1480, 720, 723, 728, 750)
TELEVISION = edid.monitor(edid.timing(edid.TINY), edid.timing(OTHER_1080P), edid.timing(OTHER_720P),
                          edid.text(edid.NAME, b"TV\033[2J\rok"), video_codes=[16, 5, 4, 6])


def panel(serial_number=1):
    return edid.monitor(edid.timing(edid.TINY), edid.text(edid.NAME, b"Panel %d" % serial_number),
                        edid.text(edid.SERIAL, b"A-1"), serial_number=serial_number)


@pytest.fixture(scope="module")
def booted():
    with Vkms() as guest:
        yield guest


@pytest.fixture
def guest(booted):
    plug(booted, panel())
    return booted


def plug(guest, data):
    edid.override(guest, data)
    guest.hotplug(**{**PLAIN, "edid": 1})


def modes_in(state):
    """Each as its clock, its eight counts and its flags."""
    return [(*map(int, numbers.split()), int(flags, 16))
            for numbers, flags in re.findall(r'mode: ".*": \d+ ([\d ]+) 0x\w+ (0x\w+)', state)]


def kernel_state(guest):
    """Whether the CRTC is on, its mode, and the connector's "max bpc"."""
    state = guest.check("grep -E 'active=|mode:|max_requested_bpc' /sys/kernel/debug/dri/0/state")
    return "active=1" in state.split(), modes_in(state)[0], int(re.search(r"bpc=(\d+)", state)[1])


def info(daemon):
    return pairs(daemon.send("info")[0])


def test_the_identity_follows_the_monitor(guest):
    with guest.daemon() as daemon:
        assert daemon.send("monitor", "edid") == [
            "name Panel 1", "maker KMS", "product 4660", "serial A-1", "serial_number 1", "date 2020-W07",
            "size 527x296", "ok", f"ok {panel().hex()}"]
        plug(guest, TELEVISION)
        wait_until(lambda: daemon.send("monitor")[0] == r"name TV\x1b[2J\x0dok")
        assert guest.check("kmsdraw edid") == TELEVISION.hex()
        assert r"    monitor TV\x1b[2J\x0dok" in guest.check("kmsdrawd --list").splitlines()
        for status, words in (DISCONNECTED, "no monitor"), (CONNECTED, "no EDID"):
            edid.override(guest, None)
            guest.hotplug(status=status, edid=0)
            wait_until(lambda: [words in error for error in daemon.send("monitor", "edid")] == [True, True], words)


def test_each_of_a_televisions_names_sets_its_own_mode(guest):
    plug(guest, TELEVISION)
    with guest.daemon("--mode", "1920x1080i@60") as daemon:
        interlaced = (74250, 1920, 2008, 2052, 2200, 1080, 1084, 1094, 1125, POSITIVE | INTERLACE)
        assert kernel_state(guest)[1] == interlaced
        assert info(daemon).items() >= {"mode": "1920x1080@60", "mode_name": "1920x1080i@60"}.items()
        assert daemon.send("outputs")[0] == "Virtual-1 connected 1920x1080@60 1920x1080i@60"
        names = [line.split()[0] for line in daemon.send("modes")[:-1]]
        modes = {}
        for name in names:
            *listing, _, timings = daemon.send(f"mode {name}", "modes", "timings")
            assert [line.split()[0] for line in listing if "current" in line] == [name]
            modes[name] = kernel_state(guest)[1]
            clock, *counts = timings.split()[3:12]
            assert (round(float(clock) * 1000), *map(int, counts)) == modes[name][:-1]
        assert len(set(modes.values())) == len(names) == int(guest.check("wc -l < /sys/class/drm/card0-Virtual-1/modes"))
        # The kernel lists the faster clock first, and that is what a plain name takes.
        assert modes["1920x1080@60"] == (148500, 1920, 2008, 2052, 2200, 1080, 1084, 1089, 1125, POSITIVE)
        assert (modes["1920x1080@60#2"], modes["1280x720@60#2"]) == ((*OTHER_1080P, POSITIVE), (*OTHER_720P, POSITIVE))
        assert modes["1920x1080i@60"] == interlaced
        assert "    mode 1280x720@60.00#2" in guest.check("kmsdrawd --list").splitlines()
        # 480i has a flag that X has no word for.
        timings = daemon.send("mode 720x480i@59.94", "timings", "mode 320x240")[0]
        assert pairs(daemon.send(timings.removeprefix("ok "), "info")[0])["mode_name"] == "720x480i@59.94"
        assert "no mode 1280x720i@60#2" in daemon.send("mode 1280x720i@60#2")[0]


@each_api
def test_drawing_goes_on_while_the_power_is_off(guest, api):
    guest.set(dirty=1)
    with guest.small_daemon(*["--no-shadow"] * (api == "legacy"), api=api) as daemon:
        assert daemon.send("cursor on", "frame", "present", "power off", "clear blue", "sync", "cursor off") == ["ok"]
        assert not kernel_state(guest)[0] and info(daemon)["power"] == "off"
        assert daemon.send("mode 640x480", "mode 320x240", "clear blue", *["frame", DIAGONAL, "present"] * 3, "sync") == ["ok"]
        assert not kernel_state(guest)[0]
        guest.set(refuse=1)
        [error, after] = daemon.send("power on", "info")
        guest.set(refuse=0)
        assert "refuses to turn on" in error and pairs(after)["power"] == "off"
        assert pairs(daemon.send("power on", "info")[0]).items() >= {"power": "on", "vblank": "yes"}.items()
        guest.wait_for_scanout(diagonal(SMALL, BLUE))
        daemon.send("power off")
    assert kernel_state(guest)[0]


@each_api
def test_settings_outlast_a_console_switch_and_a_replug_but_not_another_monitor(guest, api):
    found = kernel_state(guest)[2] or 12  # the driver starts at 0, which it does not take back
    with guest.small_daemon(api=api) as daemon, Client(guest, "subscribe display") as watcher:
        guest.write("/run/cvt", subprocess.check_output(["cvt", "1000", "600"], text=True))
        guest.check("cat /run/cvt | kmsdraw")
        assert daemon.send("property max_bpc 10", "property Broadcast_RGB LIMITED") == []
        assert kernel_state(guest) == (True, CVT, 10)
        daemon.send("power off", DIAGONAL)

        guest.check("busybox chvt 2")
        assert kernel_state(guest)[0] and "only while" in daemon.send("property max_bpc 8")[0]
        # Another program changes the property meanwhile, and puts nothing back.
        other = guest.check("kmsdrawd --no-seat --socket /run/other.sock 2> /dev/null & echo $!")
        guest.check(f"kmsdraw -s /run/other.sock --wait 60 'property max_bpc 9' && kill -KILL {other}; wait {other} || :")
        assert kernel_state(guest)[2] == 9
        guest.check("busybox chvt 1")
        watcher.take_until("event display Virtual-1 active")
        assert kernel_state(guest) == (False, CVT, 10)

        guest.hotplug(status=DISCONNECTED)
        watcher.take_until("event display Virtual-1 disconnected")
        guest.hotplug(status=CONNECTED)
        watcher.take_until("event display Virtual-1 active")
        assert kernel_state(guest) == (False, CVT, 10)
        assert pairs(daemon.send("power on", "info")[0]).items() >= {"broadcast_rgb": "limited", "mode_name": "custom"}.items()
        guest.wait_for_scanout(diagonal((1000, 600)))

        daemon.send("power off")
        plug(guest, panel(2))
        watcher.take_until("event display Virtual-1 active")
        assert kernel_state(guest) == (True, (*edid.TINY, POSITIVE), found)
        assert info(daemon)["broadcast_rgb"] == "automatic"
        daemon.send("property max_bpc 11", "property max_bpc 9")
    assert kernel_state(guest)[2] == found


@each_api
def test_a_refusal_keeps_the_mode_the_picture_and_the_properties(guest, api):
    with guest.small_daemon(api=api) as daemon:
        listing = daemon.send(DIAGONAL, "property broadcast_rgb full", "property max_bpc 10", "properties")
        assert {"broadcast_rgb full automatic|full|limited", "max_bpc 10 8..12", "dpms on managed",
                "link_status good managed", "edid data read-only"} <= set(listing)
        refusals = {"property dpms off": "use power", "property link_status bad": "manages", "property edid 0": "read-only",
                    "property gain 1": "no property 'gain'", "property max_bpc 13": "8..12", "property max_bpc 7": "8..12",
                    "property max_bpc 9.5": "8..12", "property broadcast_rgb 1": "automatic|full|limited",
                    "modeline 100 9000 9001 9002 9003 100 101 102 103": "9000x100",
                    "property max_bpc 8": "refuses that value", "modeline 6 300 328 360 400 200 243 247 250": "refuses 300x200"}
        guest.set(refuse=1)
        errors = daemon.send(*refusals)
        guest.set(refuse=0)
        assert [words in error for words, error in zip(refusals.values(), errors)] == [True] * len(refusals), errors
        assert daemon.send("power off", "power on", "properties") == listing
        assert kernel_state(guest) == (True, (*edid.TINY, POSITIVE), 10)
        guest.wait_for_scanout(diagonal(SMALL))


def test_the_example_goes_from_the_identity_through_each_mode_to_the_patterns(guest):
    with guest.daemon() as daemon:
        lines = guest.check(shlex.join([str(SOURCE / "docs/examples/bring-up.sh"), "0", "Virtual-1"])).splitlines()
        assert lines[:2] == ["name Panel 1", "maker KMS"] and "dpms on managed" in lines
        assert [line.split('"')[1] for line in lines if line.startswith("modeline")] == ["320x240@60", "640x480@59.94"]
        assert lines[-4:] == [f"pattern {name}" for name in ("grid", "checker", "ramp", "ebu")]
        assert daemon.send("size", "get 60 10") == ["ok 320 240", "ok #bfbf00"]


def test_a_start_up_script_can_set_all_three(guest):
    guest.write("/run/start", "modeline 6 300 328 360 400 200 243 247 250 -hsync -vsync\nproperty max_bpc 10\npower off")
    with guest.daemon("--script", "/run/start") as daemon:
        assert daemon.send("sync") == ["ok"]
        assert kernel_state(guest) == (False, (6000, 300, 328, 360, 400, 200, 243, 247, 250, NEGATIVE), 10)


@each_api
def test_each_flip_is_an_event_at_its_vblank(guest, api):
    with guest.small_daemon(api=api) as daemon:
        *events, _ = daemon.send("subscribe frame", "rate 20", *["frame", "present"] * 6, "sync",
                                 "power off", "frame", "present", "unsubscribe")
        uptime = float(guest.check("cat /proc/uptime").split()[0])
    assert [event.split()[:3] for event in events] == [["event", "frame", "Virtual-1"]] * 6
    flips = [(int(event.split()[3]), float(event.split()[4])) for event in events]
    for (count, time), (next_count, next_time) in zip(flips, flips[1:]):
        assert next_count > count and next_time - time == pytest.approx((next_count - count) / 60, abs=0.5 / 60)
    assert uptime - 60 < flips[-1][1] < uptime + 1
