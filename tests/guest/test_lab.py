"""kmsdraw lab under QEMU's tablet and keyboard, read from the emulated card."""
import os

import numpy as np
import pytest
from support.guest import Guest
from support.reference import rule

WIDTH, HEIGHT, GRID_HEIGHT = 1024, 768, 672
LIT, EXTRA, MISSING, IDEAL = (192, 192, 192), (255, 0, 0), (0, 0, 255), (255, 140, 0)
LEGEND, BRESENHAM_BAR = (32, 32, 40), (255, 165, 0)
STEEP, GENTLE, BACKWARDS = (2, 2, 7, 17), (10, 4, 29, 10), (28, 19, 12, 11)


@pytest.fixture(scope="module")
def machine():
    with Guest("bochs") as guest, guest.daemon():
        yield guest


@pytest.fixture
def lab(machine):
    pid = machine.check("kmsdraw lab > /run/lab.out 2> /run/lab.log & echo $!")
    machine.wait_for_screen(shows_legend)
    yield machine
    machine.keys("q")
    assert machine.run(f"wait {pid}")[0] == 0, machine.check("cat /run/lab.log")
    machine.wait_for_screen(lambda screen: not screen.getbbox())


def shows_legend(screen):
    return screen.size == (WIDTH, HEIGHT) and screen.getpixel((WIDTH - 1, HEIGHT - 1)) == LEGEND


def share_of_each_cell(screen, color, size):
    matches = (np.asarray(screen)[:GRID_HEIGHT // size * size] == color).all(axis=2)
    return matches.reshape(-1, size, WIDTH // size, size).mean(axis=(1, 3))


def cells(screen, color=LIT, size=32):
    """The ideal line and the cursor cover a little of some."""
    return {(x, y) for y, x in np.argwhere(share_of_each_cell(screen, color, size) > 0.3)}


def point_at(guest, column, row, down=None):
    guest.pointer((column + 0.5) * 32 / WIDTH, (row + 0.5) * 32 / HEIGHT, down)


def drag(guest, line):
    point_at(guest, *line[:2], down=True)
    point_at(guest, *line[2:])
    point_at(guest, *line[2:], down=False)


def test_a_drag_lights_the_rule_and_simple_shows_its_gaps(lab):
    point_at(lab, 2, 2, down=True)
    point_at(lab, 7, 17)
    following = lab.wait_for_screen(lambda screen: share_of_each_cell(screen, IDEAL, 32)[16, 7] > 0)
    assert not cells(following)
    point_at(lab, 7, 17, down=False)
    released = lab.wait_for_screen(lambda screen: cells(screen) == set(rule(*STEEP)))
    assert released.getpixel((2 * 32 + 16, 2 * 32 + 16)) == IDEAL

    lab.keys("1")
    one_a_column = {(x, 3 * x - 4) for x in range(2, 8)}
    lab.wait_for_screen(lambda screen: cells(screen) == one_a_column)
    lab.keys("d")
    lab.wait_for_screen(lambda screen: cells(screen, MISSING) == set(rule(*STEEP)) - one_a_column)

    # Ties go towards a line's end under the rule, and always downwards under simple.
    drag(lab, GENTLE)
    drag(lab, BACKWARDS)
    ties = {(x, 19 - (28 - x) // 2) for x in range(13, 28, 2)}
    marked = lab.wait_for_screen(lambda screen: cells(screen, EXTRA) == ties)
    assert set(rule(*GENTLE)) <= cells(marked)
    if path := os.environ.get("KMSDRAW_LAB_PICTURE"):
        marked.quantize(64).save(path, optimize=True)


def test_zoom_clear_and_the_legends_buttons(lab):
    drag(lab, GENTLE)
    # The keyboard is another device, so a key could overtake the drag.
    lab.wait_for_screen(lambda screen: cells(screen) == set(rule(*GENTLE)))
    lab.keys("minus")
    lab.wait_for_screen(lambda screen: cells(screen, size=16) == set(rule(*GENTLE)))
    lab.keys("equal")
    for down in True, False:
        lab.pointer(0.4, 0.94, down)  # 8 sparse
    lab.wait_for_screen(lambda screen: cells(screen) == set(rule(*GENTLE)[::2]))
    lab.keys("c")
    lab.wait_for_screen(lambda screen: not cells(screen))


def test_a_key_runs_the_benchmark_and_another_goes_back(machine):
    # Emulation is slow and uneven, so the benchmark gets a small display.
    machine.check("kmsdraw 'mode 640x480'")
    pid = machine.check("kmsdraw lab > /run/lab.out 2> /run/lab.log & echo $!")
    machine.wait_for_screen(lambda screen: screen.getpixel((639, 479)) == LEGEND)
    machine.keys("b")
    machine.wait_for_screen(lambda screen: screen.getpixel((128, 190)) == BRESENHAM_BAR)
    assert "bresenham" in machine.check("cat /run/lab.out")
    machine.keys("spc")
    machine.wait_for_screen(lambda screen: screen.getpixel((639, 479)) == LEGEND)
    machine.keys("esc")
    machine.check(f"wait {pid} && kmsdraw 'mode {WIDTH}x{HEIGHT}'")
