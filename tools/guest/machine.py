# SPDX-License-Identifier: MIT
"""A running guest with the virtual board, in which the host can run shell scripts."""
import itertools
import re
import select
import shlex
import socket
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import initramfs, qemu
from .board import Board
from .host import BUILD, Closing, VmError
from .kernel import Kernel, needs_of

SHARE = Path("/run/vm/share")
MODULES = Path("/run/vm/modules")
BOOT_SECONDS = 300


@dataclass(frozen=True)
class Recipe:
    kernel: Kernel
    # The guest's root, read-only. With None it stays in the initramfs, which has only busybox.
    root: Path | None = Path("/")
    # Folders of the root that take writes, which are lost with the guest. "/" is allowed.
    writable: Sequence[str] = ("/etc", "/tmp", "/var")
    # A folder of the root that comes first on the path of scripts.
    programs: Path | None = BUILD / "bin"
    # Becomes the first process, such as "/sbin/init". Scripts can be run beside it.
    init: str | None = None
    # Debian's modules to load at boot, and those that are only put in MODULES.
    modules: Sequence[str] = ()
    spare_modules: Sequence[str] = ()
    # Whether to load spidev and what epdfb needs. Turn it off to see udev do that.
    preload: bool = True
    board_options: str = ""
    # More content for the initramfs, by path. What is under "vm/" appears in /run/vm.
    files: Mapping[str, bytes] = field(default_factory=dict)
    kernel_arguments: str = ""
    qemu_arguments: Sequence[str] = ()
    # Descriptors that those arguments name.
    descriptors: Sequence[int] = ()
    memory_mib: int = 1024
    cpus: int = 1


@dataclass(frozen=True)
class Result:
    status: int
    out: str
    err: str


class Job:
    """A script that has been started. Its output grows in two files."""

    def __init__(self, machine: "Machine", number: int) -> None:
        self._machine = machine
        self.number = number
        self.out = machine.share / f"{number}.out"
        self.err = machine.share / f"{number}.err"

    def poll(self, seconds: float = 0) -> int | None:
        """Its exit status, if it ends within that time."""
        status = self._machine.await_word(str(self.number), seconds)
        return None if status is None else int(status)

    def wait(self, seconds: float = 120) -> Result:
        status = self.poll(seconds)
        out, err = (file.read_text(errors="replace") for file in (self.out, self.err))
        if status is None:
            raise VmError(f"a script in the guest has not ended after {seconds} s:\n"
                          f"{self.out.with_suffix('.sh').read_text()}\n{out}{err}")
        return Result(status, out, err)


class Machine(Closing):
    """Boots, with epdfb.ko in MODULES but not loaded. `share` on the host is SHARE in the guest."""

    def __init__(self, recipe: Recipe, board: Board) -> None:
        image = initramfs.pack(_initramfs_files(recipe))
        self._folder = tempfile.TemporaryDirectory(prefix="epd-vm-")
        folder = Path(self._folder.name)
        self.share = folder / "share"
        self.share.mkdir()
        self.share.chmod(0o755)
        self._logs = (folder / "qemu.log", folder / "console.log")
        (folder / "initramfs").write_bytes(image)

        self._agent, theirs = socket.socketpair()
        self._unread = b""
        self._heard: dict[str, str] = {}
        self._numbers = itertools.count(1)
        arch = recipe.kernel.arch
        command = [
            # So that no guest outlives us, however we end.
            "setpriv", "--pdeathsig", "KILL", *qemu.machine(arch, recipe.memory_mib, recipe.cpus),
            *qemu.boot(arch, recipe.kernel.image, folder / "initramfs", recipe.kernel_arguments,
                       self._logs[1]),
            *qemu.port("agent", theirs.fileno()), *qemu.port("board", board.wire.fileno()),
            *qemu.export("share", self.share, writable=True),
            *(qemu.export("root", recipe.root, writable=False) if recipe.root else []),
            *recipe.qemu_arguments]
        with theirs, open(self._logs[0], "w") as log:
            self._qemu = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                                          pass_fds=[theirs.fileno(), board.wire.fileno(),
                                                    *recipe.descriptors])
        try:
            if self.await_word("ready", BOOT_SECONDS) is None:
                raise VmError(f"the guest has not booted after {BOOT_SECONDS} s:\n{self.log()}")
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._qemu.kill()
        self._qemu.wait()
        self._agent.close()
        self._folder.cleanup()

    def log(self) -> str:
        """The end of what QEMU and the guest's serial console have said."""
        text = "".join(log.read_text(errors="replace") for log in self._logs if log.exists())
        return "\n".join(text.splitlines()[-80:])

    def start(self, script: str) -> Job:
        job = Job(self, next(self._numbers))
        job.out.touch()
        job.err.touch()
        job.out.with_suffix(".sh").write_text(script + "\n", errors="surrogateescape")
        try:
            self._agent.sendall(b"%d\n" % job.number)
        except ConnectionError:
            raise self._stopped() from None
        return job

    def run(self, script: str, seconds: float = 120) -> Result:
        return self.start(script).wait(seconds)

    def check(self, script: str, seconds: float = 120) -> str:
        """Runs a script under `set -e`, which must succeed, and returns its output."""
        result = self.run(f"set -e\n{script}", seconds)
        if result.status != 0:
            raise VmError(f"a script in the guest ended with {result.status}:\n"
                          f"{script}\n{result.out}{result.err}")
        return result.out

    def await_word(self, word: str, seconds: float) -> str | None:
        """The rest of the agent's line that starts with `word`, if it comes in time."""
        deadline = time.monotonic() + seconds
        while word not in self._heard:
            if not select.select([self._agent], [], [], max(0, deadline - time.monotonic()))[0]:
                return None
            try:
                received = self._agent.recv(4096)
            except ConnectionError:
                received = b""
            if not received:
                raise self._stopped()
            *lines, self._unread = (self._unread + received).split(b"\n")
            self._heard.update(line.decode().partition(" ")[::2] for line in lines)
        return self._heard[word]

    def _stopped(self) -> VmError:
        return VmError(f"the guest has stopped:\n{self.log()}")


def _initramfs_files(recipe: Recipe) -> dict[str, bytes]:
    kernel = recipe.kernel
    epdfb, board = kernel.build("epdfb"), kernel.build("epd_virtual_board")
    display = ["spidev", *needs_of(epdfb)]
    loaded = kernel.stock_modules(["virtio_pci", "virtio_console", "9pnet_virtio", "9p", "overlay",
                                   *needs_of(board), *(display if recipe.preload else []),
                                   *recipe.modules])
    spare = kernel.stock_modules([*display, *recipe.spare_modules])
    # As modprobe would, pass on what the kernel's command line has for each module.
    load = [" ".join([name, *re.findall(rf"\b{name}\.(\S+)", recipe.kernel_arguments)])
            for name in map(initramfs.module_name, loaded)]
    load.append(f"epd_virtual_board {recipe.board_options}")
    settings = {"has_root": "yes" if recipe.root else "", "writable": " ".join(recipe.writable),
                "programs": str(recipe.programs or ""), "init": recipe.init or ""}
    scripts = Path(__file__).parent
    return {"init": (scripts / "init").read_bytes().replace(b"#!/bin/sh", b"#!/bin/busybox sh", 1),
            "bin/busybox": initramfs.busybox(kernel.arch).read_bytes(),
            "vm/agent": (scripts / "agent").read_bytes(),
            "vm/load": "".join(f"{line}\n" for line in load).encode(),
            "vm/settings": "".join(f"{name}={shlex.quote(value)}\n"
                                   for name, value in settings.items()).encode(),
            **initramfs.module_files({*loaded, *spare, epdfb, board}), **recipe.files}
