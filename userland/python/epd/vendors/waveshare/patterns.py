# SPDX-License-Identifier: MIT
"""The test patterns of epd3in52.display_NUM."""
from __future__ import annotations

from collections.abc import Callable

# By the attribute that chooses it: the byte in column x of w bytes, and row y of h.
PATTERNS: dict[str, Callable[[int, int, int, int], int]] = {
    "WHITE": lambda x, y, w, h: 0xFF,
    "BLACK": lambda x, y, w, h: 0,
    "Source_Line": lambda x, y, w, h: 0xAA,
    "Gate_Line": lambda x, y, w, h: 0xFF * (y % 2),
    "Chessboard": lambda x, y, w, h: 0xFF * ((2 * x >= w) == (2 * y >= h)),
    "LEFT_BLACK_RIGHT_WHITE": lambda x, y, w, h: 0xFF * (2 * x >= w),
    "UP_BLACK_DOWN_WHITE": lambda x, y, w, h: 0xFF * (2 * y >= h),
    "Frame": lambda x, y, w, h: {0: 0x7F, w - 1: 0xFE}.get(x, 0xFF) * (0 < y < h - 1),
    "Crosstalk": lambda x, y, w, h: 0xFF * (not w <= 3 * x <= 2 * w or h < 3 * y < 2 * h),
}
