"""The card of tests/guest/drivers/traits.c, which describes its parameters, in a guest."""
import shlex
import subprocess

from support.daemon import SOURCE, wait_until
from support.guest import Guest

PARAMETERS = "/sys/module/traits/parameters"
LAMP = "/sys/class/backlight/lamp/brightness"
# The kernel's console keeps the module in use for as long as it is bound to the card.
UNLOAD = ("! test -e /sys/module/traits || { grep -qx 0 " + PARAMETERS + "/console ||"
          " echo 0 > /sys/class/vtconsole/vtcon1/bind; rmmod traits; }")


class Traits:
    """Loads the module afresh, so the ports' connectors have their first names."""

    def __init__(self, guest: Guest, **traits: int):
        self.guest = guest
        self.unload()
        guest.load("traits " + " ".join(f"{name}={value}" for name, value in traits.items()))

    def unload(self) -> None:
        self.guest.wait_for(UNLOAD)

    def hotplug(self, dock: str = "", **traits: int) -> None:
        """Sets parameters, takes the dock's steps, such as "-0 +0", and sends a uevent."""
        self.guest.check("".join(f"echo {value} > {PARAMETERS}/{name}; " for name, value in traits.items())
                         + f"echo ' {dock}' > {PARAMETERS}/ports")

    def port(self, number: int) -> dict[str, str]:
        line = self.guest.check(f"cat {PARAMETERS}/ports").splitlines()[number]
        return dict(word.split("=") for word in line.split())

    def expect(self, number: int, **wanted: object) -> None:
        """Waits until the port's line has these values."""
        texts = {key: str(value) for key, value in wanted.items()}
        try:
            wait_until(lambda: self.port(number).items() >= texts.items())
        except BaseException:
            print(f"port {number} has {self.port(number)}, and should have {texts}")
            raise


def small_pool(guest: Guest, size: float) -> str:
    """A launcher under which the daemon's dumb buffers can take only so many bytes."""
    library = guest.work / "small_pool.so"
    if not library.exists():
        source = shlex.quote(str(SOURCE / "tests/guest/programs/small_pool.c"))
        subprocess.run(f"cc -Wall -Wextra -Wconversion -Werror -shared -fPIC -o {library} {source} $(pkg-config --cflags libdrm)",
                       shell=True, check=True)
    return f"LD_PRELOAD={library} POOL_BYTES={int(size)}"
