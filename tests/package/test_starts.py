"""The tests give the same results however they are started."""
import signal
import subprocess
import sys

from support.daemon import PATIENCE, SOURCE


def test_the_signal_tests_pass_under_nohup_in_the_background_with_signals_blocked():
    def hamper():
        for number in signal.SIGINT, signal.SIGQUIT, signal.SIGCHLD:
            signal.signal(number, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])

    result = subprocess.run(["nohup", sys.executable, "-m", "pytest", "protocol/test_startup.py", "protocol/test_algorithms.py",
                             "-k", "a_signal_stops_it or an_interrupted_lab"], cwd=SOURCE / "tests", preexec_fn=hamper,
                            stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=5 * PATIENCE)
    assert result.returncode == 0 and "4 passed" in result.stdout, result.stdout
