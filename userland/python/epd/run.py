# SPDX-License-Identifier: MIT
"""Run a program that was written for waveshare_epd or inky, on epd.

usage: python3 -m epd.run SCRIPT [ARGS...]
       python3 -m epd.run -m MODULE [ARGS...]
"""
from __future__ import annotations

import os
import runpy
import sys

from .vendors import hook


def main(arguments: list[str]) -> int:
    as_module = arguments[:1] == ["-m"]
    sys.argv = arguments[1:] if as_module else arguments
    if not sys.argv or sys.argv[0].startswith("-"):
        asked = arguments[:1] in (["-h"], ["--help"])
        print(__doc__, end="", file=sys.stdout if asked else sys.stderr)
        return 0 if asked else 2
    if not as_module and not os.path.exists(sys.argv[0]):
        print(f"epd.run: there is no file {sys.argv[0]}", file=sys.stderr)
        return 2
    hook.install()
    # Many programs have an epd.py of their own.
    for name in [name for name in sys.modules if name.partition(".")[0] == "epd"]:
        del sys.modules[name]
    if as_module:
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
    else:
        # As `python3 SCRIPT` has it: the script's folder, and not the current one.
        if sys.path[0] == os.getcwd():
            del sys.path[0]
        sys.path.insert(0, os.path.dirname(os.path.realpath(sys.argv[0])))
        runpy.run_path(os.path.abspath(sys.argv[0]), run_name="__main__")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
