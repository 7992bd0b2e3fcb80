"""Building, installing and the demo, as the manual tells a user to. These need a git checkout."""
import os
import re
import shlex
import subprocess

import pytest

from support.daemon import BUILD, SOURCE
from support.guest import Guest
from support.reference import lit, rule

pytestmark = pytest.mark.skipif(not (SOURCE / ".git").exists(), reason="this is not a git checkout")


def shell(command, folder, **variables):
    # Unoptimised builds are quick, and nothing else tries gcc that way.
    environment = {**os.environ, "MAKEFLAGS": "-j2", "CFLAGS": "-O0", **variables}
    result = subprocess.run(command, shell=True, cwd=folder, env=environment, text=True, capture_output=True)
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]
    return result.stdout


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


@pytest.fixture(scope="module")
def guest():
    with Guest() as booted:
        booted.check("export PATH=/usr/sbin:/usr/bin:/sbin:/bin")
        yield booted


def test_the_tarball_is_whole_and_brings_its_man_pages(tmp_path):
    """The Debian package's test builds one."""
    shell("make dist", BUILD)
    subprocess.run(["tar", "-xf", max(BUILD.glob("kmsdraw-*.tar.gz"), key=os.path.getmtime)], cwd=tmp_path, check=True)
    (source,) = tmp_path.iterdir()
    tracked = {name for name in shell("git ls-files", SOURCE).splitlines() if not name.startswith(".")}
    assert tracked - files_under(source) == set()
    shell(f"./configure --prefix={tmp_path}/kms --disable-dependency-tracking LOWDOWN=false && make install-man", source)
    assert files_under(tmp_path / "kms/share/man") == {"man1/kmsdraw.1", "man7/kmsdraw-protocol.7", "man8/kmsdrawd.8"}


def test_a_clone_installs_by_the_manuals_commands_draws_and_uninstalls(guest, tmp_path):
    build, install = re.search(r"## From source[^`]+```sh\n(.*)\nsudo (.*)\n```", (SOURCE / "docs/install.md").read_text()).groups()
    shell(f"git clone -q {SOURCE.as_uri()} clone", tmp_path)
    clone, stage = tmp_path / "clone", tmp_path / "stage"
    # As on a machine that lacks these, since the other builds have them all.
    (tmp_path / "site").write_text("with_freetype=no with_systemd=no CXX=false\n")
    # The suites that `make check` would start are the ones running now.
    shell(build, clone, CONFIG_SITE=str(tmp_path / "site"),
          MAKEFLAGS="-j2 SUITES= check_PROGRAMS=tests/unit/test_line TESTS=tests/unit/test_line")
    shell(install, clone, DESTDIR=str(stage))
    assert shell("git status --short", clone) == ""

    prefix = stage / "usr/local"
    assert len(files_under(stage)) == len(files_under(prefix))
    assert files_under(prefix) >= {
        "bin/kmsdraw", "bin/kmsdrawd", "share/man/man1/kmsdraw.1", "share/man/man7/kmsdraw-protocol.7",
        "share/man/man8/kmsdrawd.8", "share/bash-completion/completions/kmsdrawd", "share/doc/kmsdraw/README.md",
        "share/doc/kmsdraw/images/demo.png", "share/doc/kmsdraw/examples/sweep.sh"}
    assert "FreeType" in shell("echo text 0 0 x | bin/kmsdrawd --headless 8x8 --script - --snapshot /dev/null 2>&1 || :", prefix)
    with guest.daemon("--group", "video", launcher=f"env PATH={prefix}/bin"):
        guest.check(f"{prefix}/bin/kmsdraw 'line 0 0 100% 100% red'")
        guest.wait_for_screen(lambda screen: lit(screen) == set(rule(0, 0, 1023, 767)))
    shell(f"make uninstall DESTDIR={stage}", clone)
    assert files_under(stage) == set()


def test_the_demo_draws_on_a_free_display_and_otherwise_saves_a_picture(guest):
    demo = f"{shlex.quote(str(SOURCE / 'run'))} demo"
    background = (0x10, 0x10, 0x18)
    guest.check(f"{demo} > /run/demo.log 2>&1 & demo=$!")
    guest.wait_for_screen(lambda screen: screen.getpixel((screen.width // 2, screen.height // 5)) == background)
    guest.keys("spc")
    assert "drawing on the display" in guest.check("wait $demo && cat /run/demo.log")

    assert "headless" in guest.check(f"unshare -m sh -c \"mount -t tmpfs none /dev/dri && {demo}\"")
    header = guest.check(f"od -An -tx1 -N24 {shlex.quote(str(SOURCE))}/build/demo.png")
    assert bytes.fromhex(header) == (SOURCE / "docs/images/demo.png").read_bytes()[:24]
