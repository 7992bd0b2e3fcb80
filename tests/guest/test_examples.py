"""The example scripts that wait for keys. They find the system's socket by themselves."""
import shlex

import pytest
from support.daemon import SOURCE
from support.guest import Guest

# For each of the panel check's patterns, a pixel and a colour that the one before does not have.
STEPS = [((200, 10), (191, 191, 0)), ((1023, 200), (255, 0, 0)), ((0, 200), (255, 255, 255)),
         ((1, 1), (255, 255, 255))]


@pytest.fixture(scope="module")
def machine():
    with Guest("bochs") as guest, guest.daemon():
        yield guest


def script(name):
    return shlex.quote(str(SOURCE / "docs/examples" / name))


def launch(guest, name, arguments=""):
    """Returns a function that waits for the script's status and output."""
    guest.send("clear gray", "sync")
    pid = guest.check(f"{script(name)} {arguments} > /run/example.out 2>&1 & echo $!")
    return lambda: (guest.run(f"wait {pid}")[0], guest.check("cat /run/example.out"))


def answer(guest, place, color, key):
    guest.wait_for_screen(lambda screen: screen.getpixel(place) == color)
    # Drawing can show a moment before the daemon reaches the wait that follows it.
    guest.send("sync")
    guest.keys(key)


def test_panel_check_passes(machine):
    result = launch(machine, "panel-check.sh")
    for step, key in zip(STEPS, ["y", "spc", "y", "y"]):
        answer(machine, *step, key)
    assert result() == (0, "PASS")
    machine.wait_for_screen(lambda screen: screen.getpixel((0, 0)) == (0, 100, 0))


def test_panel_check_fails(machine):
    result = launch(machine, "panel-check.sh")
    answer(machine, *STEPS[0], "y")
    answer(machine, *STEPS[1], "n")
    assert result() == (1, "FAIL: ramp")
    machine.wait_for_screen(lambda screen: screen.getpixel((0, 0)) == (139, 0, 0))


def test_dead_pixels_walks_the_colours(machine):
    result = launch(machine, "dead-pixels.sh")
    for color in (255, 255, 255), (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0):
        machine.wait_for_screen(lambda screen: screen.getcolors() == [(1024 * 768, color)])
        answer(machine, (0, 0), color, "ret")
    assert result() == (0, "")


def test_dead_pixels_stops_on_escape(machine):
    result = launch(machine, "dead-pixels.sh")
    answer(machine, (0, 0), (255, 255, 255), "esc")
    assert result() == (0, "")


def test_uniformity_shows_its_greys_until_escape(machine):
    result = launch(machine, "uniformity.sh", "600")
    for level, key in (0, "ret"), (3, "spc"), (5, "ret"), (8, "esc"):
        machine.wait_for_screen(lambda screen: screen.getcolors() == [(1024 * 768, (level,) * 3)])
        answer(machine, (0, 0), (level,) * 3, key)
    assert result() == (0, "0%\n1%\n2%\n3%")


def test_bring_up_stops_on_escape(machine):
    """test_monitors.py runs it to its end, on a monitor with few modes."""
    result = launch(machine, "bring-up.sh", "600")
    machine.wait_for_screen(lambda screen: len(screen.getcolors(1 << 24)) > 2)
    machine.send("sync")
    machine.keys("esc")
    status, output = result()
    assert status == 1 and output.startswith("name QEMU Monitor") and output.count("modeline") == 1


def test_an_example_says_when_there_is_no_daemon(machine):
    status, output = machine.run(f"mv /run/kmsdraw.sock /run/aside; {script('sweep.sh')}")
    machine.check("mv /run/aside /run/kmsdraw.sock")
    assert status == 2 and "no daemon answers" in output
