# SPDX-License-Identifier: MIT
"""inky.eeprom, answered from the panel that is configured."""
from __future__ import annotations

import datetime
import struct

from ... import Error
from .. import glass
from .table import BOARDS, Board

__all__ = ["DISPLAY_VARIANT", "EPDType", "read_eeprom", "valid_colors"]

valid_colors = [None, "black", "red", "yellow", None, "7colour", "spectra6", "red/yellow"]
_NAMES = {number: name for board in BOARDS for number, name in board.variants.items()}
DISPLAY_VARIANT = [_NAMES.get(number) for number in range(max(_NAMES) + 1)]
_RECORD = struct.Struct("<HHBBB22p")


class EPDType:
    valid_colors = valid_colors

    def __init__(self, width: int, height: int, color: int | str, pcb_variant: int,
                 display_variant: int, write_time: str | bytes | None = None) -> None:
        self.width, self.height = width, height
        self.color = valid_colors.index(color) if isinstance(color, str) else color
        self.pcb_variant, self.display_variant = pcb_variant, display_variant
        self.eeprom_write_time = write_time

    def __repr__(self) -> str:
        return (f"Display: {self.width}x{self.height}\nColor: {self.get_color()}\n"
                f"Display Variant: {self.get_variant()}")

    @classmethod
    def from_bytes(cls, data: bytes | list[int]) -> EPDType:
        return cls(*_RECORD.unpack(bytes(data)))

    def update_eeprom_write_time(self) -> None:
        self.eeprom_write_time = str(datetime.datetime.now())

    def encode(self) -> bytes:
        time = self.eeprom_write_time or b""
        return _RECORD.pack(self.width, self.height, self.color, self.pcb_variant,
                            self.display_variant, time.encode() if isinstance(time, str) else time)

    def to_list(self) -> list[int]:
        return list(self.encode())

    def set_color(self, color: str) -> None:
        self.color = valid_colors.index(color)

    def get_color(self) -> str | None:
        return valid_colors[self.color] if self.color < len(valid_colors) else None

    def get_variant(self) -> str | None:
        return _NAMES.get(self.display_variant)


def fitted_board() -> Board:
    """Fails with the cause, if there is none or it is no Inky."""
    panel = glass.screen_for("inky", [], "inky").panel
    for board in BOARDS:
        if board.panel == panel:
            return board
    raise Error(f"the panel here is {panel}, which is no Inky")


def read_eeprom(i2c_bus: object = None) -> EPDType | None:
    try:
        board = fitted_board()
    except Error:
        return None
    many = "spectra6" if "spectra6" in board.panel else "7colour"
    # The circuit board's revision is not known, so it is given as 0.0.
    return EPDType(*board.resolution, many if board.colour == "multi" else board.colour, 0,
                   next(iter(board.variants)))
