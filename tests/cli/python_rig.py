# SPDX-License-Identifier: MIT
"""The Python package, in this process and in others."""
import importlib
import json
import os
import random
import subprocess
import sys

import pytest
from PIL import Image

from conftest import BUILD, SHARED, Emulated

PACKAGE = BUILD / "python"
NOMINAL = {"black": (0, 0, 0), "white": (255, 255, 255), "red": (255, 0, 0),
           "yellow": (255, 255, 0), "green": (0, 255, 0), "blue": (0, 0, 255),
           "orange": (255, 128, 0)}
sys.path.insert(0, str(PACKAGE))


def interface(name):
    """A table of the reference material, or None without it."""
    file = SHARED / "python" / f"{name}-interface.json"
    return json.loads(file.read_text()) if file.exists() else None


def noise(size, seed, colours=((0, 0, 0), (255, 255, 255))):
    image = Image.frombytes("P", size, random.Random(seed).randbytes(size[0] * size[1]))
    image.putpalette([value for index in range(256) for value in colours[index % len(colours)]])
    return image.convert("RGB")


def python(*arguments, status=0, program=sys.executable, **options):
    """Runs Python with the package in its path."""
    environment = {**os.environ, "PYTHONPATH": str(PACKAGE), **options.pop("env", {})}
    result = subprocess.run([program, *map(str, arguments)], capture_output=True, text=True,
                            env=environment, timeout=120, **options)
    assert result.returncode == status, result.stderr
    return result


class Vendors(Emulated):
    """The stand-ins, on an emulated panel that the first driver chooses."""

    def __init__(self, folder):
        super().__init__(None, folder)
        self.load = importlib.import_module

    @property
    def screen(self):
        return sys.modules["_epd.vendors.glass"]._open[0]

    def kinds(self):
        return self.screen.status()["refreshes"]

    def kind_of(self, action):
        """The mode of the one refresh that `action` makes, or None."""
        before = self.kinds()
        action()
        kinds = [kind for kind, count in self.kinds().items() for _ in range(count - before[kind])]
        assert len(kinds) <= 1
        return kinds[0] if kinds else None


@pytest.fixture
def vendors(tmp_path, monkeypatch):
    monkeypatch.setenv("EPD_EMULATE", str(tmp_path / "panel"))
    monkeypatch.setattr(sys, "meta_path", list(sys.meta_path))
    importlib.import_module("epd.vendors.hook").install()
    yield Vendors(tmp_path / "panel")
    if "_epd.vendors.glass" in sys.modules:
        sys.modules["_epd.vendors.glass"].close_all()
