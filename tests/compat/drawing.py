"""Random pens, shapes and patterns, as commands in their plainest spelling."""
from compat.dice import Dice
from compat.vocabulary import ALGORITHMS, COLOR_NAMES, PATTERNS

STROKES = ["point", "line", "polyline", "polygon", "to", "rect", "triangle", "circle", "ellipse", "arc"]
FILLS = ["fill rect", "fill circle", "fill ellipse", "fill triangle", "fill polygon"]
GRIDS = ["whole", "awk", "python", "tie", "percent", "any"]
# A pen is a set of these traits.
TRAITS = ["xor", "alpha", "dash", "wide", "antialias", "narrow", "algorithm"]
LIMIT = 1000000
# Only what the release drew correctly: no combining accents, and nothing that the font lacks or that needs shaping.
WORDS = [
    "The", "quick", "brown", "fox", "WAVY", "jig", "0123456789", "12:34:56", "99.9%", "a,b", "#", "# x", "@_|", "\t",
    "  ", "\u00c5ngstr\u00f6m", "\u20ac5", "\u22123", "\u00a0", "\u00e9", "\u0416\u03a9", "\u2588\u2593\u2502",
    "\u2192", "\u0531", "\u01d5\u1eac", "(){}[]", "\\n", "red", "\x7f"
]


class Drawer:
    """Makes commands for a picture of one size, and follows the pen closely enough to guess their cost."""
    def __init__(self, dice: Dice, width: int, height: int):
        self.dice = dice
        self.width, self.height = width, height
        self.ten_bits = False
        self.grid = "whole"
        self.own_colors = 0.5
        self.traits: list[str] = []
        self.pen_width = 1.0
        self.text_size = 16
        self.trail = (width // 2, height // 2)

    def number(self, whole: int, side: int) -> str:
        dice = self.dice
        grid = dice.pick(GRIDS[:-1]) if self.grid == "any" else self.grid
        if grid == "whole" or abs(whole) >= LIMIT:
            return str(max(-LIMIT, min(whole, LIMIT)))
        if grid == "awk":
            return "%.6g" % (whole + dice.fraction())
        if grid == "python":
            return repr(whole + dice.fraction())
        if grid == "tie":
            return repr(whole +
                        dice.pick((0, 256, 256, 256, 128, 384, 1, 2, 254, 255, 257, 258, 510, 511, 16, 48)) / 512)
        return "%.*f%%" % (dice.between(0, 3), 100 * whole / max(side, 1))

    def point(self, x: int, y: int) -> str:
        if self.grid == "whole" and -LIMIT < x < LIMIT and -LIMIT < y < LIMIT:
            return f"{x} {y}"
        return f"{self.number(x, self.width)} {self.number(y, self.height)}"

    def along(self, side: int, size: int) -> int:
        """Mostly on the picture, but also on an edge, at a power of two, or just outside."""
        dice = self.dice
        roll = dice.fraction()
        if roll < 0.85:
            return int(dice.fraction() * side)
        if roll < 0.9:
            return (dice.between(0, side) & -32) - dice.between(0, 1)
        return dice.pick((0, side - 1)) + (dice.between(-1, 1) if roll < 0.95 else dice.between(-size, size))

    def place(self, size: int) -> tuple[int, int]:
        return self.along(self.width, size), self.along(self.height, size)

    def offset(self, size: int) -> tuple[int, int]:
        """Often level, upright, diagonal, nothing, or a slope with many ties."""
        dice = self.dice
        x, y = dice.between(-size, size), dice.between(-size, size)
        if dice.fraction() < 0.75:
            return x, y
        return dice.pick(
            ((x, 0), (0, y), (x, x), (x, -x), (0, 0), (x // 2 * 2, x // 2), (y // 2, y // 2 * 2), (x, 1), (-1, y)))

    def color(self) -> str:
        dice = self.dice
        rgb = int(dice.fraction() * (1 << 24))
        if "alpha" in self.traits and dice.chance(0.9):
            alpha = dice.between(0, 255) if dice.chance(0.8) else dice.pick((0, 1, 127, 128, 254, 255))
            return "#%06x%02x" % (rgb, alpha)
        roll = dice.fraction()
        if roll < 0.6:
            return "#%06x" % rgb
        if roll < 0.8:
            return dice.pick(COLOR_NAMES[:-1])
        return dice.pick(
            ("0x%06x" % rgb, "#%03x" % (rgb >> 12), "#%06xff" % rgb, "#%06X%06x" % (rgb, rgb * 77 % (1 << 24))))

    def any_color(self) -> str:
        """With the forms that only `color` and `clear` take."""
        dice = self.dice
        if "alpha" in self.traits or dice.chance(0.8):
            return self.color()
        return dice.pick(("%06x" % dice.between(0, 0xffffff), " ".join(str(dice.between(0, 255)) for _ in "rgb")))

    def dashes(self) -> str:
        dice = self.dice
        if dice.chance(0.4):
            return dice.pick(("4 4", "1 1", "8 3", "0 12", ".5 .5", "1 0", "10 5 2 5", "300 1", "1 1000000"))
        parts = dice.pick((1, 1, 2, 256))
        return " ".join(
            str(dice.between(parts // 2 + i % 2, 14 * parts) / parts) for i in range(2 * dice.pick((1, 1, 2, 3, 8))))

    def pen(self, traits: list[str]) -> list[str]:
        """Sets all of the pen but its clip and origin."""
        dice = self.dice
        self.traits = traits
        self.pen_width = 1
        if "wide" in traits:
            self.pen_width = dice.pick((2, 3, 3, 4, 5, 6, 10, 1.5, 1.004, 2.5, 21, dice.between(257, 4000) / 256))
        elif "narrow" in traits:
            self.pen_width = dice.pick((0.01, 0.25, 0.5, 0.7, 0.996))
        return [
            f"color {self.any_color()}", f"blend {'xor' if 'xor' in traits else 'over'}", f"width {self.pen_width}",
            f"dash {self.dashes() if 'dash' in traits else 'off'}",
            f"antialias {'on' if 'antialias' in traits else 'off'}", f"cap {dice.pick(('butt', 'round', 'square'))}",
            f"join {dice.pick(('miter', 'round', 'bevel'))}",
            f"algorithm {dice.pick(ALGORITHMS) if 'algorithm' in traits else 'fast'}"
        ]

    def any_pen(self) -> list[str]:
        return self.pen([trait for trait in TRAITS if self.dice.chance(0.25)])

    def pen_change(self) -> str:
        """One setting alone, so that anything kept from the last shape has to notice it."""
        if "dash" in self.traits and self.dice.chance(0.3):
            return f"dash {self.dashes()}"
        traits, width = self.traits, self.pen_width
        commands = self.any_pen()
        command = self.dice.pick(commands)
        changed = {"blend": "xor", "dash": "dash", "antialias": "antialias", "color": "alpha"}.get(command.split()[0])
        self.traits = [trait for trait in TRAITS if trait in (self.traits if trait == changed else traits)]
        self.pen_width = self.pen_width if command.startswith("width") else width
        return command

    def clip(self) -> str:
        dice = self.dice
        if dice.chance(0.3):
            return "clip off"
        if dice.chance(0.5):
            left, top, right, bottom = (dice.between(-3, side // 4) for side in (self.width, self.height) * 2)
            return f"clip {self.point(left, top)} {self.point(self.width - right, self.height - bottom)}"
        return f"clip {self.point(*self.place(50))} {self.point(*self.place(dice.pick((50, LIMIT))))}"

    def origin(self) -> str:
        if self.dice.chance(0.3):
            return "origin 0 0"
        return f"origin {self.point(*self.offset(min(self.width, self.height) // 4))}"

    def path(self, count: int, size: int) -> str:
        x, y = self.place(size)
        if size > self.width + self.height:
            # From far away, to the picture or through it.
            dx, dy = self.offset(size // 2)
            ends = [(x - dx, y - dy), (x + dx, y + dy) if self.dice.chance(0.7) else (x, y)]
            far = self.dice.shuffled(ends) + [self.offset(size) for _ in range(count - 2)]
            return " ".join(self.point(*point) for point in far)
        points = [self.point(x, y)]
        for _ in range(count - 1):
            dx, dy = self.offset(size)
            x, y = x + dx, y + dy
            points.append(self.point(x, y))
        return " ".join(points)

    def curve(self, kind: str, size: int) -> str:
        dice = self.dice
        x, y = self.place(size)
        radii = [dice.between(0, size * 2 // 3) for _ in range(2 if kind.endswith("ellipse") else 1)]
        if size > self.width + self.height:
            # So that the rim is in sight.
            across, down = dice.pick(((5, 0), (0, 5), (-5, 0), (0, -5), (3, 4), (-4, 3), (-3, -4), (4, -3)))
            x, y = x + radii[0] * across // 5, y + radii[-1] * down // 5
        words = [self.point(x, y)] + [self.number(radius, min(self.width, self.height)) for radius in radii]
        if kind == "arc":
            words += [
                str(dice.pick((45 * dice.between(-9, 17), dice.between(0, 360), dice.between(-9999, 9999) / 10)))
                for _ in "ab"
            ]
        return " ".join(words)

    def step(self, size: int) -> str:
        x, y = self.trail
        if self.dice.chance(0.03) or not (-20 < x < self.width + 20 and -20 < y < self.height + 20):
            self.trail = self.place(0)
            return f"{self.dice.pick(('move', 'to'))} {self.point(*self.trail)}"
        dx, dy = self.offset(size)
        self.trail = x + dx, y + dy
        return f"to {self.point(*self.trail)}"

    def shape(self, kind: str, size: int) -> str:
        """Size is about the most that a side can span."""
        dice = self.dice
        if kind == "text":
            corner = self.point(*self.place(self.text_size * 3))
            return f"text {corner} " + " ".join(dice.pick(WORDS) for _ in range(dice.between(0, 5)))
        if kind == "to":
            command = self.step(size)
        elif kind in ("point", "flood"):
            command = f"{kind} {self.point(*self.place(3))}"
        elif kind.endswith(("circle", "ellipse", "arc")):
            command = f"{kind} {self.curve(kind, size)}"
        elif "poly" in kind:
            command = f"{kind} {self.path(dice.between(2 if kind == 'polyline' else 3, 7), size)}"
        else:
            command = f"{kind} {self.path(3 if kind.endswith('triangle') else 2, size)}"
        return f"{command} {self.color()}" if dice.chance(self.own_colors) and command[0] != "m" else command

    def plot(self, kind: str, count: int) -> str:
        """A graph from left to right, or a scribble."""
        dice = self.dice
        if dice.chance(0.5):
            return f"{kind} {self.path(count, dice.pick((2, 8, 30)))} {self.color()}"
        y, rise, points = self.height // 2, 0, []
        for i in range(count):
            rise = max(-9, min(rise + dice.between(-2, 2) - (y > self.height) + (y < 0), 9))
            y += rise
            points.append(self.point(i * self.width // count, y))
        return f"{kind} {' '.join(points)} {self.color()}"

    def pattern(self, name: str | None = None) -> str:
        """Not `card` unless it is named, as that has text."""
        dice = self.dice
        name = name or dice.pick([name for name in PATTERNS if name != "card"])
        words = ["pattern", name]
        if name == "window":
            words.append("#%06x" % dice.between(0, 0xffffff))
        if name == "stripes":
            words.append(dice.pick("hv"))
        if name in ("ramp", "window", "grid", "checker", "stripes", "star") and dice.chance(0.7):
            words.append(str(dice.between(2, dice.pick((5, 100)))))
        # The releases gave pluge's limited levels two codes off at ten bits.
        limited = dice.chance(0.3) and not (name == "pluge" and self.ten_bits)
        return " ".join(words + ["limited"] * limited)

    def query(self) -> str:
        one, other = self.point(*self.place(1)), self.point(*self.place(1))
        return self.dice.pick((f"get {one}", f"crc {one} {other}", f"trace {self.path(2, self.dice.pick((5, 60)))}"))

    def cost(self, kind: str, size: int) -> float:
        """Very roughly the microseconds that the release takes. It only sets how many shapes a run has."""
        reads = any(trait in self.traits for trait in ("xor", "alpha"))
        if kind == "text":
            return 60 + self.text_size * self.text_size / 5
        if kind in FILLS:
            rows = min(size, self.height)
            return 2 + rows / 20 + min(size, self.width) * rows * (0.008 if reads else 0.0005)
        sides = {"point": 0, "line": 0.7, "to": 0.7}.get(kind, 3)
        length = sides * min(size, (self.width + self.height) // 2) + self.pen_width
        smooth = "antialias" in self.traits
        per_pixel = 0.03 + (self.pen_width > 1 or smooth) * (0.05 + self.pen_width *
                                                             (0.02 if reads or smooth else 0.004))
        return 2 + length * per_pixel * (3 if smooth else 1) * (2 if "dash" in self.traits else
                                                                1) * (3 if kind == "to" and reads else 1)
