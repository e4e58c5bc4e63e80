# SPDX-License-Identifier: MIT
"""From keywords to libepd's options."""
from __future__ import annotations

import ctypes
import operator
import os
from collections.abc import Sequence
from typing import Literal, Optional, TypedDict, Union

from ._library import DEFAULT, ROTATE_AUTO, ArgumentError, ShowOptions, TextOptions

Path = Union[str, "os.PathLike[str]"]
Mode = Literal["auto", "full", "fast", "partial", "gray"]
# x, y, width and height.
Area = tuple[int, int, int, int]

MODES = ("auto", "full", "fast", "partial", "gray")
_CHOICES = {"mode": MODES, "dither": ("auto", "none", "stable", "diffuse", "best"),
            "intent": ("auto", "photo", "graphics"), "fit": ("contain", "cover", "stretch")}
_INKS = {"black": 0, "white": 0xFFFFFF, "red": 0xFF0000, "yellow": 0xFFFF00, "green": 0x00FF00,
         "blue": 0x0000FF, "orange": 0xFF8000, "dark_gray": 0x555555, "light_gray": 0xAAAAAA}


class Keywords(TypedDict, total=False):
    """Those of Screen.show(). All but `area` are epdctl's flags of these names."""

    mode: Mode
    area: Optional[Area]
    dither: Literal["auto", "none", "stable", "diffuse", "best"]
    intent: Literal["auto", "photo", "graphics"]
    fit: Optional[Literal["contain", "cover", "stretch"]]
    rotate: Union[int, Literal["auto"], None]
    mirror: bool
    margin: Union[int, Sequence[int], None]
    background: Union[str, tuple[int, int, int], None]
    invert: bool
    saturation: float
    contrast: float
    brightness: float
    palette: Optional[Path]
    clean: bool


def c_text(name: str, text: Path | None) -> bytes | None:
    if text is None:
        return None
    encoded = text.encode(errors="surrogateescape") if isinstance(text, str) else os.fsencode(text)
    if b"\0" in encoded:
        raise ArgumentError(f"{name} holds a null character")
    return encoded


def whole(name: str, value: object) -> int:
    """A number that ctypes would not cut short, nor libepd take for DEFAULT."""
    try:
        number = operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        number = -1
    if not 0 <= number < 1 << 31:
        raise ArgumentError(f"{name} must be a whole number from 0 up, not {value!r}")
    return number


def choice(name: str, value: object, choices: Sequence[str]) -> int:
    word = str(value).lower().replace("grey", "gray").replace("center", "centre")
    if word not in choices:
        raise ArgumentError(f"{name} cannot be {value!r}; use {', '.join(choices)}")
    return choices.index(word)


def colour(name: str, value: object) -> int:
    """0xRRGGBB, from an ink's name, #rrggbb, #rgb or (r, g, b)."""
    try:
        if isinstance(value, str):
            digits = value.lower().removeprefix("#")
            if digits in _INKS:
                return _INKS[digits]
            rgb = bytes.fromhex(digits if len(digits) != 3 else "".join(2 * d for d in digits))
        else:
            rgb = bytes(list(value))  # type: ignore[call-overload]
    except (TypeError, ValueError):
        rgb = b""
    if len(rgb) != 3:
        raise ArgumentError(f"{name} must be an ink's name, '#rrggbb' or (r, g, b), not {value!r}")
    return int.from_bytes(rgb, "big")


def area_of(value: object) -> list[int]:
    if not isinstance(value, Sequence) or len(value) != 4:
        raise ArgumentError(f"area must be (x, y, width, height), not {value!r}")
    numbers = [whole("each number of area", number) for number in value]
    if 0 in numbers[2:]:
        raise ArgumentError(f"the area {value!r} is empty")
    return numbers


def margin_of(value: object) -> list[int]:
    sides = value if isinstance(value, (tuple, list)) else [value]
    if len(sides) not in (1, 2, 4):
        raise ArgumentError(f"margin must be 1, 2 or 4 numbers, not {value!r}")
    return [whole("margin", side) for side in sides] * (4 // len(sides))


def text_options(form: str, font: Path | None, size: int | None, align: str, valign: str,
                 ink: object) -> TextOptions:
    return TextOptions(ctypes.sizeof(TextOptions), c_text("font", font),
                       0 if size is None else whole("size", size),
                       choice("form", form, ("words", "bar", "qr")),
                       choice("align", align, ("centre", "left", "right")),
                       choice("valign", valign, ("middle", "top", "bottom")),
                       DEFAULT if ink is None else colour("ink", ink))


def show_options(keywords: Keywords) -> ShowOptions:
    options = ShowOptions(size=ctypes.sizeof(ShowOptions), fit=DEFAULT, rotate=DEFAULT,
                          saturation=1, contrast=1, brightness=1, margin=(DEFAULT,) * 4,
                          background=DEFAULT)
    for name, value in keywords.items():
        if name not in Keywords.__annotations__:
            raise TypeError(f"there is no option {name!r}; there are "
                            + ", ".join(Keywords.__annotations__))
        if value is None:
            continue
        if name == "area":
            options.x, options.y, options.width, options.height = area_of(value)
        elif name == "palette":
            options.palette = c_text(name, keywords["palette"])
        elif name in _CHOICES:
            setattr(options, name, choice(name, value, _CHOICES[name]))
        elif name == "rotate":
            options.rotate = ROTATE_AUTO if value == "auto" else whole(name, value)
        elif name == "margin":
            options.margin[:] = margin_of(value)
        elif name == "background":
            options.background = colour(name, value)
        else:
            setattr(options, name, bool(value) if name in ("mirror", "invert", "clean") else value)
    return options
