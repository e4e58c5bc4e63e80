#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""The daemon's resident memory in a guest, after five frames of random colours."""
import re
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "tools"))

from guest import display, qemu  # noqa: E402
from guest.board import Board  # noqa: E402
from guest.kernel import Kernel  # noqa: E402
from guest.machine import Machine, Recipe  # noqa: E402

PANELS = ["waveshare-2in9-v2", "waveshare-7in5-v2", "waveshare-7in3f", "waveshare-13in3e",
          "it8951-10in3"]


def measure(machine, panel):
    """KiB at the peak, and now on the heap and stack."""
    display.load(machine, [panel])
    daemon = display.Daemon(machine, panel, "--vcom -1.5" if "it8951" in panel.id else "")
    status = machine.check(f"""for frame in 1 2 3 4 5; do
            head -c {panel.size[0] * panel.size[1] * 4} /dev/urandom >/tmp/frame
            dd if=/tmp/frame of=/dev/fb0 bs=16M; epdctl refresh
        done
        epdctl sleep; cat /proc/{daemon.pid}/status""", 600)
    assert panel.status()["refreshes"] >= 5
    daemon.stop()
    machine.check("rmmod epdfb; rm -r /var/lib/epd")
    return [int(re.search(rf"{field}:\s*(\d+)", status)[1]) for field in ("VmHWM", "RssAnon")]


def main():
    with (tempfile.TemporaryDirectory() as folder, Board([(PANELS[0], Path(folder))]) as board,
          Machine(Recipe(Kernel(arch=qemu.host_arch())), board) as machine):
        display.bind_spidev(machine)
        display.write_settings(machine, display.QUICK_SETTINGS)
        print(f"\n{__doc__}\n\n| Panel | Size | Peak MiB | Private MiB |\n|---|---|---|---|")
        panel = board.panels[0]
        for name in PANELS:
            panel.replace(name)
            panel.set(*display.QUICK_EMULATOR)
            peak, private = (kib / 1024 for kib in measure(machine, panel))
            print(f"| {name} | {panel.size[0]}x{panel.size[1]} | {peak:.1f} | {private:.1f} |")


if __name__ == "__main__":
    main()
