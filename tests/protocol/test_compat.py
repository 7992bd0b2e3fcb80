"""Pixels, replies and exit statuses are those of the release."""
import os

import pytest

from compat import recording
from compat.answers import answers_of, flag_statuses
from compat.scripts import RECORDED, script_named
from support.daemon import BUILD

ANSWERS = recording.read()


def need_the_recorded_font():
    found = recording.font_versions() if "#define HAVE_FREETYPE" in (BUILD / "config.h").read_text() else ["none"]
    if found != ANSWERS["font"]:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            f"FreeType and the font are {found}, not {ANSWERS['font']}; run tests/compat/release.py record")


def assert_as_recorded(name, answers):
    assert recording.answers_digest(answers) == ANSWERS[name][-1], \
        f"to see the difference, run tests/compat/release.py compare {name} --build {BUILD}"


@pytest.mark.parametrize("name", RECORDED)
def test_a_script_gets_the_releases_answers(name):
    if name.startswith("text"):
        need_the_recorded_font()
    script = script_named(name)
    assert recording.script_digest(script) == ANSWERS[name][0], "the script has changed; run tests/compat/release.py record"
    assert_as_recorded(name, answers_of(script, BUILD))


def test_flags_give_the_releases_exit_statuses():
    assert_as_recorded("flags", flag_statuses(BUILD))
