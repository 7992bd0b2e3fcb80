"""Thick strokes and smooth fills against cairo's, and the pen as it arrives through the socket."""
import math
import random

import numpy
import pytest

cairo = pytest.importorskip("cairo")

SIDE = 120
CAPS = {"butt": cairo.LINE_CAP_BUTT, "round": cairo.LINE_CAP_ROUND, "square": cairo.LINE_CAP_SQUARE}
JOINS = {"miter": cairo.LINE_JOIN_MITER, "round": cairo.LINE_JOIN_ROUND, "bevel": cairo.LINE_JOIN_BEVEL}


def cairo_coverage(trace, width=None, cap="butt", join="miter", dash=()):
    """Of a stroke, or with no width of a fill."""
    surface = cairo.ImageSurface(cairo.FORMAT_A8, SIDE, SIDE)
    context = cairo.Context(surface)
    context.translate(0.5, 0.5)  # cairo's whole coordinates are pixel corners
    context.set_tolerance(0.01)
    context.set_line_width(width or 1)
    context.set_fill_rule(cairo.FILL_RULE_EVEN_ODD)
    context.set_line_cap(CAPS[cap])
    context.set_line_join(JOINS[join])
    context.set_dash(dash)
    trace(context)
    (context.stroke if width else context.fill)()
    surface.flush()
    return numpy.frombuffer(surface.get_data(), numpy.uint8).reshape(SIDE, -1)[:, :SIDE] / 255


def light(picture):
    level = numpy.asarray(picture)[:, :, 1] / 255
    return numpy.where(level <= 0.04045, level / 12.92, ((level + 0.055) / 1.055) ** 2.4)


def assert_like_cairo(daemon, command, trace, width, cap, join, dash):
    wanted = cairo_coverage(trace, width, cap, join, dash)
    assert wanted.max() == 1
    pen = ["clear", f"width {width}", f"cap {cap}", f"join {join}", f"dash {' '.join(map(str, dash)) or 'off'}"]
    aliased = light(daemon.draw(*pen, command))
    off_the_edge = (wanted == 0) | (wanted == 1)
    assert (aliased == wanted)[off_the_edge].all(), (*pen, command)
    smooth = light(daemon.draw(*pen, "antialias on", command))
    assert abs(smooth - wanted).max() < 0.15, (*pen, command)


@pytest.mark.parametrize("dash", [[], [21.3, 17]])
@pytest.mark.parametrize("join", JOINS)
@pytest.mark.parametrize("cap", CAPS)
def test_polylines_and_polygons_agree_with_cairo(start, cap, join, dash):
    daemon = start(f"{SIDE}x{SIDE}")
    chance = random.Random(f"{cap} {join} {dash}")
    for attempt in range(12):
        closed = attempt % 2
        points = [(chance.randrange(60, 420) / 4, chance.randrange(60, 420) / 4) for _ in range(chance.randint(3, 5))]

        def trace(context):
            for point in points:
                context.line_to(*point)
            if closed:
                context.close_path()

        command = " ".join(["polygon" if closed else "polyline", *(f"{x},{y}" for x, y in points)])
        assert_like_cairo(daemon, command, trace, chance.choice([2.5, 5, 9, 14]), cap, join, dash)


@pytest.mark.parametrize("dash", [[], [19, 14]])
@pytest.mark.parametrize("cap", CAPS)
def test_curves_agree_with_cairo(start, cap, dash):
    daemon = start(f"{SIDE}x{SIDE}")

    def ellipse(context):
        context.save()
        context.translate(60, 58.5)
        context.scale(50, 28)
        context.arc(0, 0, 1, 0, 2 * math.pi)
        context.close_path()
        context.restore()

    assert_like_cairo(daemon, "ellipse 60 58.5 50 28", ellipse, 6, cap, "round", dash)
    for first, last in [(0, 90), (135, 45), (-70.5, 200)]:
        assert_like_cairo(daemon, f"arc 60.25 60 42 {first} {last}",
                          lambda context: context.arc(60.25, 60, 42, math.radians(first), math.radians(last)),
                          7, cap, "round", dash)


def test_a_thick_dashed_antialiased_half_transparent_arc(start):
    daemon = start(f"{SIDE}x{SIDE}")
    # These caps overlap, which would show if any pixel were blended twice.
    picture = daemon.draw("width 12", "cap round", "dash 14 8", "antialias on", "arc 60 60 40 30 300 #ffffff80")
    coverage = cairo_coverage(lambda context: context.arc(60, 60, 40, math.radians(30), math.radians(300)),
                              12, "round", "round", [14, 8])
    assert picture.getextrema()[1] == (0, 0x80)
    assert abs(light(picture) / light(picture).max() - coverage).max() < 0.15


def test_a_trail_in_a_colour_of_its_own_blends_its_joints_once(daemon):
    pen = ["clear", "antialias on", "width 5.5", "cap round", "join round"]
    whole = light(daemon.draw(*pen, "polyline 8 8 30 12 50 30 lime"))
    stepped = light(daemon.draw(*pen, "move 8 8", "to 30 12 lime", "to 50 30 lime"))
    assert abs(whole - stepped).max() < 0.02


def polygon(*points):
    return "fill polygon " + " ".join(f"{x},{y}" for x, y in points), lambda context: [context.line_to(*point) for point in points]


def ellipse(x, y, across, down):
    def trace(context):
        context.translate(x, y)
        context.scale(across + 0.5, down + 0.5)
        context.arc(0, 0, 1, 0, 2 * math.pi)
    return f"fill circle {x} {y} {down}" if across == down else f"fill ellipse {x} {y} {across} {down}", trace


def scattered(seed, count):
    chance = random.Random(seed)
    return polygon(*((chance.randrange(-80, 560) / 4, chance.randrange(-80, 560) / 4) for _ in range(count)))


@pytest.mark.parametrize("command, trace", [
    *(scattered(seed, 3 + seed) for seed in range(6)), polygon((-9000, 10), (9000, 31), (60, 110.25)),
    # So many points are drawn in steps.
    polygon(*((round(60 + 50 * math.cos(i / 6400), 3), round(60 + 40 * math.sin(i / 6400), 3)) for i in range(40000))),
    ellipse(60, 60, 40, 40), ellipse(60.25, 58.5, 70, 21.75), ellipse(9, 9, 0, 0), ellipse(-900, 60, 950, 950),
    ("fill rect 80.25 10.5 9.75 70", lambda context: context.rectangle(9.25, 10, 71.5, 60.5)),
], ids=lambda value: value[:30] if isinstance(value, str) else "")
def test_smooth_fills_agree_with_cairo(start, command, trace):
    daemon = start(f"{SIDE}x{SIDE}")
    wanted = cairo_coverage(trace)
    assert wanted.max() > 0.7
    assert abs(light(daemon.draw("antialias all", command)) - wanted).max() < 0.1
    # A translucent fill has no bright rim.
    faint = daemon.draw("clear", "antialias all", command + " #ffffff80")
    assert faint.getextrema()[1][1] <= 0x80 and abs(light(faint) / 0.216 - wanted).max() < 0.1
    assert daemon.draw("clear", "antialias on", command).tobytes() == daemon.draw("clear", command).tobytes()


def test_antialias_all_changes_only_the_edges_of_fills(daemon):
    scene = ["clear navy", "fill rect 3 4 20 30 #ff000080", "line 0 0 60 40", "circle 30 20 15", "flood 63 0 teal"]
    assert daemon.draw("antialias all", *scene).tobytes() == daemon.draw("antialias on", *scene).tobytes()


@pytest.mark.parametrize("size, share, pixels", [("320x240", "5%", 12), ("101x300", "12.5%", 13), ("64x48", "0.1%", 1)])
def test_a_width_can_be_a_share_of_the_shorter_side(start, size, share, pixels):
    picture = start(size).draw(f"width {share}", "line 0 20 40 20")
    assert picture.getbbox()[3] - picture.getbbox()[1] == pixels
