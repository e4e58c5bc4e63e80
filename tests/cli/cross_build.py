# SPDX-License-Identifier: MIT
"""Builds lib/picture and the programs of tests/cross for another processor."""
import subprocess
from pathlib import Path

# Raspberry Pi OS builds its 32-bit programs for the first Pi; later ones must still get NEON.
FLAGS = {"aarch64-linux-gnu": "", "arm-linux-gnueabihf": "-march=armv6 -marm -mfpu=vfp"}


def cross_build(build, triplet, program):
    """Returns the program's path."""
    folder = build / "cross" / triplet
    subprocess.run(["cmake", "-S", Path(__file__).resolve().parents[1] / "cross", "-B", folder,
                    "-G", "Ninja", "-DCMAKE_SYSTEM_NAME=Linux", "-DCMAKE_BUILD_TYPE=Release",
                    f"-DCMAKE_CXX_COMPILER={triplet}-g++", f"-DCMAKE_CXX_FLAGS={FLAGS[triplet]}"],
                   check=True, stdout=subprocess.DEVNULL)
    subprocess.run(["cmake", "--build", folder, "-j2", "--target", program, "--", "--quiet"],
                   check=True)
    return folder / program
