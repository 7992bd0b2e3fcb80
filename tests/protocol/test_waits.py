"""The forms of `wait` and `subscribe`. A headless daemon hears nothing, so tests/guest has the rest."""
import pytest


def test_a_key_and_a_click_share_a_wait_in_either_order(daemon):
    assert daemon.run("wait key click 0", "WAIT Click Key 0.01", "subscribe touch", "unsubscribe") == ["ok timeout"] * 2


@pytest.mark.parametrize("command", ["wait text key", "wait key text 1", "wait click key text", "wait key key"])
def test_other_mixtures_are_refused(daemon, command):
    (reply,) = daemon.run(command)
    assert reply.startswith("error 1:") and ("text" not in command or "cannot share" in reply)


def test_a_wait_for_text_times_out_with_no_text(daemon):
    if "libxkbcommon" in daemon.run("wait text 0")[0]:
        pytest.skip("built without libxkbcommon")
    assert daemon.run("wait text 0.01") == ["ok"]
    result = daemon.client("wait", "text", "0.01")
    assert (result.returncode, result.stdout) == (0, b"")
