# SPDX-License-Identifier: MIT
"""Paths and helpers for the tests of overlays, installation and boot."""
import json
import os
import subprocess
import time
from pathlib import Path

from PIL import Image, ImageChops

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("EPD_BUILD", SOURCE / "build"))
OVERLAYS = BUILD / "dts-overlays"
PHOTO = "/usr/lib/python3/dist-packages/skimage/data/rocket.jpg"
OUTSIDE = SOURCE / "tests" / "boot" / "outside"


def run(*command, status=0, **options):
    """Runs a command and checks its exit status."""
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == status, result.stdout[-4000:] + result.stderr[-4000:]
    return result


def top_half_black(size=(128, 296)):
    """What outside/half.cpp draws."""
    picture = Image.new("RGB", size, "white")
    picture.paste("black", (0, 0, size[0], size[1] // 2))
    return picture


def assert_shows(folder, picture):
    """The emulated panel in `folder` has `picture` on its glass, and came to no harm."""
    assert_unharmed_with(picture, folder / "glass.png",
                         json.loads((folder / "report.json").read_text()))


def assert_unharmed_with(picture, glass_file, report):
    glass = Image.open(glass_file).convert("RGB")
    assert glass.size == picture.size
    assert ImageChops.difference(glass, picture).getbbox() is None
    assert report["violations"] + report["warnings"] == [], report


def await_picture(panel, picture, seconds=120):
    """Waits until a guest's panel has ended the refresh that shows `picture`."""
    def shown():
        glass = Image.open(panel.glass()).convert("RGB")
        return glass.tobytes() == picture.tobytes() and not panel.status()["working"]

    deadline = time.monotonic() + seconds
    while not shown() and time.monotonic() < deadline:
        time.sleep(0.2)
    # The daemon may still be sending, and save() would cut a command off from its data.
    assert_unharmed_with(picture, panel.glass(), panel.status())


def as_user(*groups):
    """Put before a command in a guest, runs it as an ordinary user in just these groups."""
    membership = f"--groups={','.join(groups)}" if groups else "--clear-groups"
    return f"setpriv --reuid=4242 --regid=4242 {membership}"


def lopsided(size):
    """A black and white picture that no turn or flip leaves the same."""
    picture = Image.new("RGB", size, "white")
    picture.paste("black", (0, 0, size[0] // 2, size[1] // 3))
    picture.paste("black", (size[0] - 3, size[1] - 9, size[0] - 1, size[1] - 2))
    return picture


def in_debian(suite, copy, script, *options, **checks):
    """Runs a script as root in a Debian system of its own; see tools/in-debian."""
    return run(SOURCE / "tools/in-debian", "--copy", copy, *options, suite, "sh", "-ec", script,
               **checks)
