import contextlib

import pytest

pytest.register_assert_rewrite("support")


@pytest.fixture
def start():
    """Starts headless daemons, and checks at the end that each stops cleanly."""
    from support.daemon import Daemon

    with contextlib.ExitStack() as running:
        yield lambda *arguments, **options: running.enter_context(Daemon(*arguments, **options))


@pytest.fixture
def daemon(start):
    return start("64x48")
