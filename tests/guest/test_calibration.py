"""The guide to calibration. It runs in a guest, as ArgyllCMS opens devices in search of an instrument."""
import re
import shutil

import pytest
from support.guest import Guest, unavailable
from support.manual import assert_output, blocks_of, script_of


@pytest.fixture(scope="module")
def followed():
    """A guest in which the guide's blocks have run."""
    if not shutil.which("dispread"):
        unavailable("install argyll")
    with Guest("none") as guest, guest.daemon("--headless", "320x180"):
        # With no USB bus, Argyll reads every device in /dev, and hangs on the clock.
        guest.check("mkdir -p /dev/bus/usb/001 /run/guide && cd /run/guide")
        guest.write("guide.sh", script_of(blocks_of("calibration"), "/run/guide"))
        status, _ = guest.run("sh -e guide.sh")
        assert status == 0, guest.check("tail [0-9]*")
        yield guest


def codes_in(guest, chart):
    """The ten-bit codes nearest to the percentages in the file's first table."""
    table = re.search(r"BEGIN_DATA\n(.*?)\nEND_DATA", guest.check(f"cat {chart}"), re.S)[1]
    return [[round(float(percent) * 1023 / 100) for percent in row.split()[1:4]] for row in table.splitlines()]


def test_the_guide_prints_what_it_shows(followed):
    for number, block in enumerate(blocks_of("calibration")):
        assert_output(block, followed.check(f"cat {number}"))


def test_dispread_completes_the_chart_with_the_right_code_in_every_patch(followed):
    chart = codes_in(followed, "chart.ti1")
    assert len(chart) == 15 and codes_in(followed, "chart.ti3") == chart
    assert followed.check("cat shown.txt").split() == [
        "#" + "".join(f"{round(code * 65535 / 1023):04x}" for code in patch) for patch in chart]
