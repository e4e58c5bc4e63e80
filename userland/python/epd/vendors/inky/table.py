# SPDX-License-Identifier: MIT
"""Pimoroni's drivers and boards, as of pimoroni/inky 2.4.0."""
from __future__ import annotations

from typing import NamedTuple

Size = tuple[int, int]

_K, _W, _R, _Y = [0, 0, 0], [255, 255, 255], [255, 0, 0], [255, 255, 0]
_G, _B, _O = [0, 255, 0], [0, 0, 255], [255, 140, 0]


class Inks(NamedTuple):
    # By the value in `buf`. "accent" is whichever of red and yellow the glass has.
    codes: list[str]
    module_constants: dict[str, int]
    class_constants: dict[str, int]
    # DESATURATED_PALETTE, which the class's constants index.
    pure: list[list[int]]
    # A picture of mode P holds codes, whatever its palette.
    takes_indexes: bool


def _numbered(names: str) -> dict[str, int]:
    return {name: code for code, name in enumerate(names.split()) if name != "-"}


THREE_CONSTANTS = {"WHITE": 0, "BLACK": 1, "RED": 2, "YELLOW": 2}
_SEVEN_CONSTANTS = _numbered("BLACK WHITE GREEN BLUE RED YELLOW ORANGE CLEAN")
_FOUR_CONSTANTS = _numbered("BLACK WHITE YELLOW RED")

THREE = Inks(["white", "black", "accent"], THREE_CONSTANTS, THREE_CONSTANTS, [], True)
_FOUR = Inks(["black", "white", "yellow", "red"], _FOUR_CONSTANTS, _FOUR_CONSTANTS,
             [_K, _W, _Y, _R], False)
_SIX = Inks(["black", "white", "yellow", "red", "white", "blue", "green", "white"],
            _numbered("BLACK WHITE YELLOW RED - BLUE GREEN"),
            _numbered("BLACK WHITE YELLOW RED BLUE GREEN"), [_K, _W, _Y, _R, _B, _G, _W], False)
_SEVEN = Inks(["black", "white", "green", "blue", "red", "yellow", "orange", "white"],
              _SEVEN_CONSTANTS, _SEVEN_CONSTANTS, [_K, _W, _G, _B, _R, _Y, _O, _W], True)

_ACEP = [[57, 48, 57], _W, [58, 91, 70], [61, 59, 94], [156, 72, 75], [208, 190, 71],
         [177, 106, 73], _W]
_ACEP_7IN3 = [_K, [217, 242, 255], [3, 124, 76], [27, 46, 198], [245, 80, 34], [255, 255, 68],
              [239, 121, 44], _W]
_SPECTRA = [_K, [161, 164, 165], [208, 190, 71], [156, 72, 75], [61, 59, 94], [58, 91, 70], _W]
_FOUR_SEEN = [[13, 13, 13], [71, 71, 71], [81, 62, 10], [42, 13, 10]]


class Kind(NamedTuple):
    inks: Inks
    # The first is the default.
    resolutions: list[Size]
    colours: list[str]
    # SATURATED_PALETTE.
    seen: list[list[int]] = []
    # What set_image does with another size: "resize", "paste" or "refuse".
    other_size: str = "refuse"
    # The class's WIDTH and HEIGHT.
    class_size: Size | None = (0, 0)
    selects: dict[str, int] = {"cs_pin": 8}


_ACCENTS = ["black", "red", "yellow"]
DRIVERS = {
    "inky": Kind(THREE, [(400, 300), (212, 104), (250, 122), (800, 480), (600, 448)], _ACCENTS,
                 other_size="resize", class_size=None),
    "inky_ssd1608": Kind(THREE, [(250, 122)], _ACCENTS, other_size="resize", class_size=None),
    "inky_ssd1683": Kind(THREE, [(400, 300)], _ACCENTS, other_size="paste", class_size=(400, 300)),
    "inky_uc8159": Kind(_SEVEN, [(600, 448), (640, 400)], ["multi"], _ACEP, class_size=(600, 448)),
    "inky_ac073tc1a": Kind(_SEVEN, [(800, 480)], ["multi"], _ACEP_7IN3, class_size=(800, 480)),
    "inky_e673": Kind(_SIX, [(800, 480)], ["multi"], _SPECTRA),
    "inky_e640": Kind(_SIX, [(600, 400)], ["multi"], _SPECTRA),
    "inky_el133uf1": Kind(_SIX, [(1600, 1200)], ["multi"], _SPECTRA,
                          selects={"cs_pin_0": 26, "cs_pin_1": 16}),
    "inky_jd79661": Kind(_FOUR, [(250, 122)], ["red/yellow"], _FOUR_SEEN),
    "inky_jd79668": Kind(_FOUR, [(400, 300)], ["red/yellow"], _FOUR_SEEN),
}


class Board(NamedTuple):
    panel: str
    driver: str
    resolution: Size
    colour: str
    # The EEPROM's numbers for it, with the vendor's names.
    variants: dict[int, str]


_PHAT, _WIDE_PHAT, _WHAT = (212, 104), (250, 122), (400, 300)
BOARDS = [
    Board("inky-phat-black", "inky", _PHAT, "black", {4: "Black pHAT"}),
    # It has no EEPROM, so the other's number stands in.
    Board("inky-phat-red", "inky", _PHAT, "red", {1: "Red pHAT (High-Temp)"}),
    Board("inky-phat-red-ht", "inky", _PHAT, "red", {1: "Red pHAT (High-Temp)"}),
    Board("inky-phat-yellow", "inky", _PHAT, "yellow", {5: "Yellow pHAT"}),
    Board("inky-what-black", "inky", _WHAT, "black", {3: "Black wHAT"}),
    Board("inky-what-red", "inky", _WHAT, "red", {8: "Red wHAT", 7: "Red wHAT (High-Temp)"}),
    Board("inky-what-red-ht", "inky", _WHAT, "red", {6: "Red wHAT"}),
    Board("inky-what-yellow", "inky", _WHAT, "yellow", {2: "Yellow wHAT"}),
    *(Board(f"inky-phat-ssd1608-{colour}", "inky_ssd1608", _WIDE_PHAT, colour,
            {10 + index: f"{colour.title()} pHAT (SSD1608)"})
      for index, colour in enumerate(_ACCENTS)),
    *(Board(f"inky-what-ssd1683-{colour}", "inky_ssd1683", _WHAT, colour,
            {17 + index: f"{colour.title()} wHAT (SSD1683)"})
      for index, colour in enumerate(_ACCENTS)),
    Board("inky-impression-5in7", "inky_uc8159", (600, 448), "multi", {14: "7-Colour (UC8159)"}),
    Board("inky-impression-4in", "inky_uc8159", (640, 400), "multi",
          dict.fromkeys((15, 16), "7-Colour 640x400 (UC8159)")),
    Board("inky-impression-7in3", "inky_ac073tc1a", (800, 480), "multi",
          {20: "7-Colour 800x480 (AC073TC1A)"}),
    Board("inky-impression-7in3-spectra6", "inky_e673", (800, 480), "multi",
          {22: "Spectra 6 7.3 800 x 480 (E673)", 26: "Spectra 6 7.3 800 x 480 (E673) AC"}),
    Board("inky-impression-4in-spectra6", "inky_e640", (600, 400), "multi",
          {25: "Spectra 6 4.0 600 x 400 (E640)"}),
    Board("inky-impression-13in3-spectra6", "inky_el133uf1", (1600, 1200), "multi",
          {21: "Spectra 6 13.3 1600 x 1200 (EL133UF1)",
           27: "Spectra 6 13.3 1600 x 1200 (EL133UF1) AC"}),
    Board("inky-phat-jd79661", "inky_jd79661", _WIDE_PHAT, "red/yellow",
          {23: "Red/Yellow pHAT (JD79661)"}),
    Board("inky-what-jd79668", "inky_jd79668", _WHAT, "red/yellow",
          {24: "Red/Yellow wHAT (JD79668)"}),
]

# The words of auto()'s --type, with the driver and the resolution.
TYPES = {"what": ("inky", _WHAT), "phat": ("inky", _PHAT),
         "phatssd1608": ("inky_ssd1608", _WIDE_PHAT), "impressions": ("inky_uc8159", (600, 448)),
         "7colour": ("inky_uc8159", (600, 448)), "whatssd1683": ("inky_ssd1683", _WHAT),
         "impressions73": ("inky_ac073tc1a", (800, 480)),
         "spectra13": ("inky_el133uf1", (1600, 1200)), "spectra73": ("inky_e673", (800, 480)),
         "spectra40": ("inky_e640", (600, 400)), "phatjd79661": ("inky_jd79661", _WIDE_PHAT),
         "whatjd79668": ("inky_jd79668", _WHAT)}
