"""Pixels, replies and exit statuses are those of the releases."""
import warnings

import pytest

from compat import recording
from compat.answers import answers_of, flag_statuses
from compat.scripts import has_text, recorded, script_named, without_text
from compat.vocabulary import RELEASES
from support.daemon import BUILD

ANSWERS = {release.commit: recording.read(release) for release in RELEASES}


def built_with(*libraries):
    return all(f"#define HAVE_{name} 1" in (BUILD / "config.h").read_text() for name in libraries)


def assert_as_recorded(name, row, answers):
    assert recording.answers_digest(answers) == row[-1], \
        f"to see the difference, run tests/compat/release.py compare {name} --build {BUILD}"


@pytest.mark.parametrize("name", [name for release in RELEASES for name in recorded(release)])
def test_a_script_gets_the_releases_answers(name):
    if name.startswith("pictures") and not built_with("PIXMAN"):
        pytest.skip("needs pixman")
    script = script_named(name)
    rows, with_this_font = ANSWERS[script.release.commit], f"{name}@{recording.font_version()}"
    row = rows[name]
    if with_this_font in rows and built_with("FREETYPE", "FONTCONFIG", "HARFBUZZ"):
        row = rows[with_this_font]
    elif has_text(name):
        warnings.warn(f"text is left out, as this build lacks a font library or {recording.font_version()} is not recorded")
        script = without_text(script)
    assert recording.script_digest(script) == row[0], f"the script has changed; run tests/compat/release.py record {name}"
    assert_as_recorded(name, row, answers_of(script, BUILD))


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.commit)
def test_flags_give_the_releases_exit_statuses(release):
    assert_as_recorded("flags", ANSWERS[release.commit]["flags"], flag_statuses(release, BUILD))
