"""The guides' commands on a headless daemon. tests/package runs those that need root, keys or a card."""
import itertools
import os
import re
import subprocess

import pytest
from PIL import Image

from support.daemon import PATIENCE
from support.manual import DOCS, assert_is_the_manuals, assert_output, blocks_of, script_of


@pytest.fixture
def follow(start, tmp_path):
    """Runs blocks in one shell, and checks what each prints."""
    def run(blocks, size):
        daemon = start(size)
        if refusal := daemon.run("measure x")[0].partition("error")[2]:
            pytest.skip(refusal)
        result = subprocess.run(["sh", "-ec", script_of(blocks, tmp_path)], cwd=tmp_path, stdin=subprocess.DEVNULL,
                                env={**daemon.environment, "TMPDIR": str(daemon.folder)}, timeout=3 * PATIENCE)
        for number, block in enumerate(blocks):
            assert (tmp_path / str(number)).exists(), blocks[number - 1].commands + (tmp_path / str(number - 1)).read_text()
            assert_output(block, (tmp_path / str(number)).read_text())
        assert result.returncode == 0
        return daemon
    return run


def portable(page):
    """Up to the first block that needs root or a key, and without building."""
    blocks = itertools.takewhile(lambda block: not re.search("sudo|wait key", block.commands), blocks_of(page))
    return [block for block in blocks if "./run" not in block.commands]


@pytest.mark.parametrize("page", ["first-steps", "factory-test", "live-plots", "lines", "algorithms"])
def test_a_guide_prints_and_draws_what_it_shows(follow, tmp_path, page):
    follow(portable(page), "960x540" if page == "lines" else "640x360")
    shown = [file for file in tmp_path.glob("*.png") if f"(images/{file.name})" in (DOCS / f"{page}.md").read_text()]
    assert shown or page == "algorithms"
    for file in shown:
        assert_is_the_manuals(Image.open(file).convert("RGB"), file.stem, has_text=True)


def test_the_status_screen_shows_the_memory_in_use(follow, tmp_path):
    follow(portable("status-screen"), "640x360")
    picture = Image.open(tmp_path / "status-screen.png").convert("RGB")
    bar = [picture.getpixel((x, 176)) for x in range(32, 608)]
    sizes = dict(re.findall(r"(\w+): +(\d+)", open("/proc/meminfo").read()))
    assert set(bar) <= {(0, 255, 0), (0x30, 0x40, 0x50)}
    assert bar.count((0, 255, 0)) / len(bar) == pytest.approx(1 - int(sizes["MemAvailable"]) / int(sizes["MemTotal"]), abs=0.1)


def test_the_status_screens_log_scrolls_and_stays_text(follow, tmp_path, monkeypatch):
    entries = [f"entry {number}" for number in range(9)]
    (tmp_path / "log").write_text("\n".join([*entries, "50% \rclear red\r"]) + "\n")
    (tmp_path / "journalctl").write_text(f"#!/bin/sh\ncat '{tmp_path}/log'\n")
    (tmp_path / "journalctl").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    daemon = follow(portable("status-screen"), "640x360")
    # The box's last row is 348, and its lines are 18 high.
    lines = [f"text 32 {331 - 18 * age} {entry}" for age, entry in enumerate(["50% clear red", *reversed(entries)])]
    found, box = daemon.draw(), (32, 205, 608, 349)
    assert found.crop(box).tobytes() == daemon.draw("clear", "antialias on", "textsize 18", "color silver", *lines).crop(box).tobytes()
