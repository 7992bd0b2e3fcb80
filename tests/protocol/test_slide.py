"""kmsdraw lab X0 Y0 X1 Y1: the lab's picture of one line, read back cell by cell."""
import io

import numpy as np
import pytest
from PIL import Image
from support.reference import rule

RULING, LIT, MISSING, LOSER, MIDPOINT = (56, 56, 56), (192, 192, 192), (0, 0, 255), (105, 105, 105), (30, 144, 255)


class Slide:
    """Finds the grid by its rulings. It is known to hold the line's box and one cell more all round."""

    def __init__(self, daemon, line, *words):
        result = daemon.client("lab", *map(str, line), *words, "-o", "-")
        assert (result.returncode, result.stderr) == (0, b"")
        self.picture = Image.open(io.BytesIO(result.stdout)).convert("RGB")
        pixels = np.asarray(self.picture)
        ruled = (pixels == RULING).all(axis=2)
        rows, columns = (np.flatnonzero(ruled.sum(axis=axis) > 60) for axis in (1, 0))
        self.first = min(line[0::2]) - 1, min(line[1::2]) - 1
        self.size = (columns[-1] - columns[0]) // (abs(line[2] - line[0]) + 3)
        self.grid = pixels[rows[0]:rows[-1], columns[0]:columns[-1]]
        self.below, self.beside = pixels[rows[-1]:-60, columns[0]:columns[-1]], pixels[rows[0]:rows[-1], columns[-1]:]

    def cells(self, color, share=0.3):
        matches = (self.grid == color).all(axis=2)
        shares = matches.reshape(-1, self.size, matches.shape[1] // self.size, self.size).mean(axis=(1, 3))
        return {(x + self.first[0], y + self.first[1]) for y, x in np.argwhere(shares > share)}


def places_of_values(strip, axis, size):
    yellow = (strip[..., 0] > 128) & (strip[..., 1] == strip[..., 0]) & (strip[..., 2] == 0)
    return set(np.flatnonzero(yellow.any(axis=axis)) // size)


@pytest.mark.parametrize("dx, dy", [(sx * a, sy * b) for a, b in [(11, 4), (4, 11)] for sx in (1, -1) for sy in (1, -1)])
def test_the_pixels_candidates_midpoints_and_values(start, dx, dy):
    daemon = start("960x720")
    line = (2, 1, 2 + dx, 1 + dy)
    slide, pixels = Slide(daemon, line), rule(*line)
    sx, sy = np.sign([dx, dy])
    candidates = {cell for x, y in pixels[:-1] for cell in [(x + sx, y + sy), (x + sx, y) if abs(dx) > abs(dy) else (x, y + sy)]}
    assert slide.cells(LIT) == set(pixels)
    assert slide.cells(LOSER, 0.05) == candidates - set(pixels)
    assert slide.cells(MIDPOINT, 0) <= candidates and len(slide.cells(MIDPOINT, 0)) >= len(pixels) - 1
    strip, axis = (slide.below, 0) if abs(dx) > abs(dy) else (slide.beside, 1)
    assert places_of_values(strip, axis, slide.size) == set(range(1, 13))
    assert daemon.draw().tobytes() == slide.picture.tobytes()


def test_another_algorithm_shows_how_it_differs(start):
    line = (2, 2, 7, 17)
    slide = Slide(start("640x480"), line, "Simple")
    one_a_column = {(x, 3 * x - 4) for x in range(2, 8)}
    assert (slide.cells(LIT), slide.cells(MISSING)) == (one_a_column, set(rule(*line)) - one_a_column)


def test_commas_split_words_and_no_font_is_needed(start, tmp_path):
    (tmp_path / "empty.ttf").touch()
    daemon = start("320x240", "--font", tmp_path / "empty.ttf")
    assert daemon.client("lab", "-2,1", "9,-5 dda").returncode == 0
    drawn = daemon.draw()
    assert daemon.client("lab", *"-2 1 9 -5 dda".split()).returncode == 0
    assert drawn.getbbox() and drawn.tobytes() == daemon.draw().tobytes()


@pytest.mark.parametrize("arguments, status, message", [
    ("lab 1 2 3", 2, "four numbers"), ("lab clear", 2, "not a whole number"), ("lab 0 0 1.5 2", 2, "'1.5'"),
    ("lab 0 0 1000001 2", 2, "within 1000000"), ("lab 0 0 4 2 wu", 2, "bresenham"), ("lab 0 0 4 2 dda dda", 2, "too many"),
    ("-o a.png lab", 2, "give it a line"), ("-n lab 0 0 4 2", 2, "takes only"), ("lab -1000000 0 1000000 0", 1, "shorter line")])
def test_a_mistake_is_named_and_leaves_the_screen_alone(daemon, arguments, status, message):
    daemon.draw("clear red")
    result = daemon.client(*arguments.split(), text=True)
    assert result.returncode == status and message in result.stderr
    assert daemon.draw().getcolors() == [(64 * 48, (255, 0, 0))]


def test_a_quoted_lab_is_explained(daemon):
    assert "unquoted" in daemon.client("lab 2 1 13 5", text=True).stderr
