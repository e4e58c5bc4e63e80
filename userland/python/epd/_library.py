# SPDX-License-Identifier: MIT
"""libepd's C interface, as <epd/epd.h> has it."""
from __future__ import annotations

import ctypes
import functools
import os
from ctypes import POINTER, c_char_p, c_float, c_int, c_int32, c_size_t, c_uint32, c_void_p

DEFAULT = -1
ROTATE_AUTO = -2

_SONAME = "libepd.so.0"
# A build tree has one beside this file. `make install` puts one where ldconfig may not have looked.
_PLACES = (os.path.join(os.path.dirname(__file__), _SONAME), _SONAME, "/usr/local/lib/" + _SONAME)


class Error(Exception):
    """The panel, a file or the system failed. No OSError, which vendors' examples swallow."""


class ArgumentError(Error, ValueError):
    """The arguments make no sense, and nothing was done."""


def _integers(names: str) -> list[tuple[str, type[c_int32]]]:
    return [(name, c_int32) for name in names.split()]


class OpenOptions(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("display", c_char_p), ("panel", c_char_p),
                ("board", c_char_p), ("emulate", c_char_p), ("vcom", c_char_p),
                *_integers("rotation reserved")]


class Ink(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("nominal", c_uint32), ("seen", c_uint32)]


class Info(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("panel", c_char_p), ("inks", POINTER(Ink)),
                *_integers("ink_count width height rotation modes grays")]


class Pixels(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("data", c_char_p), ("stride", ctypes.c_ssize_t),
                *_integers("width height format reserved")]


class ShowOptions(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("palette", c_char_p),
                *_integers("mode dither intent fit rotate mirror"),
                ("saturation", c_float), ("contrast", c_float), ("brightness", c_float),
                *_integers("x y width height"), ("margin", c_int32 * 4),
                *_integers("background invert clean may_defer reserved")]


class TextOptions(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("font", c_char_p),
                *_integers("font_size form align valign ink reserved")]


_FUNCTIONS: dict[str, tuple[type, list[type]]] = {
    "epd_error": (c_char_p, []),
    "epd_open": (c_int, [POINTER(OpenOptions), POINTER(c_void_p)]),
    "epd_close": (c_int, [c_void_p]),
    "epd_get_info": (POINTER(Info), [c_void_p]),
    "epd_show": (c_int, [c_void_p, POINTER(Pixels), POINTER(ShowOptions)]),
    "epd_show_file": (c_int, [c_void_p, c_char_p, POINTER(ShowOptions)]),
    "epd_show_text": (c_int, [c_void_p, c_char_p, POINTER(TextOptions), POINTER(ShowOptions)]),
    "epd_convert": (c_int, [c_void_p, POINTER(Pixels), POINTER(ShowOptions), c_char_p, c_size_t]),
    "epd_clear": (c_int, [c_void_p]),
    "epd_sleep": (c_int, [c_void_p]),
    "epd_status": (c_int, [c_void_p, POINTER(c_char_p)]),
    "epd_read_glass": (c_int, [c_void_p, c_char_p, c_size_t]),
    "epd_take_warnings": (c_char_p, [c_void_p]),
}


def _find() -> ctypes.CDLL:
    causes = []
    for place in _PLACES:
        if place == _SONAME or os.path.exists(place):
            try:
                return ctypes.CDLL(place)
            except OSError as error:
                causes.append(str(error))
    raise Error(f"libepd cannot be loaded ({causes[0]}); install the package libepd0, or run "
                "`sudo make install` in epd's source")


@functools.lru_cache(maxsize=None)
def load() -> ctypes.CDLL:
    """Other threads run during each of its calls."""
    library = _find()
    for name, (result, arguments) in _FUNCTIONS.items():
        if not hasattr(library, name):
            raise Error(f"the libepd that is installed is too old, as it lacks {name}; update it")
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def check(result: int) -> None:
    if result != 0:
        kind = {2: ArgumentError, 3: MemoryError}.get(result, Error)
        raise kind(load().epd_error().decode(errors="replace"))
