# SPDX-License-Identifier: MIT
"""The classes Inky, made from the table."""
from __future__ import annotations

from typing import Any

import numpy
from PIL import Image

from ... import Error, Screen
from .. import glass
from ..signature import REQUIRED, method
from .eeprom import read_eeprom
from .table import BOARDS, DRIVERS, THREE, Kind, Size


def _palette_image(colours: list[Any]) -> Any:
    image = Image.new("P", (1, 1))
    # Padded with the first, since black there could take its place.
    padded = colours + colours[:1] * (256 - len(colours))
    image.putpalette([value for colour in padded for value in colour])
    return image


class Driver:
    """Its members have underscores, as programs list the others."""

    _name: str
    _kind: Kind

    def _construct(self, resolution: Size | None, colour: str, **wiring: Any) -> None:
        kind = self._kind
        self.eeprom = read_eeprom()
        if resolution is None:
            told = self.eeprom and (self.eeprom.width, self.eeprom.height)
            resolution = told if told and told in kind.resolutions else kind.resolutions[0]
        if tuple(resolution) not in kind.resolutions:
            raise ValueError(f"Resolution {resolution[0]}x{resolution[1]} not supported!")
        if colour not in kind.colours:
            raise ValueError(f"Colour {colour} is not supported!")
        self.resolution = tuple(resolution)
        self.width, self.height = self.WIDTH, self.HEIGHT = resolution
        self.colour = self.lut = colour
        self.h_flip, self.v_flip = wiring["h_flip"], wiring["v_flip"]
        self.buf = numpy.zeros((self.height, self.width), numpy.uint8)
        self.border_colour = kind.inks.module_constants["WHITE"]
        turned = self.resolution in ((212, 104), (250, 122)) and kind.inks is THREE
        self.cols, self.rows = resolution[::-1] if turned else resolution
        vars(self).update({name: pin for name, pin in wiring.items() if "pin" in name},
                          rotation=-90 if turned else 0, cs_channel=0, offset_x=0, offset_y=0,
                          resolution_setting=0, overscan=numpy.zeros((6, self.cols), numpy.uint8))

    def _screen(self) -> Screen:
        boards = [board for board in BOARDS
                  if (board.driver, board.resolution) == (self._name, self.resolution)]
        if not boards:
            raise Error(f"Pimoroni has no {self.width}x{self.height} board for inky.{self._name}")
        boards.sort(key=lambda board: board.colour != self.colour)
        return glass.screen_for("inky." + self._name, [board.panel for board in boards], "inky")

    def _colours(self, screen: Screen) -> list[tuple[int, ...]]:
        """The nominal one for each code."""
        inks = {ink.name: ink.nominal for ink in screen.inks}
        inks["accent"] = inks.get("red") or inks.get("yellow") or inks["black"]
        return [inks[name] for name in self._kind.inks.codes]

    def _is_sideways(self, screen: Screen) -> bool:
        """Such glass gets the picture turned clockwise."""
        return (screen.size[::-1] if screen.rotation % 180 else screen.size) != self.resolution

    def _fit(self, image: Any) -> Any:
        if image.size == self.resolution:
            return image
        if self._kind.other_size == "resize":
            return image.resize(self.resolution)
        if self._kind.other_size == "refuse":
            raise ValueError(f"Image must be ({self.width}x{self.height}) pixels!")
        page = Image.new(*(("P", self.resolution, 0) if image.mode == "P"
                           else ("RGB", self.resolution, "white")))
        page.paste(image, (0, 0))
        return page

    def _dithered(self, image: Any, saturation: float) -> Any:
        screen = self._screen()
        pure = [tuple(colour) for colour in self._kind.inks.pure]
        known = {*self._colours(screen), *pure}
        found = image.getcolors(len(known))
        if found and {colour for _, colour in found} <= known:
            return image
        sideways = self._is_sideways(screen)
        native = image.transpose(Image.ROTATE_270) if sideways else image
        # The vendor's 0.5 is our 1, and more is more vivid in both.
        factor = 0 if self.colour == "black" else min(max(0.5 + saturation, 0), 4)
        native = glass.from_screen(screen, screen.convert(
            glass.to_screen(screen, native), mode="full", saturation=factor, rotate=0, margin=0))
        return native.transpose(Image.ROTATE_90) if sideways else native

    def _set_image(self, image: Any, saturation: float) -> None:
        inks = self._kind.inks
        image = self._fit(image)
        if image.mode != "P" or not inks.takes_indexes:
            if image.mode == "P" and not (image.palette and image.palette.palette):
                image = image.copy()
                image.putpalette([value for colour in inks.pure for value in colour])
            image = self._dithered(image.convert("RGB"), saturation).quantize(
                palette=_palette_image(self._colours(self._screen())), dither=Image.NONE)
        self.buf = numpy.array(image, numpy.uint8)

    def _blend(self, saturation: float, dtype: str) -> list[int]:
        count = len(self._kind.inks.class_constants) - ("CLEAN" in self._kind.inks.class_constants)
        colours = [[int(seen * saturation + pure * (1.0 - saturation)) for seen, pure in zip(*both)]
                   for both in zip(self._kind.seen[:count], self._kind.inks.pure)]
        colours += [[255, 255, 255]] * (count == 7)
        if dtype == "uint24":
            return [r << 16 | g << 8 | b for r, g, b in colours]
        return [value for colour in colours for value in colour]

    def setup(self) -> None:
        self._screen()

    def set_pixel(self, x: int, y: int, v: int) -> None:
        if len(self._kind.inks.codes) == 8:
            self.buf[y][x] = v & 7
        elif v in range(len(self._kind.inks.codes)):
            self.buf[y][x] = v

    def set_border(self, colour: int) -> None:
        if colour in self._kind.inks.module_constants.values():
            self.border_colour = colour

    def show(self, busy_wait: bool = True) -> None:
        screen = self._screen()
        codes = numpy.asarray(self.buf, numpy.uint8)
        # The vendor has the two flips crossed.
        codes = codes[::-1 if self.h_flip else 1, ::-1 if self.v_flip else 1]
        colours = numpy.full((256, 3), 255, numpy.uint8)
        colours[:len(self._kind.inks.codes)] = self._colours(screen)
        image = Image.fromarray(colours[codes])
        if self._is_sideways(screen):
            image = image.transpose(Image.ROTATE_270)
        glass.show(screen, image, "full")
        screen.sleep()


def palettes_of(kind: Kind) -> dict[str, object]:
    both = {"DESATURATED_PALETTE": kind.inks.pure, "SATURATED_PALETTE": kind.seen}
    return dict(both) if kind.seen else {}


def class_for(name: str) -> type:
    kind = DRIVERS[name]
    three = kind.inks is THREE
    wiring = {**kind.selects, "dc_pin": 22, "reset_pin": 27, "busy_pin": 17, "h_flip": False,
              "v_flip": False, "spi_bus": None, "i2c_bus": None, "gpio": None}

    def construct(self: Driver, resolution: Size | None, colour: str, *rest: object) -> None:
        self._construct(resolution, colour, **dict(zip(wiring, rest)))

    # InkyPi gives a saturation to every driver.
    saturation: dict[str, object] = {"saturation": 0.5}
    hidden = three and name != "inky_ssd1683"
    shown = {} if hidden else saturation
    members = {
        **kind.inks.class_constants, **palettes_of(kind), "_name": name, "_kind": kind,
        **dict(zip(("WIDTH", "HEIGHT"), kind.class_size or ())), "__module__": "inky." + name,
        "__init__": method("__init__", {"resolution": kind.resolutions[0] if three else None,
                                        "colour": kind.colours[0], **wiring}, construct),
        "set_image": method("set_image", {"image": REQUIRED, **shown},
                            Driver._set_image, saturation if hidden else {})}
    if kind.seen:
        members["_palette_blend"] = method(
            "_palette_blend", {"saturation": REQUIRED, "dtype": "uint8"}, Driver._blend)
    return type("Inky", (Driver,), members)
