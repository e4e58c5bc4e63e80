# SPDX-License-Identifier: MIT
"""Does in a guest what the overlay, udev and systemd do on a real board."""
import json
import shlex
import time
from collections.abc import Sequence
from typing import Any

from .board import Panel
from .host import VmError
from .machine import MODULES, Job, Machine

# A guest runs in real time. These spare it the waits that only real glass needs.
QUICK_EMULATOR = ("busy-cap=600",)
QUICK_SETTINGS = ('[care]\nfull_interval = "0 s"\ncut_power_after = "0 s"\n'
                  '[timing]\nshortest_full = "0 s"\n')

# The daemon's flags for each chip select. The lines are those of virtual-board/header.cpp.
WIRING = ("", "--spi /dev/spidev0.1 --dc 6 --reset 5 --busy 13 --power 19")


def bind_spidev(machine: Machine) -> None:
    machine.check("""for device in /sys/bus/spi/devices/*; do
        echo spidev >"$device/driver_override"
        echo "${device##*/}" >/sys/bus/spi/drivers_probe
    done""")


def write_settings(machine: Machine, text: str, name: str = "epd.toml") -> None:
    machine.check(f"mkdir -p /etc/epd/displays; printf %s {shlex.quote(text)} >/etc/epd/{name}")


def insmod(panels: Sequence[Panel], **parameters: object) -> str:
    """The command that loads epdfb with a display for each panel."""
    lists = {"panel": [panel.id for panel in panels],
             "board": [panel.board for panel in panels],
             "width": [str(panel.size[0]) for panel in panels],
             "height": [str(panel.size[1]) for panel in panels]}
    values: dict[str, object] = {name: ",".join(items) for name, items in lists.items()}
    return shlex.join(["insmod", f"{MODULES}/epdfb.ko",
                       *(f"{name}={value}" for name, value in (values | parameters).items())])


def load(machine: Machine, panels: Sequence[Panel], **parameters: object) -> None:
    """Loads epdfb, and links /dev/epdN-fb and /dev/epdN-card."""
    machine.check(insmod(panels, **parameters) + """
    for display in /sys/class/epd/*; do
        for node in "$display"/device/graphics/* "$display"/device/drm/card*; do
            case $node in
            */fb*) ln -sf "${node##*/}" "/dev/${display##*/}-fb" ;;
            *) ln -sf "dri/${node##*/}" "/dev/${display##*/}-card" ;;
            esac
        done
    done""")


class Daemon:
    """Starts epdd for a panel's display, and returns when it is ready."""

    def __init__(self, machine: Machine, panel: Panel, flags: str = "", runner: str = "") -> None:
        self._machine = machine
        self.name = f"epd{panel.slot}"
        command = f"echo $$; exec {runner} epdd {self.name} {WIRING[panel.slot]} {flags}"
        self.job: Job = machine.start(f"exec sh -c {shlex.quote(command)}")
        deadline = time.monotonic() + 120
        while "is ready" not in self.log():
            if self.job.poll(0.02) is not None or time.monotonic() > deadline:
                raise VmError(f"epdd did not start: {self.log().strip()}")
        self.pid = int(self.job.out.read_text())

    def log(self) -> str:
        return self.job.err.read_text(errors="replace")

    def status(self) -> dict[str, Any]:
        text = self._machine.check(f"epdctl status --display {self.name} --json")
        status: dict[str, Any] = json.loads(text)
        return status

    def signal(self, name: str) -> None:
        self._machine.check(f"kill -{name} {self.pid}")

    def stop(self) -> int:
        """It first shows what has been drawn, and puts the panel to sleep. Returns its status."""
        if self.job.poll() is None:
            self._machine.run(f"kill -TERM {self.pid}; kill -CONT {self.pid}")
        return self.job.wait(300).status
