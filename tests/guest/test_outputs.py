"""Several cards and monitors, which come and go. The first card, bochs, has nothing connected."""
import pytest
from PIL import Image

from support.daemon import pairs
from support.guest import SOCKET, Guest
from support.scenes import BLACK, BLUE, DIAGONAL, GREEN, PANEL, Client, diagonal

FIRST, SECOND = {"device": "second", "head": 0}, {"device": "second", "head": 1}
DRIVER = "/sys/bus/pci/drivers/bochs-drm"


def plug(guest, output, connected):
    """Forcing the state makes no uevent, so send the one that a real monitor would cause."""
    guest.check(f"for path in /sys/class/drm/card*-{output}; do echo {'on' if connected else 'off'} > $path/status;"
                " echo change > $path/device/uevent; done")


@pytest.fixture(scope="module")
def booted():
    with Guest("bochs", modules=["virtio_gpu"], kernel_options="video=Virtual-1:panel_orientation=right_side_up",
               qemu=["-device", "virtio-gpu-pci,max_outputs=2,xres=1024,yres=768,id=second"]) as guest:
        yield guest


@pytest.fixture
def guest(booted):
    for output in ("Virtual-1", "Virtual-2", "Virtual-3"):
        plug(booted, output, output == "Virtual-2")
    return booted


def test_the_card_with_a_monitor_is_chosen(guest):
    with guest.daemon() as daemon:
        info = pairs(daemon.send(DIAGONAL, "info")[0])
        assert (info["card"], info["output"]) == ("/dev/dri/card1", "Virtual-2")
        guest.wait_for_picture(diagonal(), **FIRST)


def test_the_picture_returns_after_a_replug(guest):
    with guest.daemon() as daemon, Client(guest, "subscribe display") as watcher:
        daemon.send("clear blue")
        plug(guest, "Virtual-2", False)
        assert watcher.take(2) == ["event display Virtual-2 inactive", "event display Virtual-2 disconnected"]
        guest.wait_for_screen(lambda screen: screen.getpixel((0, 0)) != BLUE, **FIRST)
        assert daemon.send(DIAGONAL, "sync") == ["ok"]
        plug(guest, "Virtual-2", True)
        assert watcher.take(2) == ["event display Virtual-2 connected", "event display Virtual-2 active"]
        guest.wait_for_picture(diagonal(PANEL, BLUE), **FIRST)


@pytest.mark.parametrize("launcher", ["", "KMSDRAW_NO_ATOMIC=1"], ids=["atomic", "legacy"])
def test_two_outputs_show_different_pictures(guest, launcher):
    with guest.daemon(launcher=launcher) as daemon, Client(guest, "subscribe display") as watcher:
        plug(guest, "Virtual-3", True)
        watcher.take_until("event display Virtual-3 active")
        listing = daemon.send("clear blue", "output Virtual-3", "mode 800x600", "clear green", DIAGONAL, "outputs")
        assert [line.split()[0] for line in listing] == ["Virtual-2", "Virtual-3", "ok"]
        guest.wait_for_picture(Image.new("RGB", PANEL, BLUE), **FIRST)
        guest.wait_for_picture(diagonal((800, 600), GREEN), **SECOND)


@pytest.mark.parametrize("launcher", ["", "KMSDRAW_NO_ATOMIC=1"], ids=["atomic", "legacy"])
def test_output_all_draws_flips_and_sleeps_on_two_sizes(guest, launcher):
    def expect(background):
        guest.wait_for_picture(diagonal(PANEL, background), **FIRST)
        guest.wait_for_picture(diagonal((640, 480), background), **SECOND)

    def powers():
        return guest.check("cat /sys/class/drm/card1-Virtual-[23]/dpms").split()

    plug(guest, "Virtual-3", True)
    with guest.daemon(launcher=launcher) as daemon:
        assert daemon.send("output Virtual-3", "mode 640x480", "output all", DIAGONAL, "size") == ["ok 1024 768"]
        expect(BLACK)
        *events, _ = daemon.send("subscribe frame", "output all", "frame", "clear blue", DIAGONAL, "present", "sync", "quit")
        assert sorted(event.split()[2] for event in events) == ["Virtual-2", "Virtual-3"]
        expect(BLUE)
        assert daemon.send("output Virtual-3", "power off") == [] and powers() == ["On", "Off"]
        assert daemon.send("output all", "power off", "frame", "clear green", DIAGONAL, "present", "sync") == ["ok"]
        assert powers() == ["Off", "Off"]
        assert daemon.send("output all", "power on") == [] and powers() == ["On", "On"]
        expect(GREEN)


def test_one_output_can_be_chosen(guest):
    plug(guest, "Virtual-3", True)
    with guest.daemon("--card", "/dev/dri/card1", "--output", "virtual-3", "--mode", "640x480@60") as daemon:
        assert pairs(daemon.send(DIAGONAL, "info")[0])["outputs"] == "1"
        guest.wait_for_picture(diagonal((640, 480)), **SECOND)
        assert guest.check("cat /sys/class/drm/card1-Virtual-[23]/enabled").split() == ["disabled", "enabled"]


def test_with_no_monitor_the_daemon_waits_for_one(guest):
    plug(guest, "Virtual-2", False)
    with guest.daemon() as daemon:
        assert "waiting" in daemon.log()
        [error] = daemon.send(DIAGONAL)
        assert error.startswith("error 1: there is no display yet")
        plug(guest, "Virtual-2", True)
        guest.wait_for("kmsdraw size")
        daemon.send(DIAGONAL)
        guest.wait_for_picture(diagonal(), **FIRST)


def test_a_sideways_panel_gets_an_upright_picture(guest):
    plug(guest, "Virtual-1", True)
    with guest.daemon() as daemon:
        assert daemon.send(DIAGONAL, "point 3 0 blue", "size") == ["ok 768 1024"]
        upright = diagonal(PANEL[::-1])
        upright.putpixel((3, 0), BLUE)
        # The panel's right side is up, so the picture's top goes there.
        guest.wait_for_picture(upright.rotate(-90, expand=True))


@pytest.mark.parametrize("options", [("--no-shadow",), ()], ids=["direct", "shadow"])
def test_the_daemon_outlives_its_card(guest, options):
    plug(guest, "Virtual-2", False)
    plug(guest, "Virtual-1", True)
    address = guest.check(f"basename {DRIVER}/0000:*")
    with guest.daemon("--rotate", "0", *options) as daemon, Client(guest, "subscribe display") as watcher:
        daemon.send("clear blue")
        guest.check(f"yes 'point 0 9 blue' | socat -u - UNIX-CONNECT:{SOCKET} 2>/dev/null &")
        guest.check(f"echo {address} > {DRIVER}/unbind")
        watcher.take_until("event display Virtual-1 disconnected")
        if options:
            # The picture was in the card's memory, and went with it.
            daemon.send("clear blue")
        assert daemon.send("frame", DIAGONAL, "present", "sync") == ["ok"]
        guest.check(f"echo {address} > {DRIVER}/bind")
        guest.wait_for_picture(diagonal(PANEL, BLUE))
