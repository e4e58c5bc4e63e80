# SPDX-License-Identifier: MIT
"""waveshare_epd: its package, epdconfig, and a module for each section of modules.ini."""
from __future__ import annotations

import difflib
import importlib
import logging
import os
import sys
from collections.abc import Iterator
from types import ModuleType

from . import epdconfig, table


class _Listing:
    """What pkgutil finds in the package's path, which holds no file."""

    def find_spec(self, name: str, target: object = None) -> None:
        return None

    def iter_modules(self, prefix: str = "") -> Iterator[tuple[str, bool]]:
        return ((prefix + name, False) for name in [*table.names(), "epdconfig"])


_PATH = os.path.join(os.path.dirname(os.path.abspath(__file__)), "waveshare_epd")


def _list_path(path: str) -> _Listing:
    if path != _PATH:
        raise ImportError
    return _Listing()


sys.path_hooks.insert(0, _list_path)  # type: ignore[arg-type]


def fill(module: ModuleType, name: str) -> None:
    if name == "waveshare_epd":
        module.__path__ = [_PATH]
        return
    if name == "epdconfig":
        vars(module).update({key: getattr(epdconfig, key) for key in epdconfig.__all__})
        return
    if name not in table.names():
        near = difflib.get_close_matches(name, table.names(), 3, 0)
        raise ImportError(f"epd has no stand-in for {name}; the nearest are {', '.join(near)}. "
                          "`epdctl panels` finds a panel by its label", name=module.__name__)
    from .driver import class_for
    row = table.row(name)
    package = module.__name__.rpartition(".")[0]
    vars(module).update(
        row.numbers("constants"), EPD_WIDTH=row.size[0], EPD_HEIGHT=row.size[1],
        EPD=class_for(row, module.__name__), logger=logging.getLogger(module.__name__),
        epdconfig=importlib.import_module(f"{package}.epdconfig".lstrip(".")))
