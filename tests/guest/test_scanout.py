"""What leaves a card with a true vblank, by vkms's CRC, whatever other programs and monitors do."""
import itertools

import pytest
from PIL import Image

from support import edid
from support.daemon import pairs, wait_until
from support.guest import SOCKET
from support.previous_master import color_stages, previous_master
from support.reference import rule
from support.scenes import BLACK, BLUE, DIAGONAL, GREEN, RED, WHITE, Client, diagonal
from support.vkms import (APIS, CONNECTED, CRC, DISCONNECTED, PARAMETERS, PLAIN, SMALL, UNKNOWN, Vkms, crc_of,
                          crcs_in)

each_api = pytest.mark.parametrize("api", APIS)
NEUTRAL = {"GAMMA_LUT": 0, "DEGAMMA_LUT": 0, "CTM": 0, "alpha": 0xffff, "pixel blend mode": 0, "rotation": 1}
SWAP = [f"event display Virtual-1 {event}" for event in ("inactive", "disconnected", "connected", "active")]


@pytest.fixture(scope="module")
def booted():
    with Vkms() as guest:
        yield guest


@pytest.fixture
def guest(booted):
    yield booted
    booted.hotplug(**PLAIN)


def reset_consoles(guest):
    """A daemon that ends on a console mends it."""
    for console in (2, 1):
        guest.check(f"kmsdrawd --vt {console} --mode 320x240 --snapshot /dev/null")


@each_api
def test_a_line_a_pattern_and_a_frame_are_scanned_out(guest, api):
    with guest.small_daemon(api=api) as daemon:
        assert f"(vkms, {api})" in daemon.log()
        guest.check(f"echo '{DIAGONAL}' | socat - UNIX-CONNECT:{SOCKET}")
        guest.wait_for_scanout(diagonal(SMALL))

        assert pairs(daemon.send("pattern checker 8", "info")[0])["vblank"] == "yes"
        squares = Image.new("RGB", SMALL)
        squares.putdata([BLACK if (x // 8 + y // 8) % 2 else WHITE for y in range(SMALL[1]) for x in range(SMALL[0])])
        guest.wait_for_scanout(squares)

        for background, name in (BLUE, "blue"), (WHITE, "white"):
            assert daemon.send("frame", f"clear {name}", DIAGONAL, "present", "sync") == ["ok"]
            assert guest.scanout_crc() == crc_of(diagonal(SMALL, background))


@each_api
@pytest.mark.parametrize("degrees, name", [(90, "xrgb8888"), (180, "argb8888"), (270, "rgb565")])
def test_each_rotation_and_format_is_scanned_out(guest, api, degrees, name):
    upright = diagonal(SMALL if degrees == 180 else SMALL[::-1])
    upright.paste(BLUE, (20, 0, 30, 5))
    with guest.small_daemon("--rotate", str(degrees), "--format", name, api=api) as daemon:
        daemon.send(DIAGONAL, "frame", "blend xor", "fill rect 20 0 29 4 blue", "present")
        guest.wait_for_scanout(upright.rotate(-degrees, expand=True))


@each_api
@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_sparse_and_dense_drawing_is_scanned_out_from_the_copy(guest, api, degrees):
    width, height = SMALL[::-1] if degrees % 180 else SMALL
    expected = diagonal((width, height))
    with guest.small_daemon("--rotate", str(degrees), api=api) as daemon:
        assert pairs(daemon.send("info")[0])["shadow"] == "yes"
        guest.check(f"echo '{DIAGONAL}' | socat - UNIX-CONNECT:{SOCKET}")
        guest.wait_for_scanout(expected.rotate(-degrees, expand=True))

        guest.check(f"seq 0 2 {width - 1} | sed 's/.*/line & 0 100% 50 blue/' | socat - UNIX-CONNECT:{SOCKET}")
        for x in range(0, width, 2):
            for pixel in rule(x, 0, width - 1, 50):
                expected.putpixel(pixel, BLUE)
        guest.wait_for_scanout(expected.rotate(-degrees, expand=True))

        for drawing, top in (["fill rect 0 20 99 59 #00ff0033"], 20), (["frame", "fill rect 0 99 99 138 #00ff0033", "present"], 99):
            daemon.send(*drawing)
            box = 0, top, 100, top + 40
            expected.paste(Image.blend(expected.crop(box), Image.new("RGB", (100, 40), GREEN), 0.2), box)
            guest.wait_for_scanout(expected.rotate(-degrees, expand=True))


def test_a_refused_format_lists_all_that_the_plane_offers(guest):
    assert guest.run("kmsdrawd --format rgb888") == (
        1, "kmsdrawd: Virtual-1 cannot show rgb888; its formats are: argb8888 xrgb8888 XR48 AR48 rgb565")


@each_api
def test_colour_is_made_neutral_and_put_back_at_exit(guest, api):
    with previous_master(guest, "gamma", "color", "drop"):
        found = color_stages(guest)
        assert all(found[name] != value for name, value in NEUTRAL.items())
        with guest.small_daemon("--no-seat", api=api) as daemon:
            daemon.send("clear white", DIAGONAL)
            guest.wait_for_scanout(diagonal(SMALL, WHITE))
            assert color_stages(guest).items() >= NEUTRAL.items()
        assert color_stages(guest) == found
    # A daemon that is killed puts nothing back, which leaves the card clean for the next test.
    guest.small_daemon("--no-seat").stop("KILL")


@each_api
@pytest.mark.parametrize("leftover", ["overlay", "dpms"])
def test_a_leftover_is_gone_at_the_start(guest, api, leftover):
    with previous_master(guest, leftover, "drop"), guest.small_daemon(api=api) as daemon:
        daemon.send(DIAGONAL)
        guest.wait_for_scanout(diagonal(SMALL))


@each_api
def test_leftovers_are_gone_when_the_console_returns(guest, api):
    with guest.small_daemon(api=api) as daemon:
        daemon.send("clear white", DIAGONAL)
        guest.check("busybox chvt 2")
        with previous_master(guest, "yield", "gamma", "color", "overlay", "dpms"):
            guest.check("busybox chvt 1")
            guest.wait_for("kmsdraw info | grep -q active=yes")
            guest.wait_for_scanout(diagonal(SMALL, WHITE))
            assert color_stages(guest).items() >= NEUTRAL.items()
        daemon.stop("KILL")
    guest.wait_for("! grep -qs '(kmsdraw.*) [^Z]' /proc/[0-9]*/stat")
    reset_consoles(guest)


@each_api
def test_a_card_that_is_held_at_the_return_is_taken_once_it_is_free(guest, api):
    with guest.small_daemon(api=api) as daemon, Client(guest, "subscribe display") as watcher:
        daemon.send("clear blue")
        guest.check("busybox chvt 2")
        with previous_master(guest, "splash") as holder:
            guest.check("busybox chvt 1")
            wait_until(lambda: "holds" in daemon.log(), "the log to name the holder")
            assert daemon.send("frame", DIAGONAL, "present", "sleep 0.6", "sync") == ["ok"]
            assert guest.scanout_crc() == crc_of(Image.new("RGB", SMALL, GREEN))
        guest.wait_for_scanout(diagonal(SMALL, BLUE))
        assert watcher.take(2) == ["event display Virtual-1 inactive", "event display Virtual-1 active"]
        assert daemon.log().count(f"previous_master (process {holder})") == 1


def test_an_output_of_unknown_status_is_lit(guest):
    guest.hotplug(status=UNKNOWN)
    with guest.small_daemon() as daemon:
        assert daemon.send(DIAGONAL) == []
        guest.wait_for_scanout(diagonal(SMALL))
    assert "output Virtual-1 unknown" in guest.check("kmsdrawd --list")


def test_a_monitor_swapped_with_no_disconnect_gets_a_mode_that_it_has(guest):
    with guest.daemon("--mode", "1024x768") as daemon, Client(guest, "subscribe display") as watcher:
        assert daemon.send("clear blue", "size") == ["ok 1024 768"]
        guest.hotplug(small=1)
        assert watcher.take(4) == SWAP
        assert daemon.send(DIAGONAL, "size") == ["ok 320 240"]
        guest.wait_for_scanout(diagonal(SMALL, BLUE))


def test_the_script_runs_again_at_a_new_size_unless_a_client_has_drawn(guest):
    def swap(size, **traits):
        guest.hotplug(**traits)
        wait_until(lambda: daemon.send("size") == [f"ok {size}"])

    guest.write("/run/start", "point 100% 100% red")
    with guest.daemon("--script", "/run/start", "--mode", "1024x768") as daemon:
        swap("320 240", small=1)
        wait_until(lambda: daemon.send("get 319 239") == ["ok #ff0000"])
        daemon.send("point 0 0 blue")
        swap("1024 768", small=0)
        assert daemon.send("sync", "get 0 0", "get 319 239", "get 1023 767")[1:] == ["ok #0000ff", "ok #ff0000", "ok #000000"]


def test_only_another_edid_makes_another_monitor(guest):
    def plug(serial):
        edid.override(guest, edid.monitor(serial_number=serial))
        guest.hotplug(edid=1)

    plug(1)
    with guest.small_daemon(), Client(guest, "subscribe display") as watcher:
        plug(1)
        plug(2)
        assert watcher.take(4) == SWAP
        guest.hotplug(status=DISCONNECTED)
        assert watcher.take(2) == SWAP[:2] and watcher.unread() == []
    edid.override(guest, None)


@each_api
def test_clients_are_served_while_a_probe_is_stuck(guest, api):
    with guest.small_daemon(api=api) as daemon, Client(guest, "subscribe display") as watcher:
        guest.hotplug(stall=1, status=DISCONNECTED)
        try:
            guest.wait_for(f"grep -q Y {PARAMETERS}/stalled")
            assert daemon.send(DIAGONAL, "frame", "point 5 0 blue", "present", "sync", "get 5 0") == ["ok", "ok #0000ff"]
        finally:
            guest.set(stall=0)
        assert watcher.take(2) == SWAP[:2]
        guest.hotplug(status=CONNECTED)
        assert watcher.take(2) == SWAP[2:]


@each_api
@pytest.mark.parametrize("commands, kind", [(["frame", DIAGONAL, "present"], "flip"), ([DIAGONAL], "flush")])
def test_a_refused_update_is_reported_and_tried_again(guest, api, commands, kind):
    guest.set(dirty=1)
    with guest.small_daemon(api=api) as daemon:
        daemon.send("sync")
        guest.set(refuse=1)
        try:
            failure = f"Virtual-1 cannot show the picture: the driver refused a {kind}: Input/output error; see dmesg"
            assert daemon.send(*commands, "sync") == [f"error {len(commands) + 1}: {failure}"]
            assert daemon.send("frame", "present") == [f"error 2: {failure}"]
        finally:
            guest.set(refuse=0)
        guest.wait_for_scanout(diagonal(SMALL))
        assert daemon.send("sync") == ["ok"]
        assert daemon.log().count("cannot show") == 1


@each_api
def test_a_refused_mode_keeps_the_picture_on_the_screen(guest, api):
    with guest.small_daemon(api=api) as daemon:
        daemon.send(DIAGONAL)
        guest.set(refuse=1)
        [error, size] = daemon.send("mode 640x480", "size")
        guest.set(refuse=0)
        assert "Virtual-1 refuses 640x480" in error and size == "ok 320 240"
        guest.wait_for_scanout(diagonal(SMALL))


@pytest.mark.parametrize("steps, options", [
    (["splash"], "--vt 8"), (["splash", "drop"], "--mode 123x45"), (["splash", "drop"], "--vt 8 --format rgb888"),
    (["splash", "drop"], "--output HDMI-A-1"), (["splash", "drop"], "--script /nowhere")])
def test_a_refused_start_changes_nothing_on_the_screen(guest, steps, options):
    with previous_master(guest, *steps):
        assert guest.run(f"kmsdrawd {options}")[0] == 1
        assert guest.scanout_crc() == crc_of(Image.new("RGB", SMALL, GREEN))


@pytest.mark.parametrize("api, steps, options", [
    ("atomic", ["graphics", "splash", "drop"], []), ("legacy", ["graphics", "splash", "drop"], []),
    ("atomic", ["graphics", "splash", "drop"], ["--vt", "8"]), ("atomic", ["yield", "splash"], ["--vt", "8"])])
def test_the_scripts_first_picture_follows_a_splash_with_no_black_between(guest, api, steps, options):
    splash, picture = (crc_of(Image.new("RGB", SMALL, color)) for color in (GREEN, RED))
    guest.check("rm -f /run/script; mkfifo /run/script; exec 7<> /run/script")
    with previous_master(guest, *steps):
        recorder = guest.check(f": > /run/crcs; cat {CRC} > /run/crcs 7>&- & echo $!")

        def recorded():
            return crcs_in(guest.check("uniq -f 1 /run/crcs"))

        try:
            wait_until(recorded)
            with guest.small_daemon("--script", "/run/script", *options, api=api):
                # Some refreshes pass before the script draws, and it does not end.
                guest.check("lines=$(wc -l < /run/crcs)")
                guest.wait_for("test $(wc -l < /run/crcs) -gt $((lines + 2))")
                guest.check("echo clear red >&7")
                wait_until(lambda: picture in recorded())
                assert [crc for crc, _ in itertools.groupby(recorded())] == [splash, picture]
        finally:
            guest.run(f"exec 7>&-; kill {recorder}; wait {recorder}")
    reset_consoles(guest)


def test_a_script_that_draws_nothing_still_takes_the_screen(guest):
    with guest.small_daemon("--script", "/dev/null"):
        guest.wait_for_scanout(Image.new("RGB", SMALL))
