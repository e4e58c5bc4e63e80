# SPDX-License-Identifier: MIT
"""A guest and its emulated panels, as one test sees them."""
import itertools
import json
import random
import subprocess

from PIL import Image, ImageChops

from guest import display
from guest.host import BUILD
from guest.machine import SHARE
from waiting import eventually

CLIENT = BUILD / "tests/bin/guest-client"
MONO = "waveshare-2in9-v2"
PANELS = {panel["id"]: panel for panel in json.loads(subprocess.check_output(
    [BUILD / "bin/epdctl", "panels", "--json"], env={"EPD_CONFIG_DIR": "/nonexistent"}))}

BLACK, WHITE = (0, 0, 0), (255, 255, 255)
INKS = {"black": BLACK, "white": WHITE, "red": (255, 0, 0), "yellow": (255, 255, 0),
        "green": (0, 255, 0), "blue": (0, 0, 255), "orange": (255, 128, 0)}

# What the guest's kernel says when the host gives it too little time.
SLOW_HOST = ["hrtimer: interrupt took", "sched: DL replenish lagged", "sched: RT throttling"]

# For Rig.hold_refreshes().
PATIENT = '[timing]\nrefresh_limit = "10 min"\n'

_names = itertools.count()


def pattern(size, seed, colours=(BLACK, WHITE)):
    """Noise, in which any pixel out of place shows."""
    indices = random.Random(seed).randbytes(size[0] * size[1])
    image = Image.frombytes("P", size, indices)
    image.putpalette([value for index in range(256) for value in colours[index % len(colours)]])
    return image.convert("RGB")


def raw(image, depth=32):
    if depth == 32:
        return image.tobytes("raw", "BGRX")
    return b"".join((r >> 3 << 11 | g >> 2 << 5 | b >> 3).to_bytes(2, "little")
                    for r, g, b in image.getdata())


def difference(a, b):
    """The box around the pixels that differ, or None."""
    assert a.size == b.size
    return ImageChops.difference(a, b).getbbox()


class Rig:
    def __init__(self, machine, board):
        self.machine = machine
        self.panels = board.panels
        self.panel = board.panels[0]
        self.run, self.check, self.start = machine.run, machine.check, machine.start
        self.daemons = []
        self.plug(slot=0)
        self.plug(slot=1)
        # Parts of the kernel's messages, and of the emulator's, that the test has earned.
        self.expected = []

    def plug(self, panel=MONO, slot=0):
        self.panels[slot].replace(panel)
        self.panels[slot].set("busy-cap=100")

    def configure(self, settings):
        """Settings for the daemon that starts next, on top of the quick ones."""
        display.write_settings(self.machine, settings, "displays/epd0.toml")

    def load(self, panel=MONO, **parameters):
        self.plug(panel)
        display.load(self.machine, [self.panel], **parameters)

    def start_daemon(self, slot=0, **options):
        self.daemons.append(display.Daemon(self.machine, self.panels[slot], **options))
        return self.daemon

    def bring_up(self, panel=MONO, settings="", **parameters):
        if settings:
            self.configure(settings)
        self.load(panel, **parameters)
        return self.start_daemon()

    @property
    def daemon(self):
        return self.daemons[-1]

    def put(self, content, suffix=""):
        """Bytes, or an image in the suffix's format, as a file of the guest. Returns its path."""
        name = f"file{next(_names)}{suffix}"
        if isinstance(content, bytes):
            (self.machine.share / name).write_bytes(content)
        else:
            content.save(self.machine.share / name)
        (self.machine.share / name).chmod(0o644)
        return SHARE / name

    def picture(self, seed):
        """Noise in all the inks of the first panel."""
        inks = PANELS[self.panel.id]["inks"]
        return pattern(self.panel.size, seed, [INKS[ink] for ink in inks])

    def write(self, image, depth=32, display="epd0"):
        """One write() to the framebuffer, and nothing else."""
        self.check(f"dd if={self.put(raw(image, depth))} of=/dev/{display}-fb bs=16M "
                   "iflag=fullblock status=none")

    def show(self, image, options=""):
        return self.run(f"epdctl show {self.put(image, '.png')} {options}")

    def converted(self, image, *options):
        """What `epdctl convert` makes of a picture for the first panel. It runs on the host."""
        path = self.machine.share / self.put(image, ".ppm").name
        subprocess.run([BUILD / "bin/epdctl", "convert", path, "--panel", self.panel.id, *options,
                        "-o", path.with_suffix(".png")], check=True,
                       env={"EPD_CONFIG_DIR": "/nonexistent"})
        return Image.open(path.with_suffix(".png")).convert("RGB")

    def framebuffer(self, size=None):
        path = self.put(b"")
        self.check(f"dd if=/dev/epd0-fb of={path} bs=16M status=none")
        return Image.frombytes("RGB", size or self.panel.size,
                               (self.machine.share / path.name).read_bytes(), "raw", "BGRX")

    def glass(self, slot=0):
        with Image.open(self.panels[slot].glass()) as image:
            return image.convert("RGB")

    def assert_glass(self, image, slot=0):
        assert difference(self.glass(slot), image) is None, self.daemons and self.daemon.log()

    def await_glass(self, image, slot=0):
        eventually(lambda: difference(self.glass(slot), image) is None)
        self.assert_glass(image, slot)

    def await_panel(self, field, value=True):
        assert eventually(lambda: self.panel.status()[field] == value), self.panel.status()

    def hold_refreshes(self):
        """From now on a refresh lasts until release_refresh(). The daemon needs PATIENT."""
        self.panel.set("busy-cap=600000", "refresh-time=600000")

    def release_refresh(self):
        self.panel.set("busy-cap=100")
        self.panel.end_refresh()

    def await_idle(self):
        assert eventually(lambda: self.daemon.status()["idle"])

    def wakeups(self):
        return self.check(f"grep -h ctxt_switches /proc/{self.daemon.pid}/task/*/status")

    def finish(self):
        """Leaves the guest as it booted. No test may upset the kernel or a panel."""
        for daemon in self.daemons:
            daemon.stop()
        log = self.check("""
            for device in /sys/bus/platform/drivers/epdfb/epdfb.*; do
                [ ! -e "$device" ] || echo "${device##*/}" >/sys/bus/platform/drivers/epdfb/unbind
            done
            for try in $(seq 100); do
                [ -d /sys/module/epdfb ] && ! rmmod epdfb || break
                sleep 0.1
            done
            [ ! -d /sys/module/epdfb ]
            rm -rf /var/lib/epd /etc/epd/displays/*
            dmesg --read-clear --level emerg,alert,crit,err,warn""")
        harmless = [*SLOW_HOST, *self.expected]
        lines = log.splitlines()
        for status in (panel.status() for panel in self.panels):
            lines += status["violations"] + status["warnings"]
        upsets = [line for line in lines if not any(part in line for part in harmless)]
        assert not upsets, "\n".join(upsets[:60])
