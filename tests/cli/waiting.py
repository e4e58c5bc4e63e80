# SPDX-License-Identifier: MIT
"""Waiting for what another process does."""
import time


def eventually(fact, seconds=120):
    """Whether `fact` comes true. The limit only ends a test that has failed."""
    deadline = time.monotonic() + seconds
    while not fact():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.02)
    return True
