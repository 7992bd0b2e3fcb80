import contextlib
import os
import signal

import pytest

pytest.register_assert_rewrite("support")


def pytest_configure():
    """The programs under test inherit nothing from the way that the tests were started."""
    # nohup ignores SIGHUP, and a shell's & ignores SIGINT and SIGQUIT. A handler that does nothing
    # keeps this process as deaf, but is not passed on.
    for number in signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGCHLD:
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda *_: None)
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
    os.umask(0o022)
    # These would lead a test to the user's own daemon.
    for name in "KMSDRAW_SOCKET", "XDG_RUNTIME_DIR":
        os.environ.pop(name, None)


def refuse_skip_in_ci(report):
    """A guest that is missing must not be mistaken for a pass."""
    if os.environ.get("CI") and report.skipped and report.nodeid.startswith(("guest/", "package/")):
        report.outcome, report.longrepr = "failed", f"CI allows no skip here: {report.longrepr}"


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport():
    refuse_skip_in_ci((yield).get_result())


@pytest.hookimpl(hookwrapper=True)
def pytest_make_collect_report():
    refuse_skip_in_ci((yield).get_result())


@pytest.fixture
def start():
    """Starts headless daemons, and checks at the end that each stops cleanly."""
    from support.daemon import Daemon

    with contextlib.ExitStack() as running:
        yield lambda *arguments, **options: running.enter_context(Daemon(*arguments, **options))


@pytest.fixture
def daemon(start):
    return start("64x48")
