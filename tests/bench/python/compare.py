#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Time the Python package beside a loop over pixels, on wires that lead nowhere: compare.py BUILD

Exits with 1 if a target is missed.
"""
import importlib
import itertools
import os
import sys
import tempfile
import time
import timeit
from pathlib import Path

from PIL import Image

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "cli"))
from dashboards import THEMES, home_dashboard  # noqa: E402


def least_ms(action):
    return 1000 * min(timeit.repeat(action, timer=time.process_time, number=1, repeat=31))


def pack_pixel_by_pixel(image):
    width, height = image.size
    packed = [0xFF] * (width // 8 * height)
    pixels = image.convert("1").load()
    for y in range(height):
        for x in range(width):
            if pixels[x, y] == 0:
                packed[(x + y * width) // 8] &= ~(0x80 >> x % 8)
    return packed


def main(build, folder):
    sys.path.insert(0, str(build / "python"))
    (folder / "epd.toml").write_text("format = 1\ntiming.use_busy = false\n")
    os.environ.update(EPD_CONFIG_DIR=str(folder), EPD_STATE_DIR=str(folder), EPD_BOARD="despi-c02")
    epd = importlib.import_module("epd")
    importlib.import_module("epd.vendors.hook").install()
    importlib.import_module("waveshare_epd")
    for package in ("epd", "_epd"):
        sys.modules[package + "._library"]._PLACES = [build / "tests/bench/python/libbench_epd.so"]
    dashboard = home_dashboard(THEMES["light"])
    met = []

    print("\n| getbuffer and display | ms | The loop, ms | Share |\n|---|---|---|---|")
    for name in ("epd7in5_V2", "epd4in2_V2"):
        module = importlib.import_module("waveshare_epd." + name)
        driver = module.EPD()
        driver.init()
        page = dashboard.resize((driver.width, driver.height)).convert("1")
        pages = itertools.cycle([page, page.transpose(Image.ROTATE_180)])
        ours = least_ms(lambda: driver.display(driver.getbuffer(next(pages))))
        loop = least_ms(lambda: pack_pixel_by_pixel(page))
        module.epdconfig.module_exit(cleanup=True)
        (folder / "spidev0.0.state").unlink()
        met.append(ours <= loop / 10)
        print(f"| {driver.width}x{driver.height} | {ours:.2f} | {loop:.1f} | {ours / loop:.3f} |")

    with epd.open("waveshare-7in5-v2") as screen:
        pixels, options = epd._pixels.pixels_of(dashboard), epd._options.show_options({})
        call = least_ms(lambda: epd._library.load().epd_show(screen._handle, pixels, options))
        added = least_ms(lambda: screen.show(dashboard)) - call
    met.append(added <= 2)
    print(f"\nshow() of an 800x480 RGB image adds {added:.2f} ms to the C call's {call:.2f}.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(main(Path(sys.argv[1]).resolve(), Path(name)))
