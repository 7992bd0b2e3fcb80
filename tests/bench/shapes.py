#!/usr/bin/python3
"""Time and peak memory of huge shapes at 4K, each beside a plain one that shows about as much.

Run ./run build first.
"""
import math
import random
import sys
import time
from pathlib import Path
from typing import Iterable

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from support.daemon import Daemon  # noqa: E402

WIDTH, HEIGHT = 3840, 2160
MANY = 100_000


def measure(setup: list[str], command: str, repeats: int) -> tuple[float, int]:
    """The best time in seconds, with parsing and the reply, and the daemon's peak memory in KiB."""
    with Daemon(f"{WIDTH}x{HEIGHT}") as daemon, daemon.connect() as connection:
        connection.socket.settimeout(None)
        best = math.inf
        for _ in range(repeats):
            assert connection.ask("clear white", "clear", *setup, "sync") == "ok"
            began = time.perf_counter()
            assert connection.ask(command, "sync") == "ok"
            best = min(best, time.perf_counter() - began)
        status = Path(f"/proc/{daemon.process.pid}/status").read_text()
        return best, int(status.split("VmHWM:")[1].split()[0])


def listed(points: Iterable[tuple[float, float]]) -> str:
    return " ".join(f"{round(x)},{round(y)}" for x, y in points)


def ring(count: int) -> str:
    turns = (2 * math.pi * i / count for i in range(count))
    return listed((1920 + 1900 * math.cos(turn), 1080 + 1060 * math.sin(turn)) for turn in turns)


def tangle(count: int) -> str:
    chance = random.Random(1)
    return listed((chance.randrange(WIDTH), chance.randrange(HEIGHT)) for _ in range(count))


def maze() -> list[str]:
    """Corridors and walls one pixel wide, dug depth first: one winding area of 4 million pixels."""
    chance = random.Random(1)
    unvisited = {(x, y) for x in range(0, WIDTH, 2) for y in range(0, HEIGHT, 2)} - {(0, 0)}
    commands = ["clear white", "color black"]
    stack = [(0, 0)]
    while stack:
        corridor = [stack.pop()]
        while len(corridor) < 10_000:
            x, y = corridor[-1]
            ways = [way for way in ((x + 2, y), (x - 2, y), (x, y + 2), (x, y - 2)) if way in unvisited]
            if not ways:
                break
            corridor.append(chance.choice(ways))
            unvisited.remove(corridor[-1])
        if len(corridor) > 1:
            commands.append("polyline " + listed(corridor))
            stack += corridor
    return commands


def compare(name: str, setup: list[str], command: str, plain_name: str, plain_setup: list[str], plain: str) -> None:
    seconds, peak = measure(setup, command, 5)
    plain_seconds, plain_peak = measure(plain_setup, plain, 5)
    print(f"| {name} | {seconds * 1000:.2f} ms | {peak / 1024:.1f} MiB | {plain_name} "
          f"| {seconds / plain_seconds:.1f}x | {peak / plain_peak:.2f}x |", flush=True)


def print_ratios() -> None:
    print("| Shape | Time | Peak memory | Compared with | Time ratio | Memory ratio |\n|---|---|---|---|---|---|")
    fancy = ["width 9", "dash 12 6", "antialias on"]
    for name, pen in [("Circle", []), ("Thick dashed antialiased circle", fancy)]:
        # A radius of 611 is as long as the screen is wide.
        compare(f"{name}, radius 1,000,000", pen, "circle 1920 1000000 1000000",
                "radius 611", pen, "circle 1920 1080 611")
    compare("Filled polygon, 100,000 points", [], "fill polygon " + ring(MANY),
            "100 points", [], "fill polygon " + ring(100))
    compare("Filled polygon, 100,000 random points", [], "fill polygon " + tangle(MANY),
            "its outline", [], "polygon " + tangle(MANY))
    compare("Flood of a maze", maze(), "flood 0 0 red", "an empty screen", [], "flood 0 0 red")


if __name__ == "__main__":
    print_ratios()
