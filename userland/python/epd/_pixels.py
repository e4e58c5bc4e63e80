# SPDX-License-Identifier: MIT
"""From a Pillow image or an array to libepd's pixels, without importing either package."""
from __future__ import annotations

import ctypes
from typing import Any

from ._library import ArgumentError, Pixels

_CHANNELS = {"L": 1, "RGB": 3, "RGBA": 4}


def _of_image(image: Any) -> tuple[bytes, int, int, int]:
    if image.mode.startswith("I"):
        # Pillow would clip sixteen bits to eight, and not scale them.
        deep = image.mode != "I" or (image.getextrema()[1] or 0) > 255
        image = image.convert("I").point(lambda value: value * (1 / 257 if deep else 1))
    if "transparency" in image.info or image.mode in ("LA", "La", "PA", "RGBa"):
        image = (image.convert("LA") if image.mode == "La" else image).convert("RGBA")
    elif image.mode not in _CHANNELS:
        image = image.convert("L" if image.mode in ("1", "I", "F") else "RGB")
    return image.tobytes(), image.width, image.height, _CHANNELS[image.mode]


def _of_array(array: Any) -> tuple[bytes, int, int, int]:
    try:
        view = memoryview(array)
    except TypeError:
        raise ArgumentError("a picture is a Pillow image, an array or a path, not a "
                            + type(array).__name__) from None
    shape = view.shape or ()
    if len(shape) not in (2, 3) or shape[2:] not in ((), (1,), (3,), (4,)):
        raise ArgumentError("an array must be rows by columns, with 1, 3 or 4 channels; this one "
                            f"has the shape {shape}")
    if view.format[-1] not in "B?":
        raise ArgumentError("an array must hold uint8 from 0 to 255, or bool; this one holds "
                            + str(getattr(array, "dtype", view.format)))
    data = view.tobytes()
    if view.format[-1] == "?":
        data = data.translate(b"\0" + b"\xff" * 255)
    return data, shape[1], shape[0], shape[2] if len(shape) == 3 else 1


def pixels_of(picture: Any) -> Pixels:
    reader = _of_image if hasattr(picture, "getbands") else _of_array
    data, width, height, channels = reader(picture)
    return Pixels(ctypes.sizeof(Pixels), data, 0, width, height, channels)
