"""Sharing the machine with text consoles: switching, dying, keys, and starts that must fail."""
import shutil
import time

import pytest
from PIL import Image

from support.daemon import pairs, wait_until
from support.guest import SOCKET, Guest, unavailable
from support.scenes import (BLUE, DIAGONAL, GREEN, PANEL, WHITE, Client, diagonal, mark_console, type_line,
                            wait_for_console)

NOBODY = "setpriv --reuid=65534 --regid=65534 --clear-groups"


@pytest.fixture(scope="module")
def booted():
    with Guest("virtio") as guest:
        # Readers stand for the shells beneath.
        guest.check("for n in 1 2; do cat /dev/tty$n >> /run/typed$n & done")
        # The build may be where only root can reach it.
        guest.check("cp $(command -v kmsdrawd) /usr/bin; mkdir -m 777 /run/nobody")
        yield guest


@pytest.fixture
def guest(booted):
    booted.check("busybox chvt 1; : > /run/typed1; : > /run/typed2")
    mark_console(booted, 1)
    mark_console(booted, 2)
    return booted


def assert_keyboard_works(guest, console):
    type_line(guest, "ok")
    guest.wait_for(f"test -s /run/typed{console}")
    assert guest.check(f"cat /run/typed{console}") == "ok"


def switch(guest, watcher, console):
    """By Ctrl-Alt-Fn: the daemon acts on it on its own console, and the kernel on the other."""
    guest.keys("ctrl", "alt", f"f{console}")
    events = watcher.take_until(f"event display Virtual-1 {'active' if console == 1 else 'inactive'}")
    guest.wait_for(f"grep -qx tty{console} /sys/class/tty/tty0/active")
    return events


def test_drawing_goes_on_behind_another_console(guest):
    with guest.daemon() as daemon, Client(guest, "subscribe display") as watcher:
        daemon.send("clear blue")
        switch(guest, watcher, 2)
        assert daemon.send("frame", DIAGONAL, "present", "sync") == ["ok"]
        wait_for_console(guest, 2)
        switch(guest, watcher, 1)
        guest.wait_for_picture(diagonal(PANEL, BLUE))


def test_fifty_switches_under_a_stream_of_drawing_and_flips_lose_nothing(guest):
    # Each step lights the next pixel, every other one by a frame, so that flips are always pending.
    guest.write("/run/stream", """
        n=0
        while [ ! -e /run/enough ]; do
            printf 'point %d %d\\nframe\\npoint %d %d\\npresent\\n' $((n % 1024)) $((n / 1024)) $((n % 1024 + 1)) $((n / 1024))
            n=$((n + 2))
        done
        echo $n > /run/sent""")
    with guest.daemon() as daemon, Client(guest, "subscribe display") as watcher:
        # A small send buffer keeps the backlog short.
        guest.check(f"(sh /run/stream | socat -b64 -t600 - UNIX-CONNECT:{SOCKET},sndbuf=4096 > /run/errors) & stream=$!")
        for number in range(50):
            guest.check(f"busybox chvt {2 - number % 2}")
            assert watcher.take(1) == [f"event display Virtual-1 {'active' if number % 2 else 'inactive'}"]
        guest.check("touch /run/enough; wait $stream")
        sent = int(guest.check("cat /run/errors /run/sent"))
        expected = Image.new("RGB", PANEL)
        expected.putdata([WHITE] * min(sent, PANEL[0] * PANEL[1]))
        assert sent > 100
        guest.wait_for_picture(expected)
        assert daemon.log().count("\n") < 3


@pytest.mark.parametrize("signal, status", [("TERM", 0), ("INT", 0), ("HUP", 0), ("SEGV", 139), ("KILL", 137)])
def test_the_console_works_after_a_signal(guest, signal, status):
    with guest.daemon() as daemon:
        daemon.send(DIAGONAL)
        guest.wait_for_picture(diagonal())
        assert daemon.stop(signal) == status
    await_helpers(guest)
    wait_for_console(guest, 1)
    assert_keyboard_works(guest, 1)


def test_a_locked_console_is_left_only_by_chvt(guest):
    with guest.daemon("--lock-console") as daemon, Client(guest, "subscribe key display") as watcher:
        guest.keys("ctrl", "alt", "f2")
        assert "event key KEY_F2 down" in watcher.take_until("event key KEY_LEFTCTRL up")
        assert guest.check("cat /sys/class/tty/tty0/active") == "tty1"
        guest.check("busybox chvt 2")
        assert watcher.take(1) == ["event display Virtual-1 inactive"]
        switch(guest, watcher, 1)
        daemon.stop("KILL")
    await_helpers(guest)
    guest.keys("ctrl", "alt", "f2")
    wait_for_console(guest, 2)
    assert_keyboard_works(guest, 2)


def test_a_slow_switch_is_waited_for_and_one_that_never_comes_is_given_up(guest):
    """A daemon that lit its outputs again too soon would leave their HDR signal on the next console."""
    lock, unlock = (f"/usr/bin/python3 -I -S -c 'import fcntl; fcntl.ioctl(0, {call})' < /dev/tty1" for call in (0x560B, 0x560C))
    with guest.daemon() as daemon, Client(guest, "subscribe display", DIAGONAL) as watcher:
        guest.check(lock)
        try:
            pressed = time.monotonic()
            guest.keys("ctrl", "alt", "f2")
            assert watcher.take(2) == ["event display Virtual-1 inactive", "event display Virtual-1 active"]
            assert time.monotonic() - pressed > 4
        finally:
            guest.check(unlock)
        assert "staying on this one" in daemon.log()
        guest.wait_for_picture(diagonal())
        switch(guest, watcher, 2)


def test_the_keyboard_and_picture_return_after_a_switch_that_nobody_announced(guest):
    """logind revokes the devices and says no more, if the console is back before it has seen it leave."""
    with guest.daemon() as daemon, Client(guest, "subscribe display", DIAGONAL) as watcher:
        guest.write("/run/revoke.py", f"""if True:
            import ctypes, fcntl, os
            PIDFD_GETFD, EVIOCREVOKE = 438, 0x40044591
            inputs = [int(fd.name) for fd in os.scandir("/proc/{daemon.pid}/fd") if "/dev/input/" in os.readlink(fd)]
            for fd in inputs:
                fcntl.ioctl(ctypes.CDLL(None).syscall(PIDFD_GETFD, os.pidfd_open({daemon.pid}), fd, 0), EVIOCREVOKE, 0)""")
        guest.check(f"kill -STOP {daemon.pid} && /usr/bin/python3 -I -S /run/revoke.py && kill -CONT {daemon.pid}")
        assert watcher.take(2) == ["event display Virtual-1 inactive", "event display Virtual-1 active"]
        guest.wait_for_picture(diagonal())
        switch(guest, watcher, 2)


def seat_helper(guest, pid):
    return guest.check(f"grep -ls '(kmsdrawd) . {pid} ' /proc/[0-9]*/stat; true").split("/")[2]


def console_guard(guest):
    return guest.check("grep -ls '(kmsdraw-guard) S' /proc/[0-9]*/stat; true").split("/")[2]


def await_end(guest, pid):
    guest.wait_for(f"! grep -qs ') [^Z]' /proc/{pid}/stat")


def await_helpers(guest):
    guest.wait_for("! grep -qs '(kmsdraw.*) [^Z]' /proc/[0-9]*/stat")


def test_the_console_works_after_the_whole_process_group_is_killed(guest):
    with guest.daemon("--vt", "2", launcher="setsid") as daemon:
        daemon.send(DIAGONAL)
        guest.wait_for_picture(diagonal())
        guest.check(f"kill -KILL -{daemon.pid}")
        daemon.stop("0")
    await_helpers(guest)
    wait_for_console(guest, 1)
    guest.keys("ctrl", "alt", "f2")
    wait_for_console(guest, 2)
    assert_keyboard_works(guest, 2)


def test_a_console_that_a_crash_left_dead_is_mended(guest):
    with guest.daemon() as daemon:
        guest.check(f"kill -STOP {daemon.pid}; kill -KILL {console_guard(guest)} {seat_helper(guest, daemon.pid)}")
        daemon.stop("KILL")
    await_helpers(guest)
    with guest.daemon():
        guest.wait_for_picture(Image.new("RGB", PANEL))
    wait_for_console(guest, 1)
    assert_keyboard_works(guest, 1)


def test_the_daemon_leaves_when_its_seat_manager_dies(guest):
    with guest.daemon() as daemon:
        guest.check(f"kill -KILL {seat_helper(guest, daemon.pid)}")
        assert daemon.stop("0") == 1
        assert "seat manager has gone" in daemon.log()
    wait_for_console(guest, 1)
    assert_keyboard_works(guest, 1)


@pytest.mark.parametrize("signal", ["TERM", "INT", "HUP"])
def test_a_stop_that_takes_the_seat_manager_too_is_no_failure(guest, signal):
    with guest.daemon() as daemon:
        helper = seat_helper(guest, daemon.pid)
        guest.check(f"kill -STOP {daemon.pid}; kill -{signal} {daemon.pid}; kill -TERM {helper}")
        await_end(guest, helper)
        guest.check(f"kill -CONT {daemon.pid}")
        assert daemon.stop("0") == 0
        assert "seat manager" not in daemon.log()
    wait_for_console(guest, 1)
    assert_keyboard_works(guest, 1)


def strace(options):
    if not shutil.which("strace"):
        unavailable("install strace")
    return f"strace -qq -o /run/trace {options}"


def test_a_stop_during_the_start_that_takes_the_seat_manager_too_is_no_failure(guest):
    # The second bind is udev's, between taking the seat and opening the card.
    pausing = strace("-D -e inject=bind:signal=STOP:when=2")
    pid = guest.check(f": > /run/trace; {pausing} kmsdrawd --vt 2 2> /run/log & echo $!")
    guest.wait_for("grep -q 'stopped by SIGSTOP' /run/trace")
    helper = seat_helper(guest, pid)
    guest.check(f"kill -TERM {pid} {helper}")
    await_end(guest, helper)
    assert guest.run(f"kill -CONT {pid}; wait {pid}; echo $?; cat /run/log")[1] == "0"
    wait_for_console(guest, 1)


def delay_console_call(guest, pid, number, seconds):
    """Delays one of a process's coming ioctl calls on console 2, counted from 1."""
    guest.check(strace(f"-p {pid} -P /dev/tty2 -e inject=ioctl:delay_enter={seconds}s:when={number} & :"))
    guest.wait_for(f"grep -q '^TracerPid:.[1-9]' /proc/{pid}/status && grep -q ') S' /proc/{pid}/stat")


@pytest.mark.parametrize("signal, status", [("TERM", 0), ("KILL", 137)])
def test_the_console_returns_when_the_seat_manager_is_slow_to_end(guest, signal, status):
    with guest.daemon("--vt", "2") as daemon:
        helper = seat_helper(guest, daemon.pid)
        # Left unordered, the helper would claim the console just before the guard's switch.
        delay_console_call(guest, helper, 1, 1)
        delay_console_call(guest, console_guard(guest), 4, 2)
        guest.check(f"kill -STOP {daemon.pid}; kill -TERM {helper}; kill -{signal} {daemon.pid}; kill -CONT {daemon.pid} || :")
        assert daemon.stop("0") == status
    await_helpers(guest)
    assert guest.check("cat /sys/class/tty/tty0/active") == "tty1"
    assert_keyboard_works(guest, 1)


def test_a_seat_manager_that_is_slow_to_end_does_not_disturb_the_next_daemon(guest):
    with guest.daemon("--vt", "2") as daemon:
        helper = seat_helper(guest, daemon.pid)
        delay_console_call(guest, helper, 1, 2)
        guest.check(f"kill -STOP {daemon.pid}; kill -TERM {helper} {daemon.pid}; kill -CONT {daemon.pid}")
        assert daemon.stop("0") == 0
    with guest.daemon("--vt", "2") as daemon, Client(guest, "subscribe key") as watcher:
        await_end(guest, helper)
        type_line(guest, "ours")
        watcher.take_until("event key KEY_ENTER up")
    guest.check("busybox chvt 2")
    assert_keyboard_works(guest, 2)


def test_a_snapshot_is_taken_at_the_monitors_size(guest):
    guest.check("echo clear red | kmsdrawd --script - --snapshot /run/picture.png")
    assert guest.check("od -An -tx1 -j16 -N8 /run/picture.png") == "00 00 04 00 00 00 03 00"
    wait_for_console(guest, 1)


def test_nohup_is_honoured(guest):
    with guest.daemon(launcher="nohup") as daemon:
        guest.check(f"kill -HUP {daemon.pid}")
        assert daemon.send("size") == ["ok 1024 768"]


def test_vt_switches_there_and_back(guest):
    with guest.daemon("--vt", "5") as daemon:
        daemon.send(DIAGONAL)
        guest.wait_for_picture(diagonal())
        assert guest.check("cat /sys/class/tty/tty0/active") == "tty5"
    wait_for_console(guest, 1)


def test_keys_reach_only_whoever_is_in_front(guest):
    with guest.daemon(), Client(guest, "subscribe key display") as watcher:
        type_line(guest, "ours")
        assert "event key KEY_O down" in watcher.take_until("event key KEY_ENTER up")
        leaving = switch(guest, watcher, 2)
        assert_keyboard_works(guest, 2)
        returning = switch(guest, watcher, 1)
        wait_until(lambda: guest.keys("z") or "event key KEY_Z up" in watcher.unread())
        heard = {event.split()[2] for event in leaving + returning + watcher.unread() if "key" in event}
        assert heard == {"KEY_LEFTCTRL", "KEY_LEFTALT", "KEY_Z"}
    assert_keyboard_works(guest, 1)


def test_ctrl_c_stops_only_a_daemon_started_from_that_console(guest):
    with guest.daemon() as daemon, Client(guest, "subscribe key") as watcher:
        guest.keys("ctrl", "c")
        assert "event key KEY_C down" in watcher.take_until("event key KEY_LEFTCTRL up")
    # As under sudo, only the parent has the console as its terminal.
    from_console = "setsid sh -c 'exec < /dev/tty1; setsid \"$0\" \"$@\"; exit $?'"
    with guest.daemon("--lock-console", launcher=from_console) as daemon, Client(guest, "subscribe key") as watcher:
        guest.keys("ctrl", "c")
        assert "event key KEY_C down" in watcher.take_until("event key KEY_LEFTCTRL up")
        guest.check(f"kill $(cat /proc/{daemon.pid}/task/{daemon.pid}/children)")
        daemon.stop("0")
    await_helpers(guest)
    with guest.daemon(launcher=from_console) as daemon:
        guest.keys("ctrl", "c")
        assert daemon.stop("0") == 0
    wait_for_console(guest, 1)


@pytest.mark.parametrize("command, message", [
    ("unshare -m sh -c 'mount -t tmpfs none /dev/dri; kmsdrawd'", "no graphics card*--headless"),
    ("kmsdrawd --card /dev/dri/card7", "no card at /dev/dri/card7*--list"),
    ("kmsdrawd --card /dev/null", "/dev/null is not a graphics card*--list"),
    ("kmsdrawd --output HDMI-A-1", "no output is named HDMI-A-1*--list"),
    ("kmsdrawd --mode 123x45", "Virtual-1 has no mode 123x45*--list"),
    ("kmsdrawd --format rgb565", "cannot show rgb565*xrgb8888"),
    (f"{NOBODY} /usr/bin/kmsdrawd --socket /run/nobody/sock", "no permission*log in on a text console"),
    (f"{NOBODY} /usr/bin/kmsdrawd --socket /run/nobody/sock --no-seat", "no permission to open /dev/dri/card0*video"),
    (f"{NOBODY} /usr/bin/kmsdrawd --socket /run/nobody/sock --vt 3", "--vt needs root"),
])
def test_a_failed_start_says_why_and_what_to_do(guest, command, message):
    status, output = guest.run(command)
    assert status == 1
    assert all(part in output for part in message.split("*")), output
    wait_for_console(guest, 1)


@pytest.mark.parametrize("first", [(), ("--no-seat",)])
def test_a_start_on_a_held_display_names_the_holder_and_disturbs_nothing(guest, first):
    with guest.daemon(*first) as daemon:
        daemon.send("clear green")
        for options in ("", "--no-seat"):
            status, output = guest.run(f"kmsdrawd --socket /run/second.sock {options}")
            assert status == 1
            assert "another program holds the display" in output and f"kmsdrawd (process {daemon.pid})" in output
        status, output = guest.run("kmsdrawd")
        assert status == 1 and "in use by a running daemon" in output
        listing = guest.check("kmsdrawd --list").splitlines()
        assert listing[:4] == ["card /dev/dri/card0 virtio_gpu", "  output Virtual-1 connected",
                               "    monitor QEMU Monitor", "    formats xrgb8888"]
        assert listing[4].startswith("    mode 1024x768@") and listing[4].endswith(" preferred")
        assert pairs(daemon.send(DIAGONAL, "info")[0])["active"] == "yes"
        guest.wait_for_picture(diagonal(PANEL, GREEN))
