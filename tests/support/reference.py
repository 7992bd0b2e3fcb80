"""Expected pixels, worked out with nothing from the product."""
from PIL import Image

Pixel = tuple[int, int]

ALGORITHMS = "simple improved dda bresenham midpoint fast twostep sparse packed paired pointer".split()


def rule(x0: int, y0: int, x1: int, y1: int) -> list[Pixel]:
    """The pixels of a thin line, from start to end."""
    n = max(abs(x1 - x0), abs(y1 - y0))

    def along(start: int, end: int, i: int) -> int:
        offset = (2 * i * abs(end - start) + n) // (2 * n) if n else 0
        return start + offset if end >= start else start - offset

    return [(along(x0, x1, i), along(y0, y1, i)) for i in range(n + 1)]


def lit(picture: Image.Image) -> set[Pixel]:
    """The pixels that are not black."""
    data = picture.convert("RGB").getdata()
    return {(i % picture.width, i // picture.width) for i, color in enumerate(data) if color != (0, 0, 0)}
