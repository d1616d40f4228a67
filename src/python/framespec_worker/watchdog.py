"""Ends the worker and its JVM when Node is gone, however Node ended and whatever the worker is doing."""

import os
import select
import shutil
import signal
import sys
import time

SECONDS_TO_TIDY = 10


def start_watchdog(requests: int, folder: str, shares_a_cluster: bool) -> None:
    """It is a process, because a thread cannot run while a library holds the interpreter."""
    if sys.platform == "win32":
        return
    worker = os.getpid()
    if os.fork() != 0:
        return
    hang_up = select.poll()
    hang_up.register(requests, select.POLLHUP)
    hang_up.poll()
    # The worker drops its scratch databases first. A local session's are in the folder.
    deadline = time.monotonic() + (SECONDS_TO_TIDY if shares_a_cluster else 0)
    while os.getppid() == worker and time.monotonic() < deadline:
        time.sleep(0.02)
    shutil.rmtree(folder, ignore_errors=True)
    os.killpg(0, signal.SIGKILL)
