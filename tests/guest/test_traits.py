"""Traits of the drivers in laptops, docks, servers and ARM boards, played by tests/guest/drivers/traits.c."""
import random

import pytest

from support.daemon import pairs, wait_until
from support.guest import Guest
from support.previous_master import previous_master
from support.scenes import DIAGONAL, Client, diagonal
from support.traits import Traits, small_pool
from support.vkms import APIS

each_api = pytest.mark.parametrize("api", APIS)
RED, GREEN, BLUE = "ff0000", "ff00", "ff"
FULL_HD = {"width": 1920, "height": 1080}
BOTH = 0b11


@pytest.fixture(scope="module")
def guest():
    """The mode is for a connector that only one test has."""
    with Guest("driverless", kernel_options="video=eDP-1:800x600@60") as booted:
        yield booted


def info(daemon, output):
    return pairs(daemon.send(f"output {output}", "info")[0])


def outputs(daemon):
    return [tuple(line.split("@")[0].split()) for line in daemon.send("outputs")[:-1]]


def paint_both(daemon):
    assert daemon.send("output DP-1", "clear red", "output DP-2", "clear blue", "sync") == ["ok"]


@each_api
@pytest.mark.parametrize("options", [(), ("--no-shadow",)], ids=["shadow", "direct"])
def test_drawing_reaches_a_panel_that_refreshes_itself(guest, api, options):
    card = Traits(guest, no_dirty=1)
    with guest.daemon(*options, launcher=APIS[api]) as daemon:
        *events, synced = daemon.send("subscribe frame", "frame", "clear blue", "present", "clear red", "sync", "quit")
        assert len(events) == 1 and synced == "ok" and card.port(0).items() >= {"first": RED, "last": RED}.items()
        daemon.send("point 100% 100% green")
        card.expect(0, first=RED, last=GREEN)
        switches = f"cat /proc/{daemon.pid}/task/*/status | grep ctxt_switches"
        guest.wait_for(f'before=$({switches}); sleep 0.5; [ "$before" = "$({switches})" ]')


@each_api
@pytest.mark.parametrize("screens, options", [(2.5, ()), (1.5, ()), (1.5, ("--no-shadow",))], ids=["2.5", "1.5", "1.5-direct"])
def test_a_small_pool_costs_neither_depth_nor_frames(guest, api, screens, options):
    card = Traits(guest, width=800, height=600)
    with guest.daemon(*options, launcher=f"{small_pool(guest, screens * 800 * 600 * 4)} {APIS[api]}") as daemon:
        assert daemon.send("frame", "clear red", "present", "mode 800x600",
                           "frame", "clear blue", "present", "frame", "point 0 0 red", "present", "sync") == ["ok"]
        card.expect(0, mode="800x600", format="XR24", first=RED, last=BLUE)
        assert daemon.log().count("may tear") == (screens < 2)
        # To try this mode, the daemon gives up the pages that it has.
        [error] = daemon.send("modeline 300 2000 2001 2002 2003 2000 2001 2002 2003")
        assert "no 2000x2000 buffer in xrgb8888" in error
        card.expect(0, mode="800x600", format="XR24", first=RED, last=BLUE)


def test_a_depth_that_lack_of_memory_lowers_is_logged(guest):
    card = Traits(guest)
    with guest.daemon(launcher=small_pool(guest, 1280 * 720 * 3)) as daemon:
        card.expect(0, mode="1280x720", format="RG16")
        assert "DP-1 uses rgb565, as the card refuses 1280x720 in xrgb8888: Cannot allocate memory" in daemon.log()


@each_api
@pytest.mark.parametrize("options", [(), ("--output", "DP-1")], ids=["all", "named"])
def test_an_output_outlasts_a_reset_of_its_dock(guest, api, options):
    card = Traits(guest)
    with guest.daemon(*options, launcher=APIS[api]) as daemon, Client(guest, "subscribe display") as watcher:
        assert daemon.send("mode 800x600", "property max_bpc 11", "clear red") == []
        card.hotplug("-0 +0")
        assert [line.split()[2:] for line in watcher.take(4)] == [
            ["DP-1", event] for event in ("inactive", "disconnected", "connected", "active")]
        card.expect(0, mode="800x600", bpc=11, last=RED)
        assert outputs(daemon) == [("DP-1", "connected", "800x600")] and info(daemon, "DP-3")["output"] == "DP-1"
        # In another socket the dock has another PATH, and the EDID tells.
        card.hotplug("-0")
        watcher.take_until("event display DP-1 disconnected")
        assert daemon.send("output DP-1", "clear green") == []
        card.hotplug("+0", socket=2)
        card.expect(0, mode="800x600", bpc=11, last=GREEN)


@each_api
@pytest.mark.parametrize("traits", [{"serial": -1}, {"socket": 2}], ids=["by-path", "by-edid"])
def test_two_monitors_keep_their_pictures_when_the_kernel_swaps_their_names(guest, api, traits):
    card = Traits(guest, plugged=BOTH, serial=traits.get("serial", 0))
    with guest.daemon(launcher=APIS[api]) as daemon, Client(guest, "subscribe display") as watcher:
        paint_both(daemon)
        card.hotplug("-0 -1", **traits)
        watcher.take_until("event display DP-2 disconnected")
        card.hotplug("+1 +0")
        card.expect(0, last=RED)
        card.expect(1, last=BLUE)
        assert daemon.send("output DP-2", "get 0 0") == ["ok #0000ff"]


def test_a_new_monitor_never_takes_a_name_that_an_output_has_kept(guest):
    card = Traits(guest)
    with guest.daemon() as daemon:
        daemon.send("clear red")
        card.hotplug("-0 -1 +0")
        card.expect(0, last=RED)
        card.hotplug("+1", plugged=BOTH)
        wait_until(lambda: [name for name, *_ in outputs(daemon)] == ["DP-1", "DP-1#2"])
        daemon.send("output DP-1#2", "clear blue", "output DP-1", "clear green")
        card.expect(0, last=GREEN)
        card.expect(1, last=BLUE)


def test_a_panel_of_the_same_model_on_another_port_is_another_output(guest):
    card = Traits(guest, serial=-1)
    with guest.daemon() as daemon:
        card.hotplug(plugged=0b10)
        wait_until(lambda: outputs(daemon) == [("DP-1", "disconnected", "1280x720"), ("DP-2", "connected", "1280x720")])


@each_api
@pytest.mark.parametrize("unplugs", [False, True], ids=["ast", "vc4"])
def test_a_monitor_that_loses_its_edid_keeps_its_picture_and_settings(guest, api, unplugs):
    card = Traits(guest, **FULL_HD)
    with guest.daemon(launcher=APIS[api]) as daemon, Client(guest, "subscribe display") as watcher:
        edid = daemon.send("property max_bpc 11", "clear red", "edid")
        if unplugs:
            card.hotplug(plugged=0)
            watcher.take_until("event display DP-1 disconnected")
        card.hotplug(plugged=1, no_edid=1)
        wait_until(lambda: "has no EDID" in daemon.send("edid")[0])
        card.expect(0, mode="1920x1080", bpc=11, last=RED)
        card.hotplug(no_edid=0)
        wait_until(lambda: daemon.send("edid") == edid)
        card.expect(0, mode="1920x1080", bpc=11, last=RED)
        assert len(watcher.unread()) == (2 if unplugs else 0)
        # Another EDID after the gap is another monitor.
        card.hotplug(no_edid=1)
        wait_until(lambda: daemon.send("edid") != edid)
        card.hotplug(no_edid=0, serial=4, width=1280, height=720)
        card.expect(0, mode="1280x720", bpc=8)


@each_api
def test_a_wide_mode_gets_the_crtc_that_can_show_it(guest, api):
    card = Traits(guest, small_width=1024)
    with guest.daemon(launcher=APIS[api]) as daemon:
        daemon.send("clear red")
        card.expect(0, mode="1280x720", format="XR24", crtc=1, last=RED)
    card.hotplug(plugged=BOTH)
    with guest.daemon("--mode", "800x600", launcher=APIS[api]) as daemon:
        paint_both(daemon)
        for wide, narrow in (0, 1), (1, 0):
            assert daemon.send(f"output DP-{narrow + 1}", "mode 800x600", "frame", "clear blue", "present",
                               f"output DP-{wide + 1}", "mode 1280x720", "frame", "clear red", "present", "sync") == ["ok"]
            card.expect(wide, mode="1280x720", crtc=1, last=RED)
            card.expect(narrow, mode="800x600", crtc=0, last=BLUE)
        [error] = daemon.send("output DP-1", "mode 1280x720")
        assert "DP-1 refuses 1280x720 in xrgb8888" in error
        card.expect(0, mode="800x600", last=BLUE)
        card.expect(1, mode="1280x720", last=RED)


@each_api
def test_a_lit_monitor_gives_up_the_only_crtc_that_a_new_one_can_use(guest, api):
    card = Traits(guest, second_crtcs=0b01)
    with guest.daemon(launcher=APIS[api]) as daemon:
        card.expect(0, crtc=0)
        card.hotplug(plugged=BOTH)
        card.expect(1, crtc=0)
        paint_both(daemon)
        card.expect(0, crtc=1, last=RED)
        card.expect(1, last=BLUE)


@each_api
def test_the_second_monitor_on_a_link_steps_down_and_stays_there(guest, api):
    card = Traits(guest, plugged=BOTH, link_khz=220000, **FULL_HD)
    with guest.daemon(launcher=APIS[api]) as daemon:
        paint_both(daemon)
        assert "DP-2 steps down from 1920x1080 at 59.98 Hz to 1024x768" in daemon.log()
        for dock in "", "-0 -1 +1 +0":
            card.hotplug(dock)
            card.expect(0, mode="1920x1080", format="XR24", last=RED)
            card.expect(1, mode="1024x768", format="XR24", last=BLUE)


@each_api
def test_a_lit_monitor_steps_down_only_if_that_lights_the_new_one(guest, api):
    card = Traits(guest, link_khz=150000, **FULL_HD)
    with guest.daemon(launcher=APIS[api]) as daemon:
        daemon.send("clear red")
        card.hotplug(plugged=BOTH)
        card.expect(0, mode="1024x768", last=RED)
        card.expect(1, mode="1024x768")
        assert daemon.send("size") == ["ok 1024 768"]
    card = Traits(guest, link_khz=45000, width=800, height=600)
    with guest.daemon(launcher=APIS[api]) as daemon:
        daemon.send("clear red")
        card.hotplug(plugged=BOTH)
        wait_until(lambda: len(outputs(daemon)) == 2)
        card.expect(0, mode="800x600", last=RED)
        card.expect(1, mode="off")


@each_api
@pytest.mark.parametrize("lowered", ["DP-2", "DP-1"])
def test_a_monitor_that_cannot_be_lit_can_be_named_listed_and_given_a_mode(guest, api, lowered):
    card = Traits(guest, plugged=BOTH, link_khz=220000, **FULL_HD)
    with guest.daemon("--mode", "1920x1080", launcher=APIS[api]) as daemon:
        assert "DP-2 refuses 1920x1080 in xrgb8888" in daemon.log()
        assert outputs(daemon) == [("DP-1", "connected", "1920x1080"), ("DP-2", "connected", "1920x1080")]
        assert info(daemon, "DP-2")["active"] == "no" and "800x600@60.317" in daemon.send("output DP-2", "modes")
        *errors, synced = daemon.send("output DP-2", "frame", "clear blue", "present", "mode 1920x1080", "property max_bpc 9", "sync")
        assert "refuses" in errors[0] and "lower mode" in errors[1] and synced == "ok"
        assert daemon.send(f"output {lowered}", "mode 800x600", "frame", "clear blue", "present") == []
        card.expect(1, mode="800x600" if lowered == "DP-2" else "1920x1080", last=BLUE)
        assert info(daemon, "DP-2")["active"] == "yes"


@each_api
def test_a_headset_is_lit_only_when_it_is_named(guest, api):
    card = Traits(guest, plugged=BOTH, headset=0b01)
    assert "    non-desktop" in guest.check("kmsdrawd --list").splitlines()
    with guest.daemon(launcher=APIS[api]) as daemon:
        assert outputs(daemon) == [("DP-2", "connected", "1280x720")]
        card.expect(0, mode="off")
    with guest.daemon("--output", "DP-1", launcher=APIS[api]) as daemon:
        daemon.send("clear red")
        card.expect(0, last=RED)


@each_api
def test_the_mode_that_is_lit_can_be_kept(guest, api):
    card = Traits(guest, built_in=1, console=1)
    card.expect(0, mode="800x600")
    with guest.daemon("--mode", "current", launcher=APIS[api]) as daemon:
        assert pairs(daemon.send("clear red", "info")[0])["mode_name"] == "800x600@60.317"
        card.hotplug(plugged=BOTH)
        card.expect(1, mode="1280x720")
        card.expect(0, mode="800x600", last=RED)


def test_the_kernels_video_option_wins_only_where_there_is_no_edid(guest):
    for no_edid, size in (0, "1920 1080"), (1, "800 600"):
        Traits(guest, built_in=1, no_edid=no_edid, **FULL_HD)
        with guest.daemon() as daemon:
            assert daemon.send("size") == [f"ok {size}"]


@each_api
def test_every_monitor_shows_its_own_picture_whatever_happens(guest, api):
    dice = random.Random(api)
    card = Traits(guest, plugged=BOTH, console=1, width=800, height=600, small_width=640, link_khz=66000)
    plugged, socket = BOTH, 1
    with guest.daemon(launcher=APIS[api]) as daemon:
        sizes = [size for *_, size in outputs(daemon)]
        assert sizes == ["800x600", "640x480"]
        for step in range(1, 31):
            colors = [f"{step + 16:x}00{port + 1:02x}" for port in (0, 1)]
            paint = [line for port in (0, 1) for line in (f"output DP-{port + 1}", *dice.choice(
                [[f"clear #{colors[port]}"], ["frame", f"clear #{colors[port]}", "present"]]))]
            assert daemon.send(*paint) == []
            is_away = dice.random() < 0.3
            if is_away:
                guest.check("busybox chvt 2")
            for action in dice.choices(["plug", "reset", "move"], [3, 3, 1], k=dice.randint(not is_away, 2)):
                ports = dice.choice(["0", "1", "01", "10"])
                if action == "plug":
                    plugged ^= sum(1 << int(port) for port in ports)
                    card.hotplug(plugged=plugged)
                elif action == "reset":
                    card.hotplug(" ".join(sign + port for sign in "-+" for port in ports))
                else:
                    card.hotplug("-0 -1 +1 +0", socket=(socket := socket + 1))
            if is_away:
                guest.check("busybox chvt 1")
            for port in 0, 1:
                card.expect(port, **{"mode": sizes[port], "first": colors[port], "last": colors[port]}
                            if plugged >> port & 1 else {"mode": "off"})
        assert len(outputs(daemon)) == 2


@pytest.fixture
def firmware(guest):
    """The firmware's framebuffer is the only card, and no real driver will evict it."""
    Traits(guest).unload()
    guest.load("simpledrm")
    yield
    guest.wait_for("echo 0 > /sys/class/vtconsole/vtcon1/bind; rmmod simpledrm")


@each_api
def test_a_real_card_with_a_monitor_comes_before_the_firmwares(guest, firmware, api):
    with guest.daemon(launcher=APIS[api]) as daemon:
        daemon.send("clear red")
        card = Traits(guest, plugged=0)
        assert pairs(daemon.send("sleep 0.3", "info")[0]).items() >= {"driver": "simpledrm", "active": "yes"}.items()
        card.hotplug(plugged=1)
        card.expect(0, mode="1280x720", first=RED)
        assert outputs(daemon) == [("DP-1", "connected", "1280x720")]
    for options, driver in ((), "traits"), (("--card", "/dev/dri/card0"), "simpledrm"):
        with guest.daemon(*options, launcher=APIS[api]) as daemon:
            card.hotplug()
            assert pairs(daemon.send("sleep 0.3", "info")[0])["driver"] == driver


def test_the_daemon_moves_to_a_real_card_once_another_program_lets_go_of_it(guest, firmware):
    with guest.daemon() as daemon:
        daemon.send("clear red")
        guest.check("busybox chvt 2")
        card = Traits(guest)
        with previous_master(guest, card="/dev/dri/card1"):
            guest.check("busybox chvt 1")
            wait_until(lambda: "waiting for it to let go" in daemon.log())
        card.expect(0, first=RED)


def test_the_advice_to_a_second_daemon_on_a_second_card_works(guest, firmware):
    card = Traits(guest)
    second = "kmsdrawd --socket /run/second.sock --card /dev/dri/card1"
    with guest.daemon("--card", "/dev/dri/card0") as daemon:
        status, error = guest.run(second)
        [advice] = [word for word in error.split() if word.startswith("--")]
        assert status == 1
        pid = guest.check(f"{second} {advice} 2> /dev/null & echo $!")
        try:
            guest.check("kmsdraw -s /run/second.sock --wait 60 clear blue")
            daemon.send(DIAGONAL)
            card.expect(0, last=BLUE)
            guest.wait_for_picture(diagonal((800, 600)))
        finally:
            guest.run(f"kill {pid}; wait {pid}")
