"""The guests' kernel: Debian's Linux 6.12, with our own card, and with vkms, simpledrm and gud, which Debian does not build.

Nothing is installed. The packages are unpacked into the cache once, and the drivers are built again
only when their patches or sources change. Run as a program, this prepares the cache; with --fetched, its
status says whether that can be done without downloading.
"""
import fcntl
import functools
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable

SERIES = "6.12"
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "kmsdraw"
UNPACKED = CACHE / f"linux-{SERIES}"
DRIVERS = Path(__file__).resolve().parents[1] / "guest/drivers"
PATCHES = sorted(DRIVERS.glob("*.patch"))
OWN_CARD = DRIVERS / "traits.c"
SOURCES = ["vkms/*", "gud/*", "tiny/simpledrm.c"]
KBUILD = "obj-m += vkms/ gud/ tiny/simpledrm.o tiny/traits.o\n"
SEARCH_PATH = os.environ["PATH"] + ":/usr/sbin:/sbin"


class KernelError(Exception):
    pass


def host_shell(command: str, folder: Path | None = None) -> str:
    # Under `make check`, make's own variables would reach the kernel's build.
    environment = {"PATH": SEARCH_PATH, **{name: value for name, value in os.environ.items()
                                           if not re.fullmatch(r"PATH|MAKE\w+|MFLAGS|V|VERBOSE", name)}}
    result = subprocess.run(command, shell=True, cwd=folder, env=environment, text=True, capture_output=True)
    if result.returncode:
        raise KernelError(f"{command}: {result.stderr.strip()[-2000:]}")
    return result.stdout


def newest_release() -> str:
    """Such as 6.12.43+deb12. The series is an extra in Debian 12, and the default in Debian 13."""
    depends = host_shell(f"apt-cache depends linux-image-{SERIES}-amd64 linux-image-amd64 || true")
    if not (found := re.search(rf"Depends: linux-image-({re.escape(SERIES)}\.\S+)-amd64", depends)):
        raise KernelError(f"apt offers no Linux {SERIES}; on Debian 12, add bookworm-security to its sources")
    return found.group(1)


def fetch(folder: Path) -> None:
    release = newest_release()
    image = f"linux-image-{release}-amd64-unsigned"
    version = re.search(r"^Version: (\S+)", host_shell(f"apt-cache show {image}"), re.M).group(1)
    host_shell(f"apt-get download {image} linux-headers-{release}-amd64 linux-headers-{release}-common"
               f" linux-kbuild-{release} linux-source-{SERIES}={version}", folder)
    wanted = shlex.join(f"*/drivers/gpu/drm/{source}" for source in SOURCES)
    host_shell(f"mkdir drivers && dpkg-deb --fsys-tarfile linux-source-*.deb | tar -xO ./usr/src/linux-source-{SERIES}.tar.xz"
               f" | xz -d -T0 | tar -x -C drivers --strip-components=4 --wildcards {wanted} && rm linux-source-*.deb", folder)
    host_shell("for package in *.deb; do dpkg-deb -x $package root && rm $package || exit; done", folder)
    headers = folder / f"root/usr/src/linux-headers-{release}-amd64"
    makefile = (headers / "Makefile").read_text()
    (headers / "Makefile").write_text(makefile.replace(" /usr/src/", f" {UNPACKED}/root/usr/src/"))
    # Without it, the build makes no type information, and so needs no pahole.
    (headers / "vmlinux").unlink(missing_ok=True)


def build_drivers(version: str, folder: Path) -> None:
    """Makes a root whose modules are Debian's and ours."""
    sources, modules = folder / "sources", folder / "lib/modules" / version
    shutil.copytree(UNPACKED / "drivers", sources)
    for patch in PATCHES:
        host_shell(f"patch -p1 < {shlex.quote(str(patch))}", sources)
    shutil.copy(OWN_CARD, sources / "tiny")
    (sources / "Kbuild").write_text(KBUILD)
    headers = shlex.quote(f"{UNPACKED}/root/usr/src/linux-headers-{version}")
    host_shell(f'make -j "$(nproc)" -C {headers} M="$PWD" CONFIG_DRM_VKMS=m CONFIG_DRM_GUD=m modules', sources)
    # Debian 13 keeps them under /usr.
    [shipped] = {order.parent for order in UNPACKED.glob("root/**/modules.order")}
    shutil.copytree(shipped, modules, symlinks=True, copy_function=os.link,
                    ignore=shutil.ignore_patterns("build", "source"))
    host_shell(f"strip -g */*.ko && cp */*.ko {shlex.quote(str(modules))} && depmod -b .. {version}", sources)
    shutil.rmtree(sources)


def make_once(path: Path, make: Callable[[Path], None]) -> None:
    """The folder appears whole or not at all, however many test runs want it."""
    CACHE.mkdir(parents=True, exist_ok=True)
    with open(CACHE / "kernel.lock", "w") as lock, tempfile.TemporaryDirectory(dir=CACHE) as scratch:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not path.exists():
            (new := Path(scratch) / "new").mkdir()
            make(new)
            new.rename(path)


@functools.cache
def prepare() -> tuple[Path, Path, str]:
    """Returns the kernel's image, the root of its modules, and its version."""
    make_once(UNPACKED, fetch)
    [image] = (UNPACKED / "root/boot").glob("vmlinuz-*")
    version = image.name.removeprefix("vmlinuz-")
    recipe = hashlib.sha256(KBUILD.encode() + b"".join(file.read_bytes() for file in [*PATCHES, OWN_CARD]))
    root = UNPACKED / f"modules-{recipe.hexdigest()[:12]}"
    make_once(root, functools.partial(build_drivers, version))
    return image, root, version


if __name__ == "__main__":
    if sys.argv[1:] == ["--fetched"]:
        sys.exit(not UNPACKED.exists())
    try:
        prepare()
    except KernelError as error:
        sys.exit(f"cannot prepare the guests' kernel: {error}")
