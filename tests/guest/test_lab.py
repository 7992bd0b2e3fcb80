"""kmsdraw lab under QEMU's tablet and keyboard, read from the emulated card."""
import numpy as np
import pytest
from support.guest import Guest
from support.manual import keep_for_the_manual
from support.reference import rule

WIDTH, HEIGHT, GRID_HEIGHT = 1024, 768, 672
LIT, EXTRA, MISSING, IDEAL = (192, 192, 192), (255, 0, 0), (0, 0, 255), (255, 140, 0)
CURRENT, CHOSEN, REJECTED, MIDPOINT = (255, 255, 255), (0, 255, 0), (128, 128, 128), (30, 144, 255)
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
    keep_for_the_manual(marked, "lab-differences")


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


def test_a_key_steps_through_the_last_line(lab):
    line, earlier = (2, 1, 13, 5), (20, 3, 24, 12)
    pixels = rule(*line)

    def wait_for_step(index):
        (x, y), chosen = pixels[index], pixels[index + 1]
        # The outer edges of the two candidates, and the point between them.
        probes = [((x + 1) * 32 + 16, y * 32 + down) for down in (2, 62, 32)]
        colors = [CHOSEN, REJECTED][::1 if chosen[1] == y else -1] + [MIDPOINT]
        return lab.wait_for_screen(lambda screen: list(map(screen.getpixel, probes)) == colors and cells(screen, CURRENT) == {(x, y)}
                                   and cells(screen) == {*pixels[:index], *rule(*earlier)})

    def caption(screen):
        return screen.crop((0, GRID_HEIGHT - 60, WIDTH, GRID_HEIGHT)).tobytes()

    drag(lab, earlier)
    drag(lab, line)
    lab.wait_for_screen(lambda screen: cells(screen) == {*pixels, *rule(*earlier)})
    captions = []
    for key, index in ("s", 0), ("spc", 1), ("right", 2), ("s", 3), ("s", 4), ("left", 3), ("s", 4):
        lab.keys(key)
        captions.append(caption(shown := wait_for_step(index)))
    assert len(set(captions)) == 5
    keep_for_the_manual(shown, "lab")
    for _ in pixels[4:]:
        lab.keys("s")
    lab.wait_for_screen(lambda screen: cells(screen) == {*pixels, *rule(*earlier)})


def test_a_key_runs_the_benchmark_and_another_goes_back(machine):
    # Emulation is slow and uneven, so the benchmark gets a small display.
    machine.check("kmsdraw 'mode 640x480'")
    pid = machine.check("kmsdraw lab > /run/lab.out 2> /run/lab.log & echo $!")
    machine.wait_for_screen(lambda screen: screen.getpixel((639, 479)) == LEGEND)
    machine.keys("b")
    machine.wait_for_screen(lambda screen: screen.getpixel((128, 180)) == BRESENHAM_BAR)
    assert "bresenham" in machine.check("cat /run/lab.out")
    machine.keys("spc")
    machine.wait_for_screen(lambda screen: screen.getpixel((639, 479)) == LEGEND)
    machine.keys("esc")
    machine.check(f"wait {pid} && kmsdraw 'mode {WIDTH}x{HEIGHT}'")
