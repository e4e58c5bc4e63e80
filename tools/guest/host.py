# SPDX-License-Identifier: MIT
"""Where things are on the host, and how its programs are run."""
import abc
import contextlib
import fcntl
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Self

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("EPD_BUILD", SOURCE / "build")).resolve()
CACHE = Path(os.environ.get("EPD_VM_CACHE", BUILD / "vm")).resolve()


class VmError(Exception):
    """A failure of the guest's machinery, as opposed to one of a command in the guest."""


class Closing(abc.ABC):
    """Closes at the end of a `with`."""

    @abc.abstractmethod
    def close(self) -> None: ...

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def output_of(*command: str | Path) -> str:
    """Runs a program and returns what it printed. A failure is a VmError with all its output."""
    # An outer make's variables and job server mean nothing to the builds that we start.
    environment = {name: value for name, value in os.environ.items() if name != "MAKEFLAGS"}
    environment["PATH"] = environment.get("PATH", os.defpath) + ":/usr/sbin:/sbin"
    try:
        result = subprocess.run(command, env=environment, stdin=subprocess.DEVNULL,
                                capture_output=True, text=True, errors="replace")
    except FileNotFoundError:
        raise VmError(f"{command[0]} is missing; run `make vm`") from None
    if result.returncode != 0:
        raise VmError(f"{Path(command[0]).name} failed:\n{result.stdout}{result.stderr}".strip())
    return result.stdout


def fetch_debs(*arguments: str | Path) -> str:
    return output_of(SOURCE / "tools/fetch-debs", *arguments)


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Creates a folder of the cache, and keeps other processes out of it meanwhile."""
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / ".lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield
