# SPDX-License-Identifier: MIT
"""Fixtures for the command-line tests. They run the built programs and read what those leave."""
import json
import os
import subprocess
from pathlib import Path

import pytest
from PIL import Image

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("EPD_BUILD", SOURCE / "build"))
EPDCTL = BUILD / "bin" / "epdctl"
SHARED = SOURCE.parent / "shared"
PHOTOS = Path("/usr/lib/python3/dist-packages/skimage/data")


def run_epdctl(*arguments, status=0, **options):
    """Runs epdctl and checks its exit status. A failure must be one line on standard error."""
    result = subprocess.run([EPDCTL, *map(str, arguments)], capture_output=True, text=True,
                            errors="replace", timeout=120, **options)
    assert result.returncode == status, result.stderr
    if status != 0:
        errors = [line for line in result.stderr.splitlines() if "warning: " not in line]
        assert len(errors) == 1, result.stderr
    return result


class Emulated:
    """One emulated panel. Calling it runs a subcommand on that panel."""

    def __init__(self, panel, folder):
        self.panel = panel
        self.folder = folder

    def __call__(self, *arguments, **options):
        if str(self.panel).startswith("it8951") and arguments[0] != "replay":
            arguments += ("--vcom", "-1.50")
        return run_epdctl(*arguments, "--panel", self.panel, "--emulate", self.folder, **options)

    @property
    def glass(self):
        return Image.open(self.folder / "glass.png").convert("RGB")

    @property
    def report(self):
        return json.loads((self.folder / "report.json").read_text())

    @property
    def status(self):
        return json.loads(self("status", "--json").stdout)

    @property
    def commands(self):
        """The last command's traffic as (command, data) pairs."""
        commands = []
        for word, *values in map(str.split, filter(None, self.trace.splitlines())):
            if word == "cmd":
                commands.append((int(values[0], 16), bytearray()))
            elif word == "data":
                commands[-1][1].extend(int(value, 16) for value in values)
        return commands

    @property
    def trace(self):
        return (self.folder / "wire.trace").read_text()


def pytest_generate_tests(metafunc):
    """A test with an argument `each_panel` gets entries of `epdctl panels --json`: one for each
    controller, or with $EPD_SOAK set, all."""
    if "each_panel" in metafunc.fixturenames:
        listing = run_epdctl("panels", "--json", env={"EPD_CONFIG_DIR": "/nonexistent"})
        panels = json.loads(listing.stdout)
        if not os.environ.get("EPD_SOAK"):
            panels.sort(key=lambda one: (len(one["modes"]), len(one["inks"]), -one["width"]))
            panels = list({len(panel["inks"]) == 4 or panel["controller"]: panel
                           for panel in panels}.values())
        metafunc.parametrize("each_panel", panels, ids=[panel["id"] for panel in panels])


@pytest.fixture(autouse=True)
def config(tmp_path, monkeypatch):
    """An empty folder in place of /etc/epd. Saved state goes beside it."""
    folder = tmp_path / "etc"
    folder.mkdir()
    for name in ("EPD_PANEL", "EPD_BOARD", "EPD_EMULATE", "EPD_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("EPD_CONFIG_DIR", str(folder))
    monkeypatch.setenv("EPD_STATE_DIR", str(tmp_path / "state"))
    return folder


@pytest.fixture
def epdctl():
    return run_epdctl


@pytest.fixture
def emulated(tmp_path):
    """emulated(ID) is a new emulated panel."""
    return lambda panel, name="panel": Emulated(panel, tmp_path / name)


@pytest.fixture
def photos():
    """The folder of scikit-image's sample photos."""
    return PHOTOS


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("the reference material in ../shared is missing")
    return SHARED
