"""KMSDRAW_SIMD, which forces a level of vector instructions."""
import os
import platform
import subprocess

import pytest

from support.daemon import KMSDRAW, KMSDRAWD, pairs

FOREIGN = "avx2" if platform.machine() == "aarch64" else "neon"


def forcing(level):
    return {**os.environ, "KMSDRAW_SIMD": level}


def test_the_plain_level_can_be_forced_and_gives_the_same_pixels(start):
    script = "line 0.5 0 63 40", "antialias on", "circle 30 20 15.5 #ff000080", "crc", "info"
    best, plain = start("64x48", env=forcing("")).run(*script), start("64x48", env=forcing("plain")).run(*script)
    assert pairs(plain[1])["simd"] == "plain"
    assert best[0] == plain[0]


@pytest.mark.parametrize("level, cause", [("sse9", "names no vector level"), (FOREIGN, "processor lacks")])
def test_a_level_that_cannot_be_had_is_an_error_that_names_the_variable(tmp_path, level, cause):
    for program in [KMSDRAWD, "--headless", "8x8", "--socket", tmp_path / "s"], [KMSDRAW, "-n", "clear"]:
        result = subprocess.run(program, env=forcing(level), capture_output=True, text=True, timeout=60)
        assert result.returncode == 2
        assert "KMSDRAW_SIMD" in result.stderr and cause in result.stderr
