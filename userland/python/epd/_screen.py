# SPDX-License-Identifier: MIT
"""The class Screen."""
from __future__ import annotations

import ctypes
import os
import threading
import warnings
import weakref
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _library
from ._library import Error, check
from ._options import MODES, Keywords, Path, c_text, show_options, text_options, whole
from ._pixels import pixels_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


class PanelWarning(UserWarning):
    """Something went otherwise than asked, such as a partial refresh that had to be full."""


class Ink(NamedTuple):
    """A picture of the screen's size in nominal colours is shown exactly."""

    name: str
    nominal: tuple[int, ...]
    seen: tuple[int, ...]


def _release(handle: ctypes.c_void_p, lock: threading.RLock, owner: int) -> None:
    # A forked child must leave its parent's panel alone.
    if os.getpid() == owner:
        with lock:
            check(_library.load().epd_close(handle))


class Screen:
    """Made by open(). Any thread may use it, and calls wait for each other."""

    def __init__(self, handle: ctypes.c_void_p) -> None:
        self._handle = handle
        self._lock = threading.RLock()
        # Also at exit, so that a program that ends by Ctrl-C leaves the panel asleep.
        self._close = weakref.finalize(self, _release, handle, self._lock, os.getpid())
        info = _library.load().epd_get_info(handle).contents
        self.panel: str = info.panel.decode()
        self.width: int = info.width
        self.height: int = info.height
        self.size = (self.width, self.height)
        self.rotation: int = info.rotation
        self.grays: int = info.grays
        self.inks = tuple(Ink(ink.name.decode(), tuple(ink.nominal.to_bytes(3, "big")),
                              tuple(ink.seen.to_bytes(3, "big")))
                          for ink in info.inks[:info.ink_count])
        self.modes = tuple(name for bit, name in enumerate(MODES) if bit and info.modes >> bit & 1)

    def __enter__(self) -> Screen:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<epd.Screen {self.panel} {self.width}x{self.height}>"

    def show(self, picture: Any, **options: Unpack[Keywords]) -> None:
        """Shows a Pillow image, an array or a file, and returns once it is on the glass."""
        given = show_options(options)
        if isinstance(picture, (str, os.PathLike)):
            self._call("epd_show_file", c_text("the path", picture), given)
        else:
            self._call("epd_show", pixels_of(picture), given)

    def text(self, words: str, *, form: str = "words", font: Path | None = None,
             size: int | None = None, align: str = "centre", valign: str = "middle",
             ink: str | tuple[int, int, int] | None = None, **options: Unpack[Keywords]) -> None:
        """As `epdctl text`. The form is "words", "bar" or "qr"."""
        self._call("epd_show_text", c_text("the text", str(words)),
                   text_options(form, font, size, align, valign, ink), show_options(options))

    def convert(self, picture: Any, **options: Unpack[Keywords]) -> Any:
        """What show() would make of a Pillow image or an array, as an image in nominal colours."""
        return self._read_image("epd_convert", pixels_of(picture), show_options(options))

    def glass(self) -> Any:
        """What the glass is known to show, as a Pillow image in nominal colours."""
        return self._read_image("epd_read_glass")

    def clear(self) -> None:
        """White, with a full refresh."""
        self._call("epd_clear")

    def sleep(self) -> None:
        """Deep sleep. The next picture wakes the panel."""
        self._call("epd_sleep")

    def status(self) -> dict[str, Any]:
        """The fields of `epdctl status --json`."""
        import json
        text = ctypes.c_char_p()
        with self._lock:
            self._call("epd_status", text)
            return dict(json.loads(text.value or b""))

    def close(self) -> None:
        """Without a daemon, it first puts the panel to sleep. It may be called twice."""
        self._close()

    def _read_image(self, function: str, *arguments: object) -> Any:
        from PIL import Image
        rgb = ctypes.create_string_buffer(3 * self.width * self.height)
        self._call(function, *arguments, rgb, len(rgb))
        return Image.frombytes("RGB", self.size, rgb.raw)

    def _call(self, function: str, *arguments: object) -> None:
        library = _library.load()
        with self._lock:
            if not self._close.alive:
                raise Error("the screen is closed")
            check(getattr(library, function)(self._handle, *arguments))
            notes = library.epd_take_warnings(self._handle) if function != "epd_status" else b""
        for note in notes.decode(errors="replace").splitlines():
            warnings.warn(note, PanelWarning, stacklevel=3)


def open(panel: Path | None = None, *, board: Path | None = None, emulate: Path | None = None,
         display: str | None = None, rotation: int | None = None,
         vcom: float | str | None = None) -> Screen:
    """Opens what the arguments name, as epdctl's flags do, and sends nothing to the panel.

    EPD_PANEL, EPD_BOARD, EPD_EMULATE and EPD_DISPLAY stand in for those that are left out. With
    none, it opens the only running display. `rotation` is in degrees clockwise. `vcom` is for an
    IT8951: the volts that are printed on the panel's cable.
    """
    options = _library.OpenOptions(
        ctypes.sizeof(_library.OpenOptions), c_text("display", display), c_text("panel", panel),
        c_text("board", board), c_text("emulate", emulate),
        c_text("vcom", None if vcom is None else str(vcom)),
        _library.DEFAULT if rotation is None else whole("rotation", rotation))
    handle = ctypes.c_void_p()
    check(_library.load().epd_open(options, handle))
    return Screen(handle)
