"""Fonts in a daemon that runs for months: files change, and memory and descriptors run short."""
import contextlib
import os
import resource
import shutil
import threading
from pathlib import Path

import pytest

from support.daemon import is_sanitized, wait_until
from support.fonts import BOLD, CHINESE, MONO, SANS, needs_fonts

pytestmark = needs_fonts
needs_plain_build = pytest.mark.skipif(is_sanitized(), reason="a sanitizer needs memory and descriptors of its own")

KIB = 1024


def crc_of(connection, *commands):
    """The replies to the commands, and last the crc of what they drew."""
    connection.send("reset", "clear", *commands, "crc", "sync")
    return list(iter(connection.line, "ok"))


@contextlib.contextmanager
def limited(daemon, kind, limit):
    before = resource.prlimit(daemon.process.pid, kind)
    resource.prlimit(daemon.process.pid, kind, (limit, before[1]))
    yield
    resource.prlimit(daemon.process.pid, kind, before)


def remove_caches(folder):
    for cache in folder.glob("*.cache-*"):
        cache.unlink()


def address_space(daemon):
    return int(Path(f"/proc/{daemon.process.pid}/statm").read_text().split()[0]) * resource.getpagesize()


@pytest.mark.parametrize("change", [lambda path: shutil.copyfile(BOLD, path), lambda path: os.truncate(path, 0), os.unlink],
                         ids=["overwritten", "emptied", "removed"])
@pytest.mark.parametrize("font, pen, first, second", [
    (MONO, "", "a", "Größe"), (SANS, "font DejaVu Sans", "a", "WAVE"), (CHINESE, "", "温", "温度")], ids=["starting", "named", "fallback"])
def test_a_font_in_use_outlives_its_file(start_with_fonts, font_folder, change, font, pen, first, second):
    wanted = start_with_fonts("99x48").run(pen, "textsize 30", f"text 0 0 {second}", "crc")
    copy = font_folder / font.name
    copy.unlink()
    shutil.copyfile(font, copy)
    daemon = start_with_fonts("99x48", "--font", font_folder / MONO.name)
    assert daemon.run(pen, f"text 0 0 {first}", "clear") == []
    change(copy)
    assert daemon.run(pen, "textsize 30", f"text 0 0 {second}", "crc") == wanted


def test_a_font_file_may_change_while_fontconfig_scans_it(start_with_fonts, font_folder, tmp_path):
    contents = SANS.read_bytes()
    for number in range(200):
        (font_folder / f"{number}.ttf").symlink_to("changing.ttf")
    is_over = threading.Event()

    def rewrite():
        while not is_over.is_set():
            (font_folder / "changing.ttf").write_bytes(contents)

    writer = threading.Thread(target=rewrite)
    writer.start()
    try:
        for _ in range(8):
            remove_caches(tmp_path)
            assert start_with_fonts("64x48").run("font Terminus") == []
    finally:
        is_over.set()
        writer.join()


@pytest.mark.parametrize("is_half_copied", [False, True])
@pytest.mark.parametrize("command", ["text 0 0 温度", "textbox 0 0 63 47 温度"])
def test_a_font_installed_later_replaces_boxes(start_with_fonts, font_folder, command, is_half_copied):
    wanted = start_with_fonts("64x48").run(command, "crc")
    font = font_folder / CHINESE.name
    font.unlink()
    if is_half_copied:
        font.write_bytes(CHINESE.read_bytes()[:100])
    daemon = start_with_fonts("64x48")
    assert daemon.run(command, "crc") != wanted
    shutil.copyfile(CHINESE, font)
    wait_until(lambda: daemon.run("clear", command, "crc") == wanted)


@needs_plain_build
def test_a_fallback_font_works_on_a_small_machine(start):
    commands = "font DejaVu Sans", "text 0 30 Pump", "text 0 0 温度", "crc"
    small = start("1920x1080", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (64 * KIB * KIB,) * 2))
    assert small.run(*commands) == start("1920x1080").run(*commands)


ZIGZAG = " 0 0 60 40 5 47" * 12000
NEEDS = {"polygon": ["fill polygon" + ZIGZAG], "smooth": ["antialias all", "fill polygon" + ZIGZAG[:45000]],
         "wrapped": ["textsize 1", "textbox 0 0 4e4 47 " + "a\t" * 20000],
         "starting": ["text 0 0 Hello"], "named": ["font DejaVu Sans", "text 0 0 WAVE"], "fallback": ["textbox 0 0 63 47 温度 שלום"],
         "bitmaps": ["font Terminus", "text 0 0 Hello"], "huge": ["textsize 4096", "text -300 -1500 H"]}


def assert_recovers(start_with_fonts, tmp_path, commands, kind, limits, in_use, cause):
    """Each limit gets a fresh daemon and no cache, as a failure might be remembered in either."""
    with start_with_fonts("64x48").connect() as connection:
        wanted = crc_of(connection, *commands)
    outcomes = set()
    for limit in limits:
        remove_caches(tmp_path)
        daemon = start_with_fonts("64x48")
        with daemon.connect() as connection:
            crc_of(connection, "line 0 0 9 9")
            with limited(daemon, kind, in_use(daemon) + limit):
                *errors, _ = replies = crc_of(connection, *commands)
            assert all(cause in error for error in errors) if errors else replies == wanted, limit
            assert crc_of(connection, *commands) == wanted, limit
        outcomes.add(bool(errors))
    assert outcomes == {False, True}


@needs_plain_build
@pytest.mark.parametrize("need", NEEDS)
def test_a_lack_of_memory_is_reported_and_passes(start_with_fonts, tmp_path, need):
    limits = [size * KIB for size in (0, 300, 700, 1100, 1500, 2500, 5000, 5500, 6000, 7000, 9000, 24000)]
    assert_recovers(start_with_fonts, tmp_path, NEEDS[need], resource.RLIMIT_AS, limits, address_space, "out of memory")


@needs_plain_build
@pytest.mark.parametrize("need", ["starting", "named", "fallback"])
def test_a_lack_of_descriptors_is_reported_and_passes(start_with_fonts, tmp_path, need):
    assert_recovers(start_with_fonts, tmp_path, NEEDS[need], resource.RLIMIT_NOFILE, [0, 1, 2, 3, 6, 9],
                    lambda daemon: len(os.listdir(f"/proc/{daemon.process.pid}/fd")), "out of file descriptors")
