"""Long runs of one command, which are taken many lines at a time."""
import random

import pytest
from PIL import Image, ImageDraw

SIZE = (701, 523)
ORIGIN = (300, -20)


def wander(numbers):
    """Points a few pixels apart, some of them the same."""
    x, y = 0, 200
    while True:
        x, y = (x + numbers.randint(-1, 6) + 310) % 720 - 310, (y + numbers.randint(-3, 4)) % 560
        yield from [(x, y)] * numbers.choice([1, 1, 1, 1, 2])


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\n\n"])
@pytest.mark.parametrize("framed", [False, True], ids=["direct", "frame"])
@pytest.mark.parametrize("name", ["line", "point", "to"])
def test_an_odd_line_in_a_run_keeps_its_meaning_and_its_number(start, name, framed, ending):
    daemon = start("{}x{}".format(*SIZE))
    numbers = random.Random(name + ending)
    expected = Image.new("RGB", SIZE)
    lines = ["frame"] * framed + ["origin {} {}".format(*ORIGIN), "move 0 200"]
    here, pen, refused, commands = (0, 200), "white", [], len(lines) + framed
    for _, point in zip(range(4000), wander(numbers)):
        values = " ".join(map(str, (here if name == "line" else ()) + point))
        faults = [f"{name} {values} 7", f"{name} {values.partition(' ')[2]}", f"{name}{values}", f"{name}s {values}",
                  f"{name} x{values}", name]
        odd = numbers.randrange(300)
        if odd < len(faults):
            lines.append(faults[odd])
            refused.append((len(lines) - 1) * (1 + (ending == "\n\n")) + 1)
        elif odd == 6:
            pen = f"#{numbers.getrandbits(24):06x}"
            lines.append(f"color {pen}")
        elif odd == 7:
            lines.append(f"#{name} {values}")
        commands += 1 + (odd < 7)
        lines.append({8: f"{name} {values} red", 9: f"{name} {values} # 1 2", 10: f"  {name.upper()}\t{values}",
                      11: f"{name} {values}.0000001", 12: f"{name} {values}e0"}.get(odd, f"{name} {values}"))
        if name != "to" or point != here:
            ends = [(x + ORIGIN[0], y + ORIGIN[1]) for x, y in (point if name == "point" else here, point)]
            ImageDraw.Draw(expected).line(ends, "red" if odd == 8 else pen)
        here = point
    errors = daemon.talk(ending.join(lines + ["present"] * framed)).decode().splitlines()
    assert [int(error.split()[1].rstrip(":")) for error in errors] == refused
    assert daemon.stats()["commands"] == commands
    assert daemon.draw().tobytes() == expected.tobytes()


def test_two_word_commands_that_start_alike_stay_apart(daemon):
    expected = Image.new("RGB", (64, 48))
    for box in (1, 1, 3, 3), (5, 1, 7, 3), (9, 1, 11, 3):
        ImageDraw.Draw(expected).rectangle(box, fill="white")
    replies = daemon.run("fill rect 1 1 3 3", "fill rect 5 1 7 3", "fill rects 1 9 3 9", "fill", "fill rect 9 1 11 3")
    assert [reply.split(":")[0] for reply in replies] == ["error 3", "error 4"]
    assert daemon.draw().tobytes() == expected.tobytes()


@pytest.mark.parametrize("count", [3, 9, 700])
@pytest.mark.parametrize("change", ["dash 5 3", "color #ff000080"])
def test_a_trail_remembers_a_run_as_it_does_single_steps(start, count, change):
    """A comment keeps a line out of the run. The last steps go back over the run's last ones."""
    daemon = start("{}x{}".format(*SIZE))
    points = [point for _, point in zip(range(count), wander(random.Random(count)))]

    def picture(comment):
        return daemon.draw("clear", "origin 310 0", "color gray", "move 0 200", *(f"to {x} {y}{comment}" for x, y in points),
                           change, *(f"to {x} {y}" for x, y in points[:-13:-1]), "to 0 0").tobytes()

    assert picture("") == picture(" #")
