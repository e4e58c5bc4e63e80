# SPDX-License-Identifier: MIT
"""Reads modules.ini. A section's keys are:

panels           Those that the module drives. The first is taken if none is configured.
board            The vendor's, which likewise stands in.
size             EPD_WIDTH and EPD_HEIGHT.
constants, class_constants, attributes   Numbers of the module, of the class, and of an instance.
tables           The class's lists, with their lengths. Programs only look for them, or pass them.
getbuffer, getbuffer_4Gray               The formats of the buffers.
modes            What the argument of init_by_argument selects: by value, or by an attribute's name.
habits           Where the module differs from most, in ways that driver.py knows by these words.
a method of driver.Driver                The module's methods that do that, as NAME(PARAMETERS), and
                                         with ->0 if they return 0.
"""
from __future__ import annotations

import configparser
import functools
import os
from collections.abc import Iterator
from typing import NamedTuple

from ..signature import REQUIRED


class Method(NamedTuple):
    name: str
    parameters: dict[str, object]
    result: int | None


class Row:
    def __init__(self, section: configparser.SectionProxy) -> None:
        self._section = section
        self.name = section.name
        self.size = tuple(map(int, self.words("size")))

    def words(self, key: str) -> list[str]:
        return self._section.get(key, "").split()

    def pairs(self, key: str) -> dict[str, str]:
        """A word without a value has an empty one."""
        return {name: value for name, _, value in (word.partition("=") for word in self.words(key))}

    def numbers(self, key: str) -> dict[str, int]:
        return {name: int(value, 0) for name, value in self.pairs(key).items()}

    def methods(self, role: str) -> Iterator[Method]:
        for word in self.words(role):
            name, _, rest = word.partition("(")
            listed, _, result = rest.partition(")")
            parameters = (item.partition("=") for item in listed.split(",") if item)
            yield Method(name, {parameter: int(default, 0) if default else REQUIRED
                                for parameter, _, default in parameters}, 0 if result else None)


@functools.lru_cache(maxsize=None)
def _table() -> configparser.ConfigParser:
    parser = configparser.ConfigParser(interpolation=configparser.ExtendedInterpolation())
    with open(os.path.join(os.path.dirname(__file__), "modules.ini"), encoding="ascii") as file:
        parser.read_file(file)
    return parser


def names() -> list[str]:
    return _table().sections()


def row(name: str) -> Row:
    return Row(_table()[name])
