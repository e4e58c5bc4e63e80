# SPDX-License-Identifier: MIT
"""Have every program in a virtual environment get epd for waveshare_epd and inky, or no longer."""
from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from .vendors import hook

# By its path, since the environment need not have epd, and its programs may have an epd.py.
_LOADER = ("import importlib.util as u; s = u.spec_from_file_location('_epd_hook', {!a}); "
           "m = u.module_from_spec(s); s.loader.exec_module(m); m.install()\n")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m epd.venv", description=__doc__)
    parser.add_argument("action", choices=["on", "off", "status"])
    parser.add_argument("venv", nargs="?", type=Path, default=Path(sys.prefix),
                        help="its folder; without it, the one that this runs in")
    arguments = parser.parse_args()
    folders = list(arguments.venv.glob("lib/python3*/site-packages"))
    if not (arguments.venv / "pyvenv.cfg").is_file() or not folders:
        parser.error(f"{arguments.venv} is no virtual environment; name the folder of one")
    files = [folder / "epd-vendors.pth" for folder in folders]
    try:
        for file in files:
            if arguments.action == "on":
                file.write_text(_LOADER.format(os.path.abspath(hook.__file__)))
            elif arguments.action == "off":
                file.unlink(missing_ok=True)
    except OSError as error:
        print(f"epd.venv: cannot change {error.filename}: {error.strerror}", file=sys.stderr)
        return 1
    print("on" if all(file.exists() for file in files) else "off")
    return 0


if __name__ == "__main__":
    sys.exit(main())
