"""The commands for a monitor, as far as they go with no card. tests/guest/test_monitors.py has the rest."""
import re
import subprocess
import time

import pytest

from support.daemon import pairs

NUMBERS = "47.5 1000 1040 1136 1272 600 603 613 624"


@pytest.mark.parametrize("command", ["monitor", "edid", "timings", "property max_bpc 10", "mode 64x48i", "mode 64x48@60#2"])
def test_what_needs_a_card_says_so(daemon, command):
    [error] = daemon.run(command)
    assert error.startswith("error 1:") and "needs a card" in error


@pytest.mark.parametrize("command", ["mode 8x8", f"modeline {NUMBERS}", "property max_bpc 10", "format rgb565", "signal hlg"])
def test_what_sets_one_output_refuses_all(daemon, command):
    error, size = daemon.run("output all", command, "size")
    assert "send output NAME first" in error and size == "ok 64 48"


def test_there_are_no_properties(daemon):
    assert daemon.run("properties") == ["ok"]


def test_the_picture_is_kept_while_the_power_is_off(daemon):
    off, *replies, on = daemon.run("subscribe frame", "power off", "info", "frame", "clear red", "present", "sync",
                                   "power on", "get 0 0", "info", "unsubscribe")
    assert (pairs(off)["power"], replies, pairs(on)["power"]) == ("off", ["ok", "ok #ff0000"], "on")


@pytest.mark.parametrize("options", ["1000 600", "-r 1920 1080", "-i 1920 1080 30", "640 480 75"])
def test_cvts_whole_output_sets_its_timings(daemon, options):
    printed = subprocess.check_output(["cvt", *options.split()], text=True)
    assert daemon.client(input=printed, text=True).returncode == 0
    _, _, clock, *rest = printed.splitlines()[-1].split()
    size, timings = daemon.run("size", "timings")
    _, _, name, own_clock, *own_rest = timings.split()
    assert size == f"ok {rest[0]} {rest[4]}" and ("i@" in name) == ("interlace" in rest)
    assert (float(own_clock), own_rest[:8], sorted(own_rest[8:])) == (float(clock), rest[:8], sorted(rest[8:]))
    assert float(name.strip('"').split("@")[1]) == pytest.approx(float(re.search(r"([\d.]+) Hz", printed)[1]), abs=0.01)


@pytest.mark.parametrize("name", ["", "bare_60.00", '"quoted"', '"two # words"', '""', '"60"', 'Modeline "again"'])
def test_timings_can_be_sent_back(daemon, name):
    flags = "+hsync -vsync interlace doublescan composite -csync dblclk clkdiv2 hskew 3 vscan 2"
    [timings] = daemon.run(f"modeline {name} {NUMBERS} {flags.upper()}", "timings")
    assert timings == f'ok modeline "1000x600i@29.922" {NUMBERS} {flags}'
    assert daemon.run("mode 8x8", timings.removeprefix("ok "), "mode 1000x600i@29.922", "timings") == [timings]


def test_a_modeline_can_be_the_clients_arguments(daemon):
    result = daemon.client("modeline", "1000x600_60.00", *NUMBERS.split(), "-hsync", "+vsync", text=True)
    assert (result.returncode, result.stderr) == (0, "") and daemon.run("timings")[0].endswith("624 -hsync +vsync")


@pytest.mark.parametrize("line, words", [
    ("0 64 65 66 67 48 49 50 51", "'0' is past the limit; the clock"),
    ("1 0 65 66 67 48 49 50 51", "'0' is past the limit; the width"),
    ("1 64 63 66 67 48 49 50 51", "horizontal sync's start, 63, is less than the width, 64"),
    ("1 64 65 66 67 48 49 50 49", "vertical total, 49, is less than the vertical sync's end, 50"),
    ("1 64 65 66 65536 48 49 50 51", "'65536' is past the limit; the horizontal total"),
    ("1 64 65 66 67 48.5 49 50 51", "height must be a whole number, not 48.5"),
    ("47500 1000 1040 1136 1272 600 603 613 624", "a clock of 47500 MHz"),
    ("0.001 64 65 66 67 48 49 50 51", "a clock of 0.001 MHz"),
    ("1 64 65 66 67 48 49 50", "too few"), (f'"open {NUMBERS}', "closing quote"), (f"{NUMBERS} vscan", "too few"),
    (f"{NUMBERS} +hsync -hsync", "-hsync goes against"), (f"{NUMBERS} hsync", "'hsync' is not a modeline's flag")])
def test_senseless_timings_are_refused_by_the_number_at_fault(daemon, line, words):
    error, *kept = daemon.run("clear red", f"modeline {line}", "size", "get 0 0")
    assert words in error and kept == ["ok 64 48", "ok #ff0000"]


@pytest.mark.parametrize("name", ["8x8ii", "8ix8", "8x8@60i", "8x8#", "8x8@60#0", "8x8@#2", "8x8#2@60", "8x8#99999999999"])
def test_a_misspelt_mode_is_refused(daemon, name):
    assert "is not a mode" in daemon.run(f"mode {name}")[0]


def test_a_format_clears_the_picture_and_lasts(daemon):
    first, *replies, last = daemon.run("clear red", "format RGB565", "info", "get 0 0", "clear #070307", "get 0 0",
                                       "mode 8x8", "info")
    assert replies == ["ok #000000", "ok #080408"]
    assert [(pairs(info)["format"], pairs(info)["width"]) for info in (first, last)] == [("rgb565", "64"), ("rgb565", "8")]


def test_a_format_keeps_custom_timings(daemon):
    before, after = daemon.run(f"modeline {NUMBERS}", "timings", "format rgb888", "timings")
    assert before == after


def test_hdr_moves_the_picture_to_ten_bits_and_is_remembered(daemon):
    def signal(info):
        return {key: value for key, value in pairs(info).items() if key.startswith(("signal", "format"))}

    wide, hdr, pixel, sdr = daemon.run("clear #ff8000", "signal bt2020", "info",
                                       "signal HDR10 force Max=1000 min=.005 cll=900 fall=4e2 primaries=P3", "info",
                                       "get 0 0", "mode 8x8", "signal sdr", "info")
    assert signal(wide) == {"format": "xrgb8888", "signal": "bt2020"}
    assert signal(hdr) == {"format": "xrgb2101010", "signal": "hdr10", "signal_max": "1000", "signal_min": "0.005",
                           "signal_cll": "900", "signal_fall": "400", "signal_primaries": "p3"}
    assert pixel == "ok #ff8000" and signal(sdr) == {"format": "xrgb2101010", "signal": "sdr"}


@pytest.mark.parametrize("line, words", [
    ("format yuv", "xrgb2101010"), ("format", "too few"), ("format rgb565 now", "too many"), ("signal pq", "hdr10 or hlg"),
    ("signal sdr max=100", "has no metadata"), ("signal hlg peak=1", "fall="), ("signal hlg max", "max="),
    ("signal hdr10 max=", "0 to 65535"), ("signal hdr10 cll=65536", "0 to 65535"), ("signal hdr10 fall=-1", "0 to 65535"),
    ("signal hdr10 min=7", "0 to 6.5535"), ("signal hdr10 max=1e999", "0 to 65535"), ("signal hdr10 primaries=709", "p3"),
    ("frame\nsignal hlg", "signal cannot run inside"), ("frame\nformat rgb565", "format cannot run inside")])
def test_a_bad_format_or_signal_changes_nothing(daemon, line, words):
    before, error, after, pixel = daemon.run("clear red", "info", line, "info", "get 0 0")
    assert words in error and (after, pixel) == (before, "ok #ff0000")


def test_each_frame_is_an_event_on_the_monotonic_clock(daemon):
    before = time.monotonic()
    *events, synced = daemon.run("subscribe frame", "rate 20", *["frame", "present"] * 5, "sync", "unsubscribe")
    after = time.monotonic()
    assert synced == "ok" and len(events) == 5
    flips = [re.fullmatch(r"event frame headless (\d+) (\d+\.\d{6})", event).groups() for event in events]
    counts, times = [int(count) for count, _ in flips], [float(seconds) for _, seconds in flips]
    assert before <= times[0] and times[-1] <= after and counts == sorted(counts) and counts[-1] - counts[0] >= 11
    assert times[-1] - times[0] == pytest.approx((counts[-1] - counts[0]) / 60, abs=1.01 / 60)
