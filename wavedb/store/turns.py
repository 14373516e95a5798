"""Lets wavedb processes upgrade a file one at a time, since DuckDB's lock does not say why."""

import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path


@contextmanager
def turn(path: Path, deadline: float) -> Iterator[None]:
    """Wait for the others, until `deadline` on the monotonic clock; then go on regardless.

    The lock is on the folder. A lock file would outlast a kill, and closing a second handle on
    the warehouse would drop DuckDB's own lock. Windows and some network drives have no such lock.
    """
    with ExitStack() as stack:
        with suppress(ImportError, OSError):
            import fcntl

            folder = os.open(path.resolve().parent, os.O_RDONLY)
            stack.callback(os.close, folder)
            while time.monotonic() < deadline:
                with suppress(BlockingIOError):
                    fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(0.05)
        yield
