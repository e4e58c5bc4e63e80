# SPDX-License-Identifier: MIT
"""The emulated panels on the host, behind the guest's virtual board."""
import json
import socket
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .host import BUILD, Closing, VmError

PROGRAM = BUILD / "bin/epd-virtual-board"


class Board(Closing):
    """Runs epd-virtual-board, with a panel (its id and folder) for each chip select."""

    def __init__(self, panels: Sequence[tuple[str, Path]], settings: Sequence[str] = (),
                 hat: str = "waveshare") -> None:
        self.wire, ours = socket.socketpair()
        options = [word for panel, out in panels for word in (f"--panel={panel}", f"--out={out}")]
        with ours:
            # In a session of its own it outlives Ctrl-C, and saves its files when we go.
            self._process = subprocess.Popen(
                [PROGRAM, f"--wire={ours.fileno()}", f"--hat={hat}", *options],
                pass_fds=[ours.fileno()], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=subprocess.PIPE, text=True, start_new_session=True)
        try:
            self.panels = [Panel(self, slot, out) for slot, (_, out) in enumerate(panels)]
            for panel in self.panels:
                panel.set(*settings)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Leaves each panel's files in its folder."""
        self.wire.close()
        if self._process.returncode is None:
            self._process.communicate()

    def ask(self, slot: int, command: str) -> dict[str, Any]:
        assert self._process.stdin and self._process.stdout
        try:
            print(slot, command, file=self._process.stdin, flush=True)
            line = self._process.stdout.readline()
        except BrokenPipeError:
            line = ""
        if not line:
            cause = self._process.communicate()[1].strip().removeprefix(f"{PROGRAM.name}: ")
            raise VmError(cause or "the emulator has died")
        reply: dict[str, Any] = json.loads(line)
        if "error" in reply:
            raise VmError(reply["error"])
        return reply


class Panel:
    def __init__(self, board: Board, slot: int, folder: Path) -> None:
        self._board = board
        self.slot = slot
        self.folder = folder
        self._identify(self.status())

    def _identify(self, status: dict[str, Any]) -> None:
        self.id: str = status["id"]
        self.size: tuple[int, int] = (status["width"], status["height"])
        self.board = "waveshare-12in48" if status["chip_selects"] == 4 else "waveshare"

    def status(self) -> dict[str, Any]:
        """The fields of report.json, "working", "drive_voltage_on" and the newest "kinds"."""
        return self._board.ask(self.slot, "status")

    def set(self, *settings: str) -> None:
        """The emulator's quirks and faults, such as "busy-stuck". "none" lifts the faults."""
        for setting in settings:
            self._board.ask(self.slot, f"set {setting}")

    def replace(self, panel: str) -> None:
        """Plugs in a new panel, with white glass, no settings and an empty report."""
        self._identify(self._board.ask(self.slot, f"replace {panel}"))

    def hold_at(self, transfer: int) -> None:
        """Stalls the wires before that transfer, which the status shows as "holding". 0 goes on."""
        self._board.ask(self.slot, f"hold-at {transfer}")

    def mend(self) -> None:
        """Lifts the faults when the PWR line next rises, and so never in the midst of a try."""
        self._board.ask(self.slot, "mend")

    def end_refresh(self) -> None:
        """Moves the emulator's clock on to the end of what the chip is doing."""
        self._board.ask(self.slot, "end-refresh")

    def go_live(self) -> Path:
        """Returns a PNG that is from now on replaced after each refresh."""
        self._board.ask(self.slot, "live")
        return self.folder / "preview.png"

    def cut_power(self) -> None:
        self._board.ask(self.slot, "cut-power")

    def glass(self) -> Path:
        """A PNG of the glass at this moment, even during a refresh."""
        file = self.folder / "glass-now.png"
        self._board.ask(self.slot, f"glass {file}")
        return file

    def save(self) -> dict[str, Any]:
        """Writes the folder's files and returns the status. The guest must have gone quiet."""
        return self._board.ask(self.slot, "save")
