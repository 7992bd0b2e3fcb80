"""The installed units, and a logind session, with systemd as PID 1."""
import base64
import io
import re
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from support.daemon import BUILD, SOURCE, Daemon, wait_until
from support.guest import SOCKET, Guest, check_requirements, unavailable
from support.previous_master import previous_master
from support.scenes import BLUE, DIAGONAL, PANEL, Client, diagonal, mark_console, wait_for_console
from support.traits import LAMP, Traits

UNITS = "/usr/local/lib/systemd/system"
USERS_SOCKET = "/run/user/4000/kmsdraw.sock"
STOP_DAEMONS = "systemctl stop kmsdraw.service; systemctl stop artist.service"


@pytest.fixture(scope="module")
def booted(tmp_path_factory):
    check_requirements(systemd=True)
    staged = tmp_path_factory.mktemp("installed")
    subprocess.run(["make", "-C", BUILD, "install", f"DESTDIR={staged}", "prefix=/usr/local", "bindir=/usr/local/bin",
                    f"systemdsystemunitdir={UNITS}"], check=True, stdout=subprocess.DEVNULL)
    if not list(staged.rglob("kmsdraw.service")):
        unavailable("this build has no systemd support")
    with Guest("virtio", qemu=["-smp", "2"], systemd=True) as guest:
        guest.check(f"cp -r {staged}/usr/local /usr && systemctl daemon-reload && systemctl enable kmsdraw.socket")
        guest.check("echo 'artist:x:4000:4000::/:/bin/sh' >> /etc/passwd; echo 'artist:*:1::::::' >> /etc/shadow")
        mark_console(guest, 1)
        mark_console(guest, 2)
        yield guest


@pytest.fixture
def guest(booted):
    booted.check("systemctl start kmsdraw.socket")
    yield booted
    booted.check(f"{STOP_DAEMONS}; systemctl reset-failed")


def service(guest, name):
    return guest.check(f"systemctl show --value -p {name} kmsdraw.service")


def test_the_first_connection_starts_the_service_and_loses_nothing(guest):
    assert service(guest, "ActiveState") == "inactive"
    guest.check(f"printf '%s\\n' 'clear blue' '{DIAGONAL}' | socat -u - UNIX-CONNECT:{SOCKET}")
    guest.wait_for_picture(diagonal(PANEL, BLUE))
    wait_until(lambda: service(guest, "ActiveState") == "active")
    assert int(service(guest, "WatchdogTimestampMonotonic")) > 0
    guest.check("systemctl stop kmsdraw.service")
    assert service(guest, "Result") == "success"
    wait_for_console(guest, 1)
    assert guest.check(f"stat -c '%a %G' {SOCKET}") == "660 video"


def test_fonts_are_found_and_pictures_shown_in_the_sandbox(guest):
    file = io.BytesIO()
    Image.radial_gradient("L").resize((12, 12)).save(file, "png")
    script = ["clear navy", "antialias on", "textsize 40", "text 9 9 温度 שלום", "font DejaVu Serif:bold",
              "text 9 60 AVAST", "font Terminus", "text 9 120 Pump", "image 300 9 599 308",
              base64.encodebytes(file.getvalue()).decode() + "end", "encoding windows-1251"]
    with Daemon("1024x768") as outside:
        wanted = outside.draw(*script, "encoding utf-8", "text 9 160 Насос")
    stream = base64.encodebytes("\n".join(script).encode() + "\ntext 9 160 Насос\nsync\n".encode("cp1251"))
    guest.write("/run/script", stream.decode())
    assert guest.check("base64 -d /run/script | socat -t100 - UNIX-CONNECT:/run/kmsdraw.sock") == "ok"
    guest.wait_for_picture(wanted)


def test_the_service_comes_back_after_sigkill(guest):
    guest.check("systemctl start kmsdraw.service; systemctl kill --signal=KILL kmsdraw.service")
    wait_until(lambda: service(guest, "NRestarts") == "1" and service(guest, "SubState") == "running")
    guest.send(DIAGONAL)
    guest.wait_for_picture(diagonal())
    guest.check("systemctl stop kmsdraw.service; busybox chvt 1")
    wait_for_console(guest, 1)


def test_keys_switching_and_hotplug_work_inside_the_sandbox(guest):
    with Client(guest, "subscribe key display", DIAGONAL) as watcher:
        guest.keys("ctrl", "alt", "f2")
        assert "event key KEY_LEFTALT down" in watcher.take_until("event display Virtual-1 inactive")
        wait_for_console(guest, 2)
        guest.keys("ctrl", "alt", "f8")
        guest.wait_for_picture(diagonal())
        for state, event in (("off", "disconnected"), ("detect", "connected")):
            guest.check(f"echo {state} > /sys/class/drm/card0-Virtual-1/status; echo change > /sys/class/drm/card0/uevent")
            watcher.take_until(f"event display Virtual-1 {event}")
        assert guest.send("text 0 0 fonts are in reach", "sync") == ["ok"]


def test_the_service_takes_its_card_back_inside_the_sandbox(guest):
    guest.send(DIAGONAL)
    guest.check("busybox chvt 2")
    with previous_master(guest):
        guest.check("busybox chvt 8")
        guest.wait_for("journalctl -u kmsdraw | grep -q 'waiting for it to let go'")
    guest.wait_for_picture(diagonal())


def test_the_helper_thread_draws_from_a_processor_of_its_own_inside_the_sandbox(guest):
    guest.check(f"yes '{DIAGONAL}' | head -n 5000 > /run/lines && kmsdraw -f /run/lines")
    guest.wait_for_picture(diagonal())
    allowed = guest.check(f"awk '/Cpus_allowed_list/ {{ print $2 }}' /proc/{service(guest, 'MainPID')}/task/*/status")
    assert set(allowed.split()) in ({"0-1", "0"}, {"0-1", "1"})


def test_the_manuals_drop_in_moves_the_service_to_another_console(guest):
    drop_in = re.search(r"\[Service]\n.*--vt 9[^`]*", (SOURCE / "docs/service.md").read_text()).group()
    guest.check("mkdir -p /run/systemd/system/kmsdraw.service.d")
    guest.write("/run/systemd/system/kmsdraw.service.d/console.conf", drop_in)
    guest.check("systemctl daemon-reload; systemctl start kmsdraw.service")
    assert guest.check("cat /sys/class/tty/tty0/active") == "tty9"
    guest.check("rm -r /run/systemd/system/kmsdraw.service.d; systemctl daemon-reload")


def test_only_the_group_can_connect(guest):
    def connect(groups):
        return guest.run(f"echo size | setpriv --reuid=4000 --regid=4000 {groups} socat -t60 - UNIX-CONNECT:{SOCKET}")

    status, output = connect("--clear-groups")
    assert status != 0 and "Permission denied" in output
    assert connect("--groups=video") == (0, "ok 1024 768")


def test_the_sandbox_is_tight(guest):
    verdict = guest.check("systemd-analyze security kmsdraw.service | tail -n 1")
    assert float(re.search(r": (\d+\.\d)", verdict).group(1)) <= 3.0, verdict


def start_in_a_console_session(guest):
    """As the unit artist.service."""
    if not list(Path("/usr/lib").glob("*/security/pam_systemd.so")) or not Path("/usr/lib/polkit-1").exists():
        unavailable("install libpam-systemd polkitd")
    guest.write("/etc/pam.d/console-test", "account required pam_permit.so\nsession required pam_systemd.so")
    guest.wait_for(f"! test -e {USERS_SOCKET}")
    guest.check("rm -f /run/artist.log; busybox chvt 3")
    guest.check("systemd-run -q -u artist -p User=artist -p PAMName=console-test -p TTYPath=/dev/tty3"
                " -p StandardInput=tty -p StandardError=file:/run/artist.log /usr/local/bin/kmsdrawd")


def test_without_polkit_an_ordinary_user_is_told_to_install_it_or_needs_none(guest):
    """Debian 12 asks polkit even for the session that is in front. Debian 13 does not."""
    guest.check("systemctl mask --runtime --now polkit")
    try:
        start_in_a_console_session(guest)
        guest.wait_for("systemctl is-failed artist || grep -q listening /run/artist.log")
        if "listening" in (log := guest.check("cat /run/artist.log")):
            guest.send(DIAGONAL, socket_path=USERS_SOCKET)
            guest.wait_for_picture(diagonal())
            guest.check("systemctl stop artist")
        else:
            assert "install polkitd" in log
        guest.wait_for("! test -e /run/user/4000")
    finally:
        guest.check("systemctl unmask --runtime polkit")


@pytest.mark.parametrize("ending", ["ctrl-c", "sigkill"])
def test_an_ordinary_user_logged_in_on_a_console_can_run_the_daemon(guest, ending):
    start_in_a_console_session(guest)
    guest.wait_for(f"test -S {USERS_SOCKET}")
    with Client(guest, "subscribe key display", DIAGONAL, socket_path=USERS_SOCKET) as watcher:
        guest.wait_for_picture(diagonal())
        guest.keys("ctrl", "alt", "f2")
        wait_for_console(guest, 2)
        guest.keys("ctrl", "alt", "f3")
        watcher.take_until("event display Virtual-1 active")
        guest.wait_for_picture(diagonal())
        if ending == "ctrl-c":
            guest.keys("ctrl", "c")
        else:
            guest.check("kill -KILL $(systemctl show --value -p MainPID artist)")
        guest.wait_for("! systemctl is-active artist")
    assert guest.check("systemctl show --value -p Result artist") == ("signal" if ending == "sigkill" else "success")
    mark_console(guest, 3)
    wait_for_console(guest, 3)


@pytest.fixture
def laptop(guest):
    """The only monitor is on a card with a backlight, whose level is 204 of 255."""
    status = "/sys/class/drm/card0-Virtual-1/status"
    guest.check(f"echo off > {status}")
    card = Traits(guest, backlight=1)
    yield card
    guest.check(f"{STOP_DAEMONS}; echo detect > {status}; echo change > /sys/class/drm/card0/uevent")
    card.unload()


def test_the_service_sets_the_backlight_inside_the_sandbox(guest, laptop):
    assert guest.send("property backlight 20") == [] and guest.check(f"cat {LAMP}") == "51"
    guest.check("systemctl stop kmsdraw.service")
    assert guest.check(f"cat {LAMP}") == "204"


def test_an_ordinary_user_sets_the_backlight_through_logind(guest, laptop):
    start_in_a_console_session(guest)
    guest.wait_for(f"test -S {USERS_SOCKET}")
    assert guest.send("property backlight 20", "signal hdr10 force", socket_path=USERS_SOCKET) == []
    assert guest.check(f"cat {LAMP}") == "51"
    # Both must be undone before the session leaves the front, where it has its permissions.
    for key, level, colorspace in ("f2", 204, 0), ("f3", 51, 9):
        guest.keys("ctrl", "alt", key)
        guest.wait_for(f"grep -qx {level} {LAMP} && grep -qx tty{key[1]} /sys/class/tty/tty0/active")
        laptop.expect(0, colorspace=colorspace)
    guest.check("systemctl stop artist")
    guest.wait_for("! test -e /run/user/4000")
    assert guest.check(f"cat {LAMP}") == "204"


def test_the_service_waits_for_a_driver_that_loads_late(guest):
    driver = "/sys/bus/virtio/drivers/virtio_gpu"
    device = guest.check(f"basename {driver}/virtio*")
    guest.check(f"echo {device} > {driver}/unbind")
    try:
        status, output = guest.run("kmsdrawd --socket /run/by-hand.sock")
        assert status == 1 and "no graphics card" in output
        guest.check("systemctl start kmsdraw.service")
        [error] = guest.send(DIAGONAL)
        assert error.startswith("error 1: there is no display yet")
    finally:
        guest.check(f"echo {device} > {driver}/bind")
    guest.wait_for("kmsdraw size")
    guest.send(DIAGONAL)
    guest.wait_for_picture(diagonal())
    assert service(guest, "NRestarts") == "0"
