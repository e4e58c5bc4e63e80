# SPDX-License-Identifier: MIT
"""A command or a shell in a guest, joined to our standard input and output."""
import abc
import contextlib
import os
import select
import shlex
import shutil
import signal
import socket
import sys
import termios
import threading
import time
import tty
from collections.abc import Iterator

from . import qemu
from .machine import Job, Machine

_STDIN = 0
_END_OF_FILE = b"\x04"


class Foreground(abc.ABC):
    """Give a Recipe `arguments` and `descriptor`; then run() on its machine."""

    def __init__(self, device: str) -> None:
        self._ours, self._theirs = socket.socketpair()
        self.descriptor = self._theirs.fileno()
        self.arguments = qemu.port("input", self.descriptor, device)

    @abc.abstractmethod
    def run(self, machine: Machine) -> int:
        """Returns its exit status."""

    @abc.abstractmethod
    def catch_up(self) -> bool:
        """Copies its output to ours. Whether there was any."""

    @abc.abstractmethod
    def _end_input(self) -> None: ...

    def _start(self, machine: Machine, script: str) -> Job:
        return machine.start(f"cd {shlex.quote(os.getcwd())} 2>/dev/null\n{script}")

    def _feed_until_done(self, job: Job) -> int:
        # In the background of a terminal we then read an error, and are not stopped.
        signal.signal(signal.SIGTTIN, signal.SIG_IGN)
        threading.Thread(target=self._feed, daemon=True).start()
        while (status := job.poll(0.02)) is None:
            self.catch_up()
        return status

    def _feed(self) -> None:
        with contextlib.suppress(OSError):
            while data := os.read(_STDIN, 65536):
                self._ours.sendall(data)
        with contextlib.suppress(OSError):
            self._end_input()


class Command(Foreground):
    def __init__(self, words: list[str]) -> None:
        super().__init__("virtserialport")
        self._words = words

    def run(self, machine: Machine) -> int:
        # All three are pipes, which a command can open again as /dev/stdout and lose nothing.
        job = self._start(machine, f"""mkfifo /run/vm/in /run/vm/out /run/vm/err
            until port=$(grep -lsx input /sys/class/virtio-ports/*/name); do sleep 0.02; done
            cat "/dev/$(basename "${{port%/name}}")" >/run/vm/in &
            cat /run/vm/out & cat /run/vm/err >&2 &
            exec env --default-signal -- {shlex.join(self._words)} \\
                </run/vm/in >/run/vm/out 2>/run/vm/err""")
        self._pairs = [(open(job.out, "rb"), sys.stdout), (open(job.err, "rb"), sys.stderr)]
        return self._feed_until_done(job)

    def catch_up(self) -> bool:
        copied = 0
        for source, target in self._pairs:
            copied += target.buffer.write(source.read())
            target.flush()
        return copied > 0

    def _end_input(self) -> None:
        self._ours.shutdown(socket.SHUT_WR)


class Shell(Foreground):
    def __init__(self, on_console_too: bool) -> None:
        super().__init__("virtconsole")
        self._on_console_too = on_console_too

    def run(self, machine: Machine) -> int:
        def shell(terminal: str, kind: str) -> str:
            return (f"env --default-signal TERM={shlex.quote(kind)} PS1='vm:\\W\\$ ' "
                    f"setsid --ctty --wait bash --norc <>{terminal} >&0 2>&0")

        if self._on_console_too:
            self._start(machine, f"while :; do {shell('/dev/tty1', 'linux')}; done")
        columns, rows = shutil.get_terminal_size()
        job = self._start(machine, f"""exec 4<>/dev/hvc0; stty rows {rows} columns {columns} <&4
            {shell('/dev/hvc0', os.environ.get('TERM', 'dumb'))}""")
        with _raw_terminal():
            # What is typed before the terminal is open would be lost.
            while job.poll() is None and not self.catch_up():
                time.sleep(0.02)
            status = self._feed_until_done(job)
            self.catch_up()
        return status

    def catch_up(self) -> bool:
        copied = 0
        while select.select([self._ours], [], [], 0)[0] and (data := self._ours.recv(65536)):
            copied += sys.stdout.buffer.write(data)
        sys.stdout.flush()
        return copied > 0

    def _end_input(self) -> None:
        # A terminal's end of file is a key, which a command may take in place of the shell.
        while True:
            self._ours.sendall(_END_OF_FILE)
            time.sleep(1)


@contextlib.contextmanager
def _raw_terminal() -> Iterator[None]:
    """Ctrl-C and the like then go to the guest."""
    with contextlib.ExitStack() as undo:
        if os.isatty(_STDIN):
            undo.callback(termios.tcsetattr, _STDIN, termios.TCSADRAIN, termios.tcgetattr(_STDIN))
            tty.setraw(_STDIN, termios.TCSANOW)
        yield
