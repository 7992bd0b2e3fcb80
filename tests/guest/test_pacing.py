"""On which refresh each frame lands, by the kernel's own trace of vkms's vblanks.

The guest's clock counts its instructions, so the load on this machine cannot make a frame late,
and a long wait takes no time.
"""
import re

import pytest

from support.guest import SOCKET
from support.vkms import APIS, Vkms

TRACE = "/sys/kernel/tracing"
FRAMES = 24


@pytest.fixture(scope="module")
def guest():
    with Vkms(qemu=["-icount", "shift=0,sleep=off"]) as booted:
        booted.check(f"mount -t tracefs trace {TRACE}; echo 1 > {TRACE}/events/drm/drm_vblank_event_delivered/enable")
        yield booted


def holds(guest, rate, between="", flushes_flip=False):
    """For how many refreshes each frame stayed."""
    guest.write("/run/frames", f"subscribe frame\nrate {rate}\n" + f"frame\nline 0 0 9 9\npresent\n{between}\n" * FRAMES + "sync\nunsubscribe")
    # The clock races while the guest waits for this machine's disk, so a first run loads all that is needed.
    events = guest.check(f"kmsdraw -f /run/frames > /dev/null; echo > {TRACE}/trace; kmsdraw -f /run/frames")
    # Events that go to no file are the kernel's own, for DirtyFB.
    trace = guest.check(f"grep -v 'file=0*,' {TRACE}/trace | grep -o 'seq=[0-9]*'")
    refreshes = [int(number) for number in re.findall(r"\d+", trace)]
    if flushes_flip:
        # The trace cannot tell a frame from a flush. The daemon's counts must still be the kernel's, but for their start.
        counts = [int(count) for count in re.findall(r"event frame \S+ (\d+)", events)]
        assert any({count - counts[0] + first for count in counts} <= set(refreshes) for first in refreshes)
        refreshes = counts
    assert len(refreshes) == FRAMES
    # The first flip is what tells the daemon where the vblank is.
    return [later - earlier for earlier, later in zip(refreshes[2:], refreshes[3:])]


def assert_two_and_three_in_turn(counts):
    assert {frozenset(pair) for pair in zip(counts, counts[1:])} == {frozenset({2, 3})}, counts


def start(guest, api):
    return guest.daemon("--mode", "640x480@60", launcher=APIS[api])


@pytest.mark.parametrize("api", APIS)
def test_24_frames_a_second_are_held_for_two_and_three_refreshes(guest, api):
    guest.set(dirty=0)
    with start(guest, api):
        assert_two_and_three_in_turn(holds(guest, "24000/1001"))
        assert_two_and_three_in_turn(holds(guest, "24"))


@pytest.fixture(params=["DirtyFB", "flip"])
def flushes_flip(guest, request):
    """The card needs flushes, which take a refresh. With damage clips and no DirtyFB, they are flips."""
    def reload(clips):
        guest.wait_for("echo 0 > /sys/class/vtconsole/vtcon1/bind; rmmod vkms")
        guest.load(f"vkms clips={clips}")

    if request.param == "DirtyFB":
        guest.set(dirty=1)
        yield False
    else:
        reload(1)
        yield True
        reload(0)


@pytest.mark.parametrize("api", APIS)
def test_a_flush_that_blocks_costs_no_frame_its_refresh(guest, flushes_flip, api):
    with start(guest, api):
        assert set(holds(guest, "off", "point 20 20", flushes_flip)) == {1}
        guest.write("/run/scribble", "point 30 30\nsleep 0.005\n" * 40)
        other = guest.check(f"yes \"$(cat /run/scribble)\" | socat -u - UNIX-CONNECT:{SOCKET} 2>/dev/null & echo $!")
        assert_two_and_three_in_turn(holds(guest, "24000/1001", "", flushes_flip))
        guest.run(f"kill {other}; wait {other}")


@pytest.mark.parametrize("api", APIS)
def test_a_flip_whose_event_never_comes_holds_nobody_for_ever(guest, api):
    with start(guest, api):
        guest.set(lose_events=1)
        status, output = guest.run("kmsdraw frame present frame present")
        guest.set(lose_events=0)
        assert status == 1 and "Virtual-1 may not show the picture: the driver gave no answer" in output
        guest.wait_for("kmsdraw sync")
