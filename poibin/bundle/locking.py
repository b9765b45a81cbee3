"""Lets builds that run at once take turns."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from poibin.bundle.console import say

if sys.platform == "win32":
    import msvcrt

    def _take(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

else:
    import fcntl

    def _take(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _is_busy(descriptor: int) -> bool:
    try:
        _take(descriptor)
    except (BlockingIOError, PermissionError):
        return True
    except OSError:
        pass  # Some network drives have no locks. Renaming finished files into place still keeps each one whole.
    return False


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold the lock of this name. The system frees it when a process ends, so none is ever left stale."""
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT)
    try:
        if _is_busy(descriptor):
            say("Waiting for another build ...")
            while _is_busy(descriptor):
                time.sleep(0.1)
        yield
    finally:
        os.close(descriptor)
