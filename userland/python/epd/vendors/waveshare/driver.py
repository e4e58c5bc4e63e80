# SPDX-License-Identifier: MIT
"""A module's class EPD, made from its row of the table."""
from __future__ import annotations

import weakref
from collections.abc import Callable
from typing import Any

from PIL import Image, ImageChops

from ... import Screen
from .. import glass
from ..signature import method
from .buffers import Format
from .epdconfig import ignore_raw
from .patterns import PATTERNS
from .table import Method, Row


class Driver:
    """What stands behind one EPD. Each public method is a role that the table can name."""

    def __init__(self, row: Row, constants: dict[str, Any]) -> None:
        self._row, self._constants = row, constants
        self._habits = row.words("habits")
        size = (row.size[0] * (2 if "half_width" in self._habits else 1), row.size[1])
        self._plain = Format(row.pairs("getbuffer"), size)
        self._gray = Format(row.pairs("getbuffer_4Gray"), size)
        self._has_two_planes = any(len(shows.parameters) == 2 for role in ("full", "as_init")
                                   for shows in row.methods("show_" + role))
        self._mode = "full"
        self._loaded = None

    def _screen(self) -> Screen:
        return glass.screen_for(self._row.name, self._row.words("panels"),
                                *self._row.words("board"))

    def _init(self, mode: str) -> None:
        self._screen()
        self._mode = mode

    def _show(self, image: Any, mode: str) -> None:
        if "bottom_up" in self._habits:
            image = image.transpose(Image.FLIP_TOP_BOTTOM)
        if "upside_down" in self._habits:
            image = image.transpose(Image.ROTATE_180)
        glass.show(self._screen(), image, mode)

    def _show_planes(self, mode: str, black: Any, colour: Any = None) -> None:
        if black is None and colour is None:
            return
        image = self._plain.unpack([] if black is None else black)
        if colour is not None:
            mask = ImageChops.invert(self._plain.unpack(colour))
            if mask.getbbox():
                image = image.convert("RGB")
                image.paste(self._screen().inks[-1].nominal, mask=mask)
        self._show(image, mode)

    def _fill(self, mode: str, byte: int, colour_too: bool = False) -> None:
        """A set bit is white here, even in the modules whose buffers have it black."""
        byte &= 0xFF
        plane = bytes([byte if self._plain.white_byte else byte ^ 0xFF]) * self._plain.length
        self._show_planes(mode, plane, plane if colour_too and self._has_two_planes else None)

    def idle(self, *_: object) -> None:
        """Resets, waits, waveforms and the like, which are epd's business."""

    def raw(self, *_: object) -> None:
        ignore_raw(depth=5)

    def init_full(self, *_: object) -> None:
        self._init("full")

    def init_fast(self, *_: object) -> None:
        self._init("fast")

    def init_partial(self, *_: object) -> None:
        self._init("partial")

    def init_gray(self, *_: object) -> None:
        self._init("gray")

    def init_by_argument(self, argument: object, *_: object) -> None:
        modes = self._row.pairs("modes")
        values = {"false": False, "true": True, "0": 0, "1": 1, **self._constants}
        wanted = bool(argument) if "true" in modes else argument
        self._init(next((mode for key, mode in modes.items() if values.get(key, key) == wanted),
                        modes.get("other", "full")))

    def sleep(self) -> None:
        self._screen().sleep()

    def buffer(self, image: Any) -> object:
        return self._plain.pack(image)

    def buffer_gray(self, image: Any) -> object:
        return self._gray.pack(image)

    def buffer_window(self, image: Any, width: int, height: int) -> object:
        return self._plain.resized((width, height), codes="1,0").pack(image)

    def show_full(self, *planes: Any) -> None:
        self._show_planes("full", *planes)

    def show_pictures(self, *images: Any) -> None:
        self._show_planes("full", *map(self._plain.pack, images))

    def show_fast(self, *planes: Any) -> None:
        self._show_planes("fast", *planes)

    def show_as_init(self, *planes: Any) -> None:
        self._show_planes(self._mode, *planes)

    def show_base(self, buffer: Any) -> None:
        self._show_planes("fast" if self._mode == "fast" else "full", buffer)

    def show_partial(self, *buffers: Any) -> None:
        """One module takes the old frame first, which epd knows better."""
        self._show_planes("partial", buffers[-1])

    def show_gray(self, buffer: Any) -> None:
        if buffer is not None:
            self._show(self._gray.unpack(buffer), "gray")

    def show_window(self, *arguments: Any) -> None:
        rounds_up = "window_rounds_up" in self._habits
        buffer, *ends = arguments[-1:] + arguments[:-1] if rounds_up else arguments
        left, top, right, bottom = map(int, ends)
        # That module is called with pixels too, which the length of the buffer tells.
        if "window_in_bytes" in self._habits and len(buffer) == (right - left) * (bottom - top):
            left, right = 8 * left, 8 * right
        left, right = (left + 7 * rounds_up) // 8 * 8, (right + 7) // 8 * 8
        width, height = self._plain.size
        box = (max(left, 0), max(top, 0), min(right, width), min(bottom, height))
        if box[0] >= box[2] or box[1] >= box[3]:
            return
        if "window_rows" in self._habits:
            codes = {"codes": "0,1"} if "window_negative" in self._habits else {}
            rows = self._plain.resized((right - left, bottom - top), **codes).unpack(buffer)
            part = rows.crop((box[0] - left, box[1] - top, box[2] - left, box[3] - top))
        else:
            part = self._plain.unpack(buffer).crop(box)
        glass.show(self._screen(), part, "partial", box[:2])

    def clear(self, colour: int | None, *_: object) -> None:
        if colour is None or "clear_ignores_colour" in self._habits:
            self._show_planes("full", [])
        elif "clear_inverts_colour" in self._habits:
            self._fill("full", ~colour, colour_too=True)
        else:
            self._fill("full", colour)

    def clear_fast(self) -> None:
        self._show_planes("fast", [])

    def clear_black(self) -> None:
        self._fill("full", 0)

    def fill(self, colour: int) -> None:
        self._fill("full", colour, colour_too=True)

    # epd3in52 takes a frame, a waveform and the refresh in three calls.

    def load(self, buffer: Any) -> None:
        self._loaded = self._loaded if buffer is None else self._plain.unpack(buffer)

    def pattern(self, number: int) -> None:
        width, height = self._row.size[0] // 8, self._row.size[1]
        for name, value in self._row.numbers("attributes").items():
            if value == number and name in PATTERNS:
                self.load([PATTERNS[name](x, y, width, height)
                           for y in range(height) for x in range(width)])

    def choose_full(self) -> None:
        self._mode = "full"

    def choose_partial(self) -> None:
        self._mode = "partial"

    def show_loaded(self) -> None:
        if self._loaded is not None:
            self._show(self._loaded, self._mode)


def _method_for(role: str, wanted: Method, driver_of: Callable[[object], Driver]) -> object:
    def action(instance: object, *arguments: object) -> object:
        result = getattr(driver_of(instance), role)(*arguments)
        return wanted.result if result is None else result

    # omni-epd gives every Clear a colour, and Bjorn gives a table to an init that takes none.
    lenient = not wanted.parameters and (role == "clear" or role == "init_full")
    return method(wanted.name, wanted.parameters, action,
                  {"color" if role == "clear" else "update": None} if lenient else {})


def class_for(row: Row, module: str) -> type:
    # No two tables are equal, since init tells them apart that way.
    constants: dict[str, Any] = {name: [index] * length for index, (name, length)
                                 in enumerate(row.numbers("tables").items())}
    constants.update(row.numbers("class_constants"))
    # Kept outside the instance, whose attributes applications list.
    drivers: weakref.WeakKeyDictionary[object, Driver] = weakref.WeakKeyDictionary()

    def driver_of(instance: object) -> Driver:
        if instance not in drivers:
            drivers[instance] = Driver(row, constants)
        return drivers[instance]

    def construct(self: object) -> None:
        vars(self).update(row.numbers("attributes"), width=row.size[0], height=row.size[1])

    methods = {wanted.name: _method_for(role, wanted, driver_of)
               for role in vars(Driver) if not role.startswith("_") for wanted in row.methods(role)}
    return type("EPD", (), {**constants, **methods, "__init__": construct, "__module__": module})
