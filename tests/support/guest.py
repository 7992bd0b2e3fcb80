"""A Linux guest with real DRM, console and evdev drivers, under QEMU's software emulation.

Its root is this machine's file system under a throwaway overlay, so whatever is built here runs
there. It has no network. The screen is read from the emulated card, never from the daemon.

    with Guest("virtio") as guest, guest.daemon("--rotate", "90") as daemon:
        daemon.send("clear red")
        guest.wait_for_screen(lambda screen: screen.getpixel((0, 0)) == (255, 0, 0))
"""
import json
import lzma
import platform
import re
import shlex
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, NoReturn, Sequence

import pytest
from PIL import Image

from support import kernel
from support.daemon import BUILD, PATIENCE, is_sanitized, wait_until

SOCKET = "/run/kmsdraw.sock"
BOOT_PATIENCE = 300
# Not KVM, as some cloud machines have a /dev/kvm that opens but cannot run a stock kernel. Processors are
# emulated in turn, so that the kernel patching its own code cannot race with the emulator.
ACCELERATOR = "tcg,thread=single"
# It has no AVX2, as QEMU 7.2 gives wrong pixels for the AVX2 blend. It must be a real model: with
# "max,-avx2", apt dies of an illegal instruction.
PROCESSOR = "IvyBridge"
# An oops ends the guest, as it would leave locks held. The second line only saves time:
# with fixed addresses, QEMU need not translate libc anew for each program.
KERNEL_OPTIONS = ("console=ttyS0 quiet loglevel=1 oops=panic panic=-1 no_timer_check"
                  " mitigations=off norandmaps cryptomgr.notests initcall_blacklist=jent_mod_init")
PACKAGES = {"qemu-system-x86_64": "qemu-system-x86", "busybox": "busybox-static", "cpio": "cpio",
            "modprobe": "kmod", "socat": "socat", "apt-get": "apt", "patch": "patch", "xz": "xz-utils"}
BASE_MODULES = ["virtio_pci", "9pnet_virtio", "9p", "evdev", "virtio_input", "uinput", "overlay"]
CARDS = {  # name: (QEMU device, kernel module); with no module, Guest.load() brings one later
    "bochs": ("VGA,xres=1024,yres=768", "bochs"),
    "virtio": ("virtio-vga,xres=1024,yres=768", "virtio_gpu"),
    "virtio-1366": ("virtio-vga,xres=1366,yres=768", "virtio_gpu"),
    "cirrus": ("cirrus-vga", "cirrus"),
    "qxl": ("qxl-vga", "qxl"),
    "vkms": (None, "vkms"),
    "driverless": ("VGA,xres=1024,yres=768", None),
    "none": (None, None),
}
MODULE_PARAMETERS = {"vkms.ko": "enable_overlay=1"}
INIT = """#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc
while read -r line; do insmod /mod/$line; done < /order
mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000,cache=loose,ro host /host
mkdir /rw /new; mount -t tmpfs rw /rw; mkdir /rw/upper /rw/scratch
mount -t overlay root -o lowerdir=/host,upperdir=/rw/upper,workdir=/rw/scratch /new
"""
SHELL = "stty -echo; export PS1= PS2=; echo READY; exec /bin/sh +m"
START_SHELL = f"""
mount -t devtmpfs dev /new/dev; mount -t proc proc /new/proc; mount -t sysfs sys /new/sys
mount -t tmpfs run /new/run; mount -t debugfs debug /new/sys/kernel/debug
ln -s /proc/self/fd /new/dev/fd; ln -s fd/0 /new/dev/stdin; ln -s fd/1 /new/dev/stdout; ln -s fd/2 /new/dev/stderr
exec switch_root /new /bin/sh -c 'PATH=/usr/bin:/bin; {SHELL}'
"""
# None of this machine's own services start, and nothing tidies or covers /tmp, where the build may be.
# Generators and unneeded units go too, as each takes seconds under emulation.
START_SYSTEMD = f"""
rm -rf /new/.dockerenv /new/run/* /new/etc/systemd/system/* /new/usr/lib/systemd/system-generators/*
: > /new/etc/fstab
for unit in systemd-tmpfiles-setup.service ldconfig.service systemd-hwdb-update.service timers.target \\
    systemd-journal-catalog-update.service systemd-journal-flush.service systemd-firstboot.service \\
    dev-hugepages.mount sys-kernel-tracing.mount sys-kernel-config.mount sys-fs-fuse-connections.mount \\
    systemd-sysusers.service systemd-sysctl.service systemd-update-utmp.service systemd-binfmt.service \\
    systemd-random-seed.service systemd-modules-load.service systemd-repart.service systemd-pstore.service \\
    systemd-update-done.service systemd-remount-fs.service kmod-static-nodes.service \\
    tmp.mount user@.service autovt@.service; do ln -s /dev/null /new/etc/systemd/system/$unit; done
cat > /new/etc/systemd/system/test-shell.service <<END
[Unit]
Wants=basic.target dbus.service systemd-logind.service
After=basic.target systemd-logind.service
[Service]
ExecStart=/bin/sh -c '{SHELL}'
StandardInput=tty
TTYPath=/dev/ttyS0
END
exec switch_root /new /lib/systemd/systemd --unit=test-shell.service
"""


def unavailable(reason: str) -> NoReturn:
    pytest.skip(f"no guest: {reason}")


def check_requirements(systemd: bool) -> None:
    if is_sanitized():
        pytest.skip("guests run the optimised build only")
    if platform.machine() != "x86_64":
        unavailable("it runs this machine's programs, so this must be an x86-64 machine")
    packages = dict(PACKAGES)
    if systemd:
        packages.update({"systemctl": "systemd", "udevadm": "udev", "dbus-daemon": "dbus"})
    if missing := [package for tool, package in packages.items() if not shutil.which(tool, path=kernel.SEARCH_PATH)]:
        unavailable(f"install {' '.join(missing)}")


def find_kernel() -> tuple[Path, Path, str]:
    try:
        return kernel.prepare()
    except kernel.KernelError as error:
        unavailable(f"cannot prepare the kernel: {error}")


def build_initramfs(work: Path, modules: Sequence[str], start: str) -> Path:
    _, root, version = find_kernel()
    tree = work / "initramfs"
    for folder in ("bin", "mod", "proc", "host"):
        (tree / folder).mkdir(parents=True)
    listing = kernel.host_shell(f"modprobe -d {shlex.quote(str(root))} -S {version} --show-depends -a {' '.join(modules)}")
    files = {Path(file).name.removesuffix(".xz"): Path(file) for file in re.findall(r"insmod (.+\.ko\S*)", listing)}
    for name, file in files.items():
        # Unpacking here is many times quicker than under emulation.
        (tree / "mod" / name).write_bytes(lzma.decompress(file.read_bytes()) if file.suffix == ".xz" else file.read_bytes())
    shutil.copy("/bin/busybox", tree / "bin")
    (tree / "order").write_text("".join(f"{name} {MODULE_PARAMETERS.get(name, '')}\n" for name in files))
    (tree / "init").write_text(INIT + start)
    (tree / "init").chmod(0o755)
    kernel.host_shell("find . | cpio -o -H newc > ../initrd", tree)
    return work / "initrd"


class Guest:
    def __init__(self, card: str = "bochs", modules: Sequence[str] = (), qemu: Sequence[str] = (),
                 kernel_options: str = "", systemd: bool = False):
        check_requirements(systemd)
        image, self.modules, _ = find_kernel()
        device, module = CARDS[card]
        self.card = card
        self.work = Path(tempfile.mkdtemp(prefix="guest"))
        initrd = build_initramfs(self.work, [*BASE_MODULES, *filter(None, [module]), *modules],
                                 START_SYSTEMD if systemd else START_SHELL)
        self.qemu = subprocess.Popen(
            ["qemu-system-x86_64", "-nodefaults", "-display", "none", "-nic", "none", "-no-reboot",
             "-accel", ACCELERATOR, "-m", "512", "-cpu", PROCESSOR, *(["-device", device] if device else []),
             "-device", "virtio-tablet-pci", "-device", "virtio-keyboard-pci",
             "-kernel", image, "-initrd", initrd,
             "-append", f"{KERNEL_OPTIONS} {kernel_options}",
             "-virtfs", "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap",
             "-serial", f"unix:{self.work}/serial,server=on",
             "-qmp", f"unix:{self.work}/qmp,server=on,wait=off", *qemu],
            stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            self._await_boot()
        except BaseException:
            self.close()
            raise

    def _await_boot(self) -> None:
        self.serial = self._connect("serial")
        self.monitor = self._connect("qmp").makefile("rw")
        self.monitor.readline()
        self.qmp("qmp_capabilities")
        self._expect(rb"READY", BOOT_PATIENCE)
        self.check(f"export PATH={shlex.quote(str(BUILD))}:/usr/sbin:/usr/bin:/sbin:/bin SYSTEMD_PAGER= SYSTEMD_COLORS=0")

    def _connect(self, name: str) -> socket.socket:
        connection = socket.socket(socket.AF_UNIX)
        wait_until(lambda: self.qemu.poll() is not None or connection.connect_ex(str(self.work / name)) == 0, "QEMU")
        assert self.qemu.poll() is None, f"QEMU refused {shlex.join(map(str, self.qemu.args))}"
        connection.settimeout(PATIENCE)
        return connection

    def _expect(self, pattern: bytes, timeout: float) -> tuple[bytes, re.Match]:
        self.serial.settimeout(timeout)
        seen = b""
        while not (match := re.search(pattern, seen)):
            try:
                chunk = self.serial.recv(65536)
            except TimeoutError:
                chunk = b""
            if not chunk:
                # Otherwise each later test that shares this guest would wait out its own time limit.
                self.qemu.kill()
                self.qemu.wait()
                pytest.fail(f"the guest stopped answering after {seen[-4000:].decode(errors='replace')}")
            seen += chunk
        return seen[:match.start()], match

    def run(self, command: str, timeout: float = 2 * PATIENCE) -> tuple[int, str]:
        """Run a command in the guest's one root shell; return its status and all that it printed."""
        assert self.qemu.poll() is None, "the guest has stopped; the first failure says why"
        self.serial.sendall(f'{{ {command}\n}} </dev/null; echo "@@$?@@"\n'.encode())
        output, match = self._expect(rb"@@(\d+)@@\r?\n", timeout)
        return int(match.group(1)), output.decode(errors="replace").replace("\r", "").strip()

    def check(self, command: str) -> str:
        """Run a command that must succeed, and return what it printed."""
        status, output = self.run(command)
        assert status == 0, f"{command}: status {status}: {output}"
        return output

    def wait_for(self, command: str) -> None:
        """Repeat a command until it succeeds. The pause leaves the guest's processor to the awaited work."""
        wait_until(lambda: self.run(command)[0] == 0, command, pause=0.1)

    def write(self, path: str, text: str) -> None:
        self.check(f"cat > {path} <<'END OF FILE'\n{text}\nEND OF FILE")

    def load(self, module: str) -> None:
        """Load a kernel module, given with any parameters."""
        self.check(f"modprobe -d {shlex.quote(str(self.modules))} {module}")

    def qmp(self, command: str, **arguments: object) -> Any:
        self.monitor.write(json.dumps({"execute": command, "arguments": arguments}) + "\n")
        self.monitor.flush()
        while "event" in (reply := json.loads(self.monitor.readline())):
            pass
        assert "error" not in reply, reply
        return reply["return"]

    def screen(self, **which: object) -> Image.Image:
        """What a monitor would show at one instant. Choose another with device="ID", head=N."""
        # A running guest could draw during the dump. But stopping also stops qxl's renderer.
        if self.card != "qxl":
            self.qmp("stop")
        self.qmp("screendump", filename=str(self.work / "screen.ppm"), **which)
        self.qmp("cont")
        _, size, _, pixels = (self.work / "screen.ppm").read_bytes().split(b"\n", 3)
        width, height = map(int, size.split())
        # QEMU 7.2 pads each row to four bytes, which PPM does not allow.
        return Image.frombytes("RGB", (width, height), pixels, "raw", "RGB", len(pixels) // height)

    def wait_for_screen(self, condition: Callable[[Image.Image], object], **which: object) -> Image.Image:
        deadline = time.monotonic() + PATIENCE
        while not condition(screen := self.screen(**which)):
            if time.monotonic() > deadline:
                kept = BUILD / f"{self.work.name}.png"
                screen.save(kept)
                pytest.fail(f"the screen never met the condition; the last one is {kept}")
            time.sleep(0.05)
        return screen

    def wait_for_picture(self, expected: Image.Image, **which: object) -> None:
        self.wait_for_screen(lambda screen: (screen.size, screen.tobytes()) == (expected.size, expected.tobytes()), **which)

    def keys(self, *names: str) -> None:
        """Press QEMU's named keys together, and release them."""
        for name, down in [(name, True) for name in names] + [(name, False) for name in reversed(names)]:
            self.qmp("input-send-event",
                     events=[{"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": name}}}])

    def pointer(self, x: float, y: float, down: bool | None = None) -> None:
        """Move the tablet to a share of the panel's width and height; optionally press or release."""
        events = [{"type": "abs", "data": {"axis": axis, "value": round(share * 32767)}}
                  for axis, share in (("x", x), ("y", y))]
        if down is not None:
            events.append({"type": "btn", "data": {"button": "left", "down": down}})
        self.qmp("input-send-event", events=events)

    def send(self, *commands: str, socket_path: str = SOCKET) -> list[str]:
        """Send commands with socat, and return the lines of the replies."""
        lines = "\n".join(commands)
        return self.check(f"socat -t{PATIENCE} - UNIX-CONNECT:{socket_path} <<'END OF FILE'\n{lines}\nEND OF FILE").splitlines()

    def daemon(self, *options: str, launcher: str = "") -> "GuestDaemon":
        return GuestDaemon(self, options, launcher)

    def close(self) -> None:
        self.qemu.kill()
        self.qemu.wait()
        shutil.rmtree(self.work)

    def __enter__(self) -> "Guest":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class GuestDaemon:
    """The build's kmsdrawd, run as root on the default socket. `launcher` must exec it."""

    def __init__(self, guest: Guest, options: Sequence[str], launcher: str):
        self.guest = guest
        self.send = guest.send
        self.status: int | None = None
        self.pid = int(guest.check(f": > /run/log; {launcher} kmsdrawd {shlex.join(options)} 2> /run/log & echo $!"))
        guest.wait_for(f"grep -q listening /run/log || ! kill -0 {self.pid}")
        assert "listening" in self.log(), self.log()

    def log(self) -> str:
        return self.guest.check("cat /run/log")

    def stop(self, signal: str = "TERM") -> int:
        """Send the signal (0 for none), and return the status as a shell gives it."""
        self.status = self.guest.run(f"kill -{signal} {self.pid}; wait {self.pid}")[0]
        return self.status

    def __enter__(self) -> "GuestDaemon":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if failure:
            print(self.log())
        if self.status is None:
            assert self.stop() == 0, self.log()
