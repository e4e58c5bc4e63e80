# SPDX-License-Identifier: MIT
"""The panel that a vendor's driver stands for, in its native orientation."""
from __future__ import annotations

import glob
import os
import threading
from collections.abc import Sequence
from typing import Any

from PIL import Image

from .. import ArgumentError, Error, Screen, open

# Programs make several drivers for one panel, and drop them at will.
_open: list[Screen] = []
_lock = threading.RLock()
_RUNNING = "/sys/class/epd/*"


def _open_running(panels: Sequence[str]) -> Screen:
    for panel in panels:
        try:
            return open(display=panel, rotation=0)
        except Error:
            continue
    return open(rotation=0)


def _open_configured(panels: Sequence[str], board: str) -> Screen:
    named = any(os.environ.get("EPD_" + name) for name in ("PANEL", "DISPLAY"))
    emulated = bool(os.environ.get("EPD_EMULATE"))
    if not named and not emulated and glob.glob(_RUNNING):
        return _open_running(panels)
    # An Inky names itself, if its EEPROM can be read.
    asks_board = board == "inky" and not emulated and not named
    panel = None if named or not panels else panels[0]
    failure = None
    for choice in [None, panel] if asks_board and panel else [panel]:
        try:
            return _open_on_board(choice, board)
        except Error as error:
            failure = error
    raise failure or Error("there is no panel")


def _open_on_board(panel: str | None, board: str) -> Screen:
    """The vendor's board, unless the environment or the settings name one."""
    try:
        return open(panel, rotation=0)
    except Error as error:
        unnamed = panel is None and not any(
            os.environ.get("EPD_" + name) for name in ("PANEL", "DISPLAY", "EMULATE", "BOARD"))
        if not unnamed and (not isinstance(error, ArgumentError) or os.environ.get("EPD_EMULATE")):
            raise
    return open(panel, board=board, rotation=0)


def screen_for(driver: str, panels: Sequence[str], board: str) -> Screen:
    """What is configured, or else the first of `panels` on `board`. With none, any will do."""
    with _lock:
        for screen in _open:
            if screen.panel in panels or not panels:
                return screen
        # Only a daemon has a second panel to offer.
        screen = (_open[0] if _open and not glob.glob(_RUNNING)
                  else _open_configured(panels, board))
        if panels and screen.panel not in panels:
            if screen not in _open:
                screen.close()
            raise Error(f"{driver} is the driver of {' or '.join(panels)}, but the panel here is "
                        f"{screen.panel}; use that one's driver, or correct the panel's name")
        _open.append(screen)
        return screen


def sleep_all() -> None:
    with _lock:
        for screen in _open:
            screen.sleep()


def close_all() -> None:
    with _lock:
        while _open:
            _open.pop().close()


_TURNS = {90: Image.ROTATE_90, 180: Image.ROTATE_180, 270: Image.ROTATE_270}


def to_screen(screen: Screen, image: Any) -> Any:
    """Undoes a running display's rotation."""
    return image.transpose(_TURNS[screen.rotation]) if screen.rotation else image


def from_screen(screen: Screen, image: Any) -> Any:
    return image.transpose(_TURNS[360 - screen.rotation]) if screen.rotation else image


def show(screen: Screen, image: Any, mode: Any, corner: tuple[int, int] | None = None) -> None:
    """`image` is in nominal colours: all of the glass, or a part with its top left at `corner`."""
    area = None
    if corner is not None:
        (x, y), (width, height) = corner, image.size
        across, down = screen.size[::-1] if screen.rotation % 180 else screen.size
        for _ in range(screen.rotation // 90):
            x, y, width, height, across, down = y, across - x - width, height, width, down, across
        area = (x, y, width, height)
    screen.show(to_screen(screen, image), mode=mode if mode in screen.modes else "full", area=area,
                rotate=0, margin=0, fit="stretch")
