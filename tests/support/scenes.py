"""Things that guest tests do and expect again and again."""
from PIL import Image

from support.daemon import wait_until
from support.guest import SOCKET, Guest
from support.reference import rule

Color = tuple[int, int, int]
Size = tuple[int, int]

BLACK, WHITE, RED, GREEN, BLUE = (0, 0, 0), (255, 255, 255), (255, 0, 0), (0, 255, 0), (0, 0, 255)
PANEL = (1024, 768)
DIAGONAL = "line 0 0 100% 100% red"


def diagonal(size: Size = PANEL, background: Color = BLACK) -> Image.Image:
    """What DIAGONAL should draw."""
    picture = Image.new("RGB", size, background)
    for pixel in rule(0, 0, size[0] - 1, size[1] - 1):
        picture.putpixel(pixel, RED)
    return picture


def mark_console(guest: Guest, number: int) -> None:
    """Give a text console a background that nothing else has: green for 1, blue for any other."""
    guest.check(rf"printf '\033[{42 if number == 1 else 44}m\033[2J\033[Hconsole {number}' > /dev/tty{number}")


def wait_for_console(guest: Guest, number: int) -> None:
    """The marked console is on screen, which it can be only in text mode."""
    def shows(screen: Image.Image) -> bool:
        color = screen.getpixel((screen.width // 2, screen.height // 2))
        return all(abs(got - wanted) < 8 for got, wanted in zip(color, (0, 170, 0) if number == 1 else (0, 0, 170)))

    guest.wait_for_screen(shows)


def type_line(guest: Guest, letters: str) -> None:
    for key in [*letters, "ret"]:
        guest.keys(key)


class Client:
    """A socat in the guest that stays connected, with its replies gathered in a file."""

    def __init__(self, guest: Guest, *commands: str, socket_path: str = SOCKET):
        self.guest = guest
        self.seen = 0
        guest.write("/run/client.in", "\n".join([*commands, "size"]))
        self.pid = int(guest.check(f": > /run/client.out; socat -,ignoreeof UNIX-CONNECT:{socket_path}"
                                   " < /run/client.in >> /run/client.out 2>&1 & echo $!"))
        assert self.take(1)[0].startswith("ok")

    def unread(self) -> list[str]:
        return self.guest.check("cat /run/client.out").splitlines()[self.seen:]

    def take(self, count: int) -> list[str]:
        wait_until(lambda: len(self.unread()) >= count, f"{count} more lines")
        lines = self.unread()[:count]
        self.seen += count
        return lines

    def take_until(self, last: str) -> list[str]:
        wait_until(lambda: last in self.unread(), last)
        return self.take(self.unread().index(last) + 1)

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.guest.run(f"kill -KILL {self.pid}; wait {self.pid}")
