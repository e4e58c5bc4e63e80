#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Prints what a build publishes, a fact a line: interface.py SOURCE BUILD >N/interface.txt"""
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path


def output(*command: str | Path, text: str = "") -> str:
    return subprocess.check_output(command, input=text, text=True,
                                   env={"PATH": "/usr/bin", "EPD_CONFIG_DIR": "/nonexistent"})


def symbols(build: Path) -> Iterator[str]:
    listing = output("nm", "-DC", "--defined-only", build / "userland/lib/api/libepd.so.0")
    return (f"symbol {line.split(maxsplit=2)[2]}" for line in listing.splitlines())


def flags(program: Path, *words: str) -> Iterator[str]:
    options, _, commands = output(program, *words, "--help").partition("Subcommands:")
    name = " ".join([program.name, *words])
    for names, choices in re.findall(r"^  (-\S+)(?: (\w+(?:\|\w+)+))?", options, re.MULTILINE):
        yield from (f"flag {name} {flag}" for flag in names.split(","))
        yield from (f"value {name} {names} {choice}" for choice in choices.split("|") if choice)
    for command in re.findall(r"^  ([a-z-]+)", commands, re.MULTILINE):
        yield from flags(program, *words, command)


def fields(name: str, value: object) -> Iterator[str]:
    yield f"field {name} {type(value).__name__.replace('float', 'int')}"
    if isinstance(value, dict):
        for key, member in value.items():
            yield from fields(f"{name}.{key}", member)
    elif isinstance(value, list):
        for member in value:
            yield from fields(f"{name}[]", member)


def documents(epdctl: Path, folder: Path) -> Iterator[str]:
    panels = json.loads(output(epdctl, "panels", "--json"))
    yield from fields("panels", panels)
    for panel in panels:
        yield from (f"panel {panel['id']} {panel['width']}x{panel['height']} {mode}"
                    for mode in panel["modes"])
    target = ["--panel", "waveshare-2in9-v2", "--emulate", str(folder), "--temperature", "20"]
    output(epdctl, "clear", *target)
    yield from fields("report", json.loads((folder / "report.json").read_text()))
    yield from fields("status", json.loads(output(epdctl, "status", "--json", *target)))


def ioctls(source: Path, folder: Path) -> Iterator[str]:
    """An ioctl's number holds the size of its structure."""
    header = source / "kernel/uapi/epdfb.h"
    prints = "".join(f'printf("constant {name} %#lx\\n", (long){name});'
                     for name in re.findall(r"^#define (EPDFB_\w+)\t", header.read_text(), re.M))
    output("cc", "-include", "stdio.h", "-include", header, "-o", folder / "print", "-xc", "-",
           text=f"int main(void) {{ {prints} }}")
    yield from output(folder / "print").splitlines()


def overlay_parameters(build: Path) -> Iterator[str]:
    for overlay in (build / "dts-overlays").glob("*.dtbo"):
        names = output("fdtget", "-p", overlay, "/__overrides__").split()
        yield from (f"parameter {overlay.stem} {name}" for name in names)


def interface(source: Path, build: Path) -> set[str]:
    with tempfile.TemporaryDirectory() as folder:
        return {*symbols(build), *flags(build / "bin/epdctl"), *flags(build / "bin/epdd"),
                *documents(build / "bin/epdctl", Path(folder)), *ioctls(source, Path(folder)),
                *overlay_parameters(build)}


if __name__ == "__main__":
    print(*sorted(interface(Path(sys.argv[1]), Path(sys.argv[2]))), sep="\n")
