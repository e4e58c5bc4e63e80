# SPDX-License-Identifier: MIT
"""inky.phat, inky.what, inky.mock and inky.auto: the classes that stand for a board."""
from __future__ import annotations

import argparse
from typing import Any

from ... import Error
from .driver import class_for
from .eeprom import fitted_board
from .table import DRIVERS, THREE_CONSTANTS, TYPES, Size

CLASSES: dict[str, Any] = {name: class_for(name) for name in DRIVERS}
_Inky: Any = CLASSES["inky"]
_Ssd1608: Any = CLASSES["inky_ssd1608"]
DISPLAY_TYPES = list(TYPES)
DISPLAY_COLORS = ["red", "black", "yellow", "red/yellow"]


class InkyPHAT(_Inky):  # type: ignore[misc]
    WIDTH, HEIGHT = 212, 104

    def __init__(self, colour: str = "black") -> None:
        super().__init__((self.WIDTH, self.HEIGHT), colour)


class InkyPHAT_SSD1608(_Ssd1608):  # type: ignore[misc]
    WIDTH, HEIGHT = 250, 122

    def __init__(self, colour: str) -> None:
        super().__init__((self.WIDTH, self.HEIGHT), colour)


class InkyWHAT(_Inky):  # type: ignore[misc]
    WIDTH, HEIGHT = 400, 300

    def __init__(self, colour: str = "black") -> None:
        super().__init__((self.WIDTH, self.HEIGHT), colour)


class InkyMock(_Inky):  # type: ignore[misc]
    def __init__(self, colour: str, h_flip: bool = False, v_flip: bool = False,
                 resolution: Size | None = None) -> None:
        raise Error("epd has no window for inky.mock; set EPD_PANEL, and EPD_EMULATE to a folder")


class InkyMockImpression(InkyMock):
    WIDTH, HEIGHT = 600, 448

    def __init__(self, resolution: Size | None = None) -> None:
        super().__init__("multi")


MOCKS = {"InkyMock": InkyMock, "InkyMockImpression": InkyMockImpression,
         **{name: type(name, (InkyMock,), {**THREE_CONSTANTS, "WIDTH": width, "HEIGHT": height})
            for name, width, height in [("InkyMockPHAT", 212, 104), ("InkyMockWHAT", 400, 300),
                                        ("InkyMockPHATSSD1608", 250, 122)]}}


def _driver_for(name: str, resolution: Size, colour: str | None) -> Any:
    colour = colour if colour in DRIVERS[name].colours else DRIVERS[name].colours[0]
    board = {("inky", (212, 104)): InkyPHAT, ("inky", (400, 300)): InkyWHAT,
             ("inky_ssd1608", (250, 122)): InkyPHAT_SSD1608}.get((name, resolution))
    return board(colour) if board else CLASSES[name](resolution, colour)


def auto(i2c_bus: object = None, ask_user: bool = False, verbose: bool = False) -> Any:
    try:
        board = fitted_board()
    except Error as error:
        if not ask_user:
            raise RuntimeError(f"No Inky was found: {error}") from None
    else:
        if verbose:
            print("Detected", next(iter(board.variants.values())))
        return _driver_for(board.driver, board.resolution, board.colour)
    parser = argparse.ArgumentParser()
    parser.add_argument("--simulate", "-s", action="store_true")
    parser.add_argument("--type", "-t", required=True, choices=DISPLAY_TYPES)
    parser.add_argument("--colour", "-c", choices=DISPLAY_COLORS)
    arguments = parser.parse_known_args()[0]
    if arguments.simulate:
        return InkyMock(arguments.colour)
    return _driver_for(*TYPES[arguments.type], arguments.colour)
