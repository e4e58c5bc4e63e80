# SPDX-License-Identifier: MIT
"""Answers the imports of the vendors' drivers, and of the copies that applications carry.

It may run at the start of every interpreter, outside its package, so it imports little.
"""
from __future__ import annotations

import importlib
import importlib.util
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

# As pwnagotchi and Inkycal call their copies.
_RENAMED = {"epd2in9V2": "epd2in9_V2", "epd_4_in_2": "epd4in2", "epd_7_in_5_v2": "epd7in5_V2",
            "epd_7_in_5_v2_colour": "epd7in5b_V2"}
_PACKAGE = "_epd"


def _stand_in(vendor: str) -> ModuleType:
    """Loads epd under a name that no application has."""
    if _PACKAGE not in sys.modules:
        start = os.path.join(os.path.dirname(os.path.dirname(__file__)), "__init__.py")
        spec = importlib.util.spec_from_file_location(_PACKAGE, start)
        assert spec is not None and spec.loader is not None
        sys.modules[_PACKAGE] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[_PACKAGE])
    return importlib.import_module(f"{_PACKAGE}.vendors.{vendor}")


def _is_driver(name: str) -> bool:
    """Such as epd2in13_V4."""
    inches, found, rest = name[3:].partition("in")
    return name.startswith("epd") and inches.isdigit() and bool(found) and rest[:1].isdigit()


class _Loader:
    def __init__(self, vendor: str, name: str) -> None:
        self._vendor, self._name = vendor, name

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        _stand_in(self._vendor).fill(module, self._name)


class _Finder:
    is_epd_hook = True

    def find_spec(self, name: str, path: Sequence[str] | None = None,
                  target: ModuleType | None = None) -> ModuleSpec | None:
        first, last = name.partition(".")[0], name.rpartition(".")[2]
        last = _RENAMED.get(last, last)
        if first == _PACKAGE:
            return None
        if first == "inky":
            vendor, last = "inky", name
            if not _stand_in(vendor).has(name):
                return None
        elif last == "epdconfig" or _is_driver(last):
            vendor = "waveshare"
        # An application's own folder of that name may hold more than drivers.
        elif last == "waveshare_epd" and (name == last or not PathFinder.find_spec(name, path)):
            vendor = "waveshare"
        else:
            return None
        spec = ModuleSpec(name, _Loader(vendor, last),  # type: ignore[arg-type]
                          origin=os.path.join(os.path.dirname(__file__), vendor, "__init__.py"),
                          is_package=last in ("waveshare_epd", "inky"))
        spec.has_location = True
        return spec


def install() -> None:
    if not any(hasattr(finder, "is_epd_hook") for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
