# SPDX-License-Identifier: MIT
"""inky: the package and its modules."""
from __future__ import annotations

import importlib
from types import ModuleType

from .table import DRIVERS, THREE_CONSTANTS

_MODULES = [*DRIVERS, "phat", "what", "mock", "eeprom", "auto"]
_EXPORTS = {"Inky_Impressions_7": "inky_ac073tc1a", "InkyE673": "inky_e673",
            "InkyEL133UF1": "inky_el133uf1", "InkyWHAT_SSD1683": "inky_ssd1683",
            "Inky7Colour": "inky_uc8159"}


def has(name: str) -> bool:
    return name == "inky" or name.removeprefix("inky.") in _MODULES


def _members_of(name: str) -> dict[str, object]:
    # Not before, since a mere look for the package should not need NumPy.
    from . import boards, eeprom
    from .driver import palettes_of
    if name in DRIVERS:
        return {**DRIVERS[name].inks.module_constants, **palettes_of(DRIVERS[name]),
                "Inky": boards.CLASSES[name]}
    if name == "eeprom":
        return {key: getattr(eeprom, key) for key in eeprom.__all__}
    if name == "mock":
        return dict(boards.MOCKS)
    names = {"phat": "InkyPHAT InkyPHAT_SSD1608", "what": "InkyWHAT",
             "auto": "auto DISPLAY_TYPES DISPLAY_COLORS"}[name]
    return {key: getattr(boards, key) for key in names.split()}


def fill(module: ModuleType, name: str) -> None:
    if name != "inky":
        vars(module).update(_members_of(name.removeprefix("inky.")))
        return
    parts = {part: importlib.import_module("inky." + part) for part in _MODULES}
    vars(module).update(
        THREE_CONSTANTS, **{key: parts[part].Inky for key, part in _EXPORTS.items()},
        **_members_of("phat"), **_members_of("what"), InkyMockPHAT=parts["mock"].InkyMockPHAT,
        InkyMockWHAT=parts["mock"].InkyMockWHAT, __version__="2.4.0",
        # The function hides the module of its name, as it does in the vendor's package.
        auto=parts["auto"].auto)
