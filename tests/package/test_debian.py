"""The Debian package, built from a fresh clone, and the guides, as an ordinary user in a guest with systemd.

The tests share one installation, until the last two purge it and upgrade an old one.
"""
import base64
import io
import os
import platform
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from PIL import Image

from compat.vocabulary import V0_2
from support import kernel
from support.daemon import SOURCE, pairs, wait_until
from support.guest import SOCKET, Guest, check_requirements, unavailable
from support.manual import assert_output, blocks_of, keep_for_the_manual, script_of
from support.scenes import diagonal, mark_console, wait_for_console

pytestmark = pytest.mark.skipif(not (SOURCE / ".git").exists(), reason="this is not a git checkout")

VERSION = re.search(r"AC_INIT\(\[kmsdraw], \[(.*?)]", (SOURCE / "configure.ac").read_text())[1]
INSTALL, FIRST_LINE, JOIN_VIDEO, PURGE = blocks_of("install")[:4]
DPKG = Path("/var/lib/dpkg")
MAIN_PID = "systemctl show --value -p MainPID kmsdraw.service"
TRACES = ("find /etc/systemd /var/lib/systemd /run -name '*kmsdraw*'; ls -d /lib/systemd/system/kmsdraw* /usr/bin/kmsdraw* "
          "/usr/share/doc/kmsdraw /usr/share/man/man[178]/kmsdraw* /usr/share/bash-completion/*/kmsdraw* 2> /dev/null || :")


def build_package(source, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
    result = subprocess.run(INSTALL.commands.splitlines()[0], shell=True, cwd=source, env={**environment, **variables},
                            text=True, capture_output=True)
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]
    (built,) = source.glob("build/*.deb")
    return built


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    check_requirements(systemd=True)
    if missing := [tool for tool in ("dh", "lintian", "sudo", "pkill", "cvt", "edid-decode") if not shutil.which(tool)]:
        unavailable(f"./run test installs what is missing: {' '.join(missing)}")
    clone = tmp_path_factory.mktemp("debian") / "kmsdraw"
    subprocess.run(["git", "clone", "-q", SOURCE.as_uri(), clone], check=True)
    return build_package(clone)


@pytest.fixture
def released_package(package, tmp_path):
    """Built once from git, and kept beside the guests' kernel."""
    kept = kernel.CACHE / f"kmsdraw-{V0_2.commit}-{platform.freedesktop_os_release().get('VERSION_CODENAME')}.deb"
    if not kept.exists():
        archive = subprocess.run(["git", "-C", SOURCE, "archive", V0_2.commit], capture_output=True)
        if archive.returncode:
            pytest.skip(f"this clone lacks the release's commit {V0_2.commit}; run git fetch --unshallow")
        subprocess.run(["tar", "x"], input=archive.stdout, cwd=tmp_path, check=True)
        kept.parent.mkdir(parents=True, exist_ok=True)
        built = build_package(tmp_path, DEB_BUILD_OPTIONS="noopt")
        os.replace(shutil.copy(built, f"{kept}.{os.getpid()}"), kept)
    return kept


class User:
    """Pastes blocks into one shell, in the home folder."""

    def __init__(self, guest):
        self.guest = guest

    def follow(self, blocks):
        """Yields each block and its output once it has run. Meanwhile an operator keeps pressing a key."""
        guest = self.guest
        guest.check("rm -rf /run/guide; mkdir -m 777 /run/guide; mkfifo -m 666 /run/guide/next")
        guest.write("/run/guide/script", script_of(blocks, "/run/guide", ": > /run/guide/done; read -r _ < /run/guide/next"))
        guest.check("(cd /home/artist; env -i PATH=/usr/local/bin:/usr/bin:/bin setpriv --reuid=artist --regid=artist --init-groups"
                    " sh -e /run/guide/script || : > /run/guide/failed) & : > /dev/null")
        for number, block in enumerate(blocks):
            deadline = time.monotonic() + 300
            while guest.run("test -e /run/guide/done || test -e /run/guide/failed")[0]:
                assert time.monotonic() < deadline, block.commands
                if "wait key" in block.commands:
                    guest.keys("y")
                time.sleep(0.3)
            output = guest.check(f"cat /run/guide/{number}")
            assert guest.run("test -e /run/guide/failed")[0] != 0, block.commands + output
            assert_output(block, output)
            yield block.commands, output
            guest.check("rm /run/guide/done; echo > /run/guide/next")

    def paste(self, *blocks):
        return [output for _, output in self.follow(blocks)]


@pytest.fixture(scope="module")
def dpkg_database(tmp_path_factory):
    """A copy that is quick under emulation: dpkg reads every package's list of files at each run.

    Only the packages that own the folders round kmsdraw's files keep their lists, and none has triggers."""
    copy = tmp_path_factory.mktemp("dpkg")
    for folder in "info", "triggers", "updates":
        (copy / folder).mkdir()
    shutil.copy(DPKG / "status", copy)
    for file in [*DPKG.glob("info/*.list"), DPKG / "info/format"]:
        kept = file.stem in ("format", "base-files", "systemd")
        (copy / "info" / file.name).write_bytes(file.read_bytes() if kept else b"")
    return copy


@pytest.fixture(scope="module")
def user(package, dpkg_database):
    with Guest("virtio", systemd=True) as guest:
        # A container's settings would forbid starting units. The rest only saves time under emulation.
        guest.check("rm -rf /usr/sbin/policy-rc.d /var/lib/man-db/auto-update /var/lib/apt/lists/* /etc/apt/apt.conf.d/*")
        guest.check(f"mount --bind {dpkg_database} {DPKG}")
        guest.check("export PATH=/usr/sbin:/usr/bin:/sbin:/bin; echo \"127.0.0.1 $(uname -n)\" >> /etc/hosts")
        guest.check("echo artist:x:4000:4000::/home/artist:/bin/sh >> /etc/passwd; echo 'artist:*:1::::::' >> /etc/shadow;"
                    "echo artist:x:4000: >> /etc/group; echo 'artist ALL=(ALL) NOPASSWD: ALL' > /etc/sudoers.d/artist")
        guest.check(f"mkdir -p /home/artist/build; cp {package} /home/artist/build; chown -R artist /home/artist")
        mark_console(guest, 1)
        artist = User(guest)
        artist.paste(INSTALL._replace(commands=INSTALL.commands.partition("\n")[2]), JOIN_VIDEO)
        yield artist


def test_lintian_misses_only_the_licence(package):
    tags = subprocess.run(["lintian", package], text=True, capture_output=True).stdout.splitlines()
    assert tags == ["E: kmsdraw: no-copyright-file"]


def test_the_package_has_every_part(package):
    listing = subprocess.check_output(["dpkg-deb", "-c", package], text=True)
    assert package.name.startswith(f"kmsdraw_{VERSION}_"), "debian/changelog must start with configure.ac's version"
    assert {line.split()[-1].rpartition("/")[2] for line in listing.splitlines()} >= {
        "kmsdraw", "kmsdrawd", "kmsdraw.socket", "kmsdraw.service", "kmsdraw.1.gz", "kmsdrawd.8.gz",
        "kmsdraw-protocol.7.gz", "protocol.md", "lines.png", "status.sh"}
    assert "bash-completion/completions/kmsdrawd" in listing


def test_installing_leaves_the_screen_alone_until_a_line_is_sent(user):
    guest = user.guest
    assert guest.run("systemctl is-active kmsdraw.socket kmsdraw.service")[1].split() == ["active", "inactive"]
    assert guest.run("systemctl is-enabled kmsdraw.socket kmsdraw.service")[1].split() == ["enabled", "disabled"]
    wait_for_console(guest, 1)
    user.paste(FIRST_LINE)
    guest.wait_for_picture(diagonal())


def test_an_upgrade_keeps_the_picture(user):
    user.guest.check("kmsdraw clear 'line 0 0 100% 100% red'; dpkg -i /home/artist/build/*.deb")
    user.guest.wait_for_picture(diagonal())


def test_first_steps(user):
    guest = user.guest
    guest.check("systemctl stop kmsdraw.service")
    for commands, _ in user.follow(blocks_of("first-steps")[1:]):
        if "smpte" in commands:
            guest.wait_for_screen(lambda screen: screen.getpixel((screen.width // 2, 100)) == (0, 191, 0))
    wait_for_console(guest, 1)
    assert guest.run("systemctl is-active kmsdraw.service")[1] == "inactive"


def test_bringing_up_a_panel(user):
    sizes = []
    for commands, output in user.follow(blocks_of("panel")):
        sizes.append((screen := user.guest.screen()).size)
        if "edid" in commands:
            assert "name QEMU Monitor" in output and "Display Product Name: 'QEMU Monitor'" in output
        if "panel.png" in commands:
            saved = Image.open(io.BytesIO(base64.b64decode(user.guest.check("base64 /home/artist/panel.png"))))
            assert screen.tobytes() == saved.convert("RGB").tobytes()
            keep_for_the_manual(screen, "panel")
    assert sizes[3:7] == [(640, 480), (1024, 600), (1024, 600), (1024, 768)]


def test_a_status_screen(user):
    guest = user.guest
    for commands, _ in user.follow(blocks_of("status-screen")):
        if "enable" in commands:
            # The service brings the daemon back, and its clock goes on.
            guest.check("kmsdraw clear")
            guest.run("systemctl stop kmsdraw.service")
            first = guest.wait_for_screen(lambda screen: screen.getpixel((0, 0)) == (0x20, 0x30, 0x3f))
            guest.wait_for_screen(lambda screen: screen.getpixel((0, 0)) == (0x20, 0x30, 0x3f) and screen.tobytes() != first.tobytes())
            keep_for_the_manual(first, "status-screen")
    wait_for_console(guest, 1)


def test_purging_stops_the_daemon_and_leaves_nothing(user):
    guest = user.guest
    guest.check("systemctl enable kmsdraw.service; kmsdraw clear red")
    assert SOCKET in guest.check(TRACES).split()
    user.paste(PURGE)
    wait_for_console(guest, 1)
    wait_until(lambda: guest.run("pgrep kmsdraw")[0] == 1, "the daemon to end")
    assert guest.check(TRACES) == "" and guest.check("systemctl list-units --all --no-legend 'kmsdraw*'") == ""


def test_the_released_package_upgrades_while_its_service_runs(released_package, user):
    guest = user.guest
    guest.check(f"dpkg --purge kmsdraw && dpkg -i {released_package}")
    guest.check("systemctl enable kmsdraw.service && kmsdraw 'line 0 0 100% 100% red'")
    old_daemon = guest.check(MAIN_PID)
    guest.check("dpkg -i /home/artist/build/*.deb")
    assert guest.check(MAIN_PID) == old_daemon
    assert pairs(guest.check("kmsdraw info"))["version"] == "0.2.0"
    guest.wait_for_picture(diagonal())
    assert guest.check("systemctl is-enabled kmsdraw.socket kmsdraw.service").split() == ["enabled", "enabled"]

    guest.check("systemctl stop kmsdraw.service")
    wait_for_console(guest, 1)
    user.paste(FIRST_LINE)
    guest.wait_for_picture(diagonal())
    guest.check(f"cmp /proc/$({MAIN_PID})/exe /usr/bin/kmsdrawd")
    assert pairs(guest.check("kmsdraw info"))["version"] == VERSION
