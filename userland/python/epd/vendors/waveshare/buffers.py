# SPDX-License-Identifier: MIT
"""Waveshare's buffers: rows from the top, with the leftmost pixel in the highest bits.

A format is words. The first says how a picture becomes codes:
    mono       by Pillow's dither, to the `codes` for black and white
    gray       by its levels, with 192 as light gray and 128 as dark
    quantize   by Pillow's dither, to the places of the `inks`
    exact      to the place of an equal ink, or else to 0
bits           in a pixel
turn_first     a picture on its side is turned before that, and not after
transpose      such a picture is mirrored as well
mirror         an upright picture's column x goes to the width less x
pad            the code after a row's last pixel
bytearray      the buffer is that, and no list
blank          a picture of another size gives `blank_length` of this byte, and no error
"""
from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from PIL import Image

from ... import ArgumentError, PanelWarning

_INKS = {"K": (0, 0, 0), "W": (255, 255, 255), "Y": (255, 255, 0), "R": (255, 0, 0),
         "G": (0, 255, 0), "B": (0, 0, 255), "O": (255, 128, 0)}
_GRAY_CODES = [{192: 2, 128: 1}.get(level, level >> 6) for level in range(256)]


def _as_bytes(buffer: Iterable[Any]) -> bytes:
    # An array's own bytes may be wider than its items.
    items = buffer if isinstance(buffer, (bytes, bytearray, list)) else list(buffer)
    try:
        return bytes(items)
    except (TypeError, ValueError):
        return bytes(int(item) & 0xFF for item in items)


class Format:
    def __init__(self, words: Mapping[str, str], size: tuple[int, int]) -> None:
        self._words = words
        self._how = next(iter(words))
        self._bits = int(words["bits"])
        self._inks = [_INKS[letter] for letter in words.get("inks", "")]
        self._black, self._white = map(int, words.get("codes", "0,3").split(","))
        if self._inks:
            self._white = 1
        self.size = size
        self._row_bytes = -(-size[0] * self._bits // 8)
        self._padded = (self._row_bytes * 8 // self._bits, size[1])
        self.length = self._row_bytes * size[1]
        self.white_byte = self._white * 0xFF // ((1 << self._bits) - 1)

    def resized(self, size: tuple[int, int], **changes: str) -> Format:
        return Format({**self._words, **changes}, size)

    def pack(self, image: Any) -> list[int] | bytearray:
        if image.size not in (self.size, self.size[::-1]):
            return self._blank(image.size)
        turn = Image.TRANSPOSE if "transpose" in self._words else Image.ROTATE_90
        if image.size == self.size:
            codes = self._codes_of(image)
        elif "turn_first" in self._words:
            codes = self._codes_of(image.transpose(turn))
        else:
            codes = self._codes_of(image).transpose(turn)
        mirrored = "mirror" in self._words and image.size == self.size
        if self._padded != self.size or mirrored:
            rows = Image.new(codes.mode, self._padded, int(self._words.get("pad", 0)))
            rows.paste(codes.transpose(Image.FLIP_LEFT_RIGHT) if mirrored else codes,
                       (int(mirrored), 0))
            codes = rows
        if self._bits == 1:
            data = codes.tobytes("raw", "1" if self._white else "1;I")
        else:
            data = Image.frombytes("P", codes.size, codes.tobytes()).tobytes("raw",
                                                                             f"P;{self._bits}")
        return bytearray(data) if "bytearray" in self._words else list(data)

    def unpack(self, buffer: Iterable[Any]) -> Any:
        """As an image in nominal colours. What a short buffer leaves out is white."""
        data = _as_bytes(buffer)[:self.length].ljust(self.length, bytes([self.white_byte]))
        if self._bits == 1:
            return Image.frombytes("1", self.size, data, "raw", "1" if self._white else "1;I")
        codes = Image.frombytes("P", self.size, data, "raw", f"P;{self._bits}")
        if self._how == "gray":
            colours = [(level,) * 3 for level in (0, 0x55, 0xAA, 0xFF)]
        else:
            # Spectra has a gap in its codes, which its module fills with a second black.
            colours = [_INKS["W" if code else "K"] if ink == _INKS["K"] else ink
                       for code, ink in enumerate(self._inks or [_INKS["K"]])]
        codes.putpalette([value for colour in colours for value in colour]
                         + [255] * 3 * (256 - len(colours)))
        return codes.convert("RGB" if self._inks else "L")

    def _codes_of(self, image: Any) -> Any:
        if self._how == "mono":
            mono = image if image.mode == "1" else image.convert("1")
            return (mono if self._bits == 1
                    else mono.convert("L").point([self._black] + [self._white] * 255))
        if self._how == "gray":
            return image.convert("L").point(_GRAY_CODES)
        if self._how == "quantize":
            inks = Image.new("P", (1, 1))
            inks.putpalette([value for ink in self._inks for value in ink]
                            + [0] * 3 * (256 - len(self._inks)))
            return image.convert("RGB").quantize(palette=inks)
        # Each channel is one of the inks' three levels or none, so a colour fits in six bits.
        ranks = [{0: 0, 128: 1, 255: 2}.get(level, 3) for level in range(256)]
        places = {ranks[r] + 4 * ranks[g] + 16 * ranks[b]: code
                  for code, (r, g, b) in enumerate(self._inks)}
        return (image.convert("RGB").point(ranks * 3).convert("L", (1, 4, 16, 0))
                .point([places.get(key, 0) for key in range(256)]))

    def _blank(self, size: tuple[int, int]) -> list[int]:
        cause = "the picture is {}x{}, but must be {}x{}, or that on its side".format(
            *size, *self.size)
        if "blank" not in self._words:
            raise ArgumentError(cause)
        warnings.warn(cause + "; the buffer is blank", PanelWarning, stacklevel=6)
        return [int(self._words["blank"])] * int(self._words.get("blank_length", self.length))
