# SPDX-License-Identifier: MIT
"""SPI e-paper panels: a running display, one that this program drives, or an emulated one.

    with epd.open() as screen:
        screen.show("photo.jpg")
"""
from ._library import ArgumentError, Error
from ._screen import Ink, PanelWarning, Screen, open

__all__ = ["ArgumentError", "Error", "Ink", "PanelWarning", "Screen", "open"]
__version__ = "0.1.0"
