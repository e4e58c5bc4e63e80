#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Time our dithers and our JPEG path beside Pillow's, on one core: compare.py BUILD

Exits with 1 if a target is missed.
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from collections import defaultdict
from pathlib import Path

from PIL import Image, ImageOps

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "cli"))
from dashboards import THEMES, home_dashboard  # noqa: E402

PHOTOS = Path("/usr/lib/python3/dist-packages/skimage/data")
NAMES = ["astronaut.png", "coffee.png", "chelsea.png", "rocket.jpg", "motorcycle_left.png",
         "hubble_deep_field.jpg", "ihc.png", "retina.jpg"]
SIZE = (600, 448)
INKS = [57, 48, 57, 255, 255, 255, 156, 72, 75, 208, 190, 71, 58, 91, 70, 61, 59, 94, 177, 106, 73]

# What a user of Pillow would write in place of `epdctl convert`.
PILLOW = f"""
import sys
from PIL import Image, ImageOps
inks = Image.new("P", (1, 1))
inks.putpalette({INKS})
picture = Image.open(sys.argv[1])
picture.draft("RGB", {SIZE})
ImageOps.pad(picture, {SIZE}).quantize(palette=inks).save(sys.argv[2], compress_level=1)
"""


def least_ms(action):
    return 1000 * min(timeit.repeat(action, timer=time.thread_time, number=1, repeat=20))


def photos():
    return [ImageOps.fit(Image.open(PHOTOS / name).convert("RGB"), SIZE, Image.LANCZOS)
            for name in NAMES]


def time_dithers(build, folder, pictures):
    """Means over the pictures of the least time that each took."""
    inks = Image.new("P", (1, 1))
    inks.putpalette(INKS)
    times = defaultdict(lambda: defaultdict(list))
    for index, picture in list(enumerate(pictures)) * 3:
        picture.save(folder / "picture.ppm")
        times["quantize"][index].append(least_ms(lambda: picture.quantize(palette=inks)))
        times["convert"][index].append(least_ms(lambda: picture.convert("1")))
        lines = subprocess.check_output([build / "bin/bench_dither", folder / "picture.ppm"],
                                        text=True)
        for key, value in map(str.split, lines.splitlines()):
            times[key][index].append(float(value))
    return {key: statistics.mean(map(min, runs.values())) for key, runs in times.items()}


def make_jpeg(path, size):
    """A mosaic of the photos, at about two bits a pixel, as from a phone."""
    mosaic = Image.new("RGB", size)
    tiles = [ImageOps.fit(Image.open(PHOTOS / name).convert("RGB"), (1000, 750)) for name in NAMES]
    for index, (x, y) in enumerate((x, y) for x in range(0, size[0], 1000)
                                   for y in range(0, size[1], 750)):
        mosaic.paste(tiles[index % len(tiles)], (x, y))
    mosaic.save(path, quality=92)


def time_processes(commands, folder):
    """For each command, the least CPU time in ms and the most resident memory in MiB."""
    times = [[] for _ in commands]
    for _ in range(9):
        for command, runs in zip(commands, times):
            _, status, usage = os.wait4(os.posix_spawn(command[0], command, os.environ), 0)
            assert status == 0, command
            runs.append(1000 * (usage.ru_utime + usage.ru_stime))
    for command, runs in zip(commands, times):
        # A child of this process would inherit its peak.
        subprocess.run(["/usr/bin/time", "-f%M", "-o", folder / "peak", *command], check=True)
        yield min(runs), int((folder / "peak").read_text()) / 1024


def main():
    build = Path(sys.argv[1])
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    missed = []

    def row(name, ours, theirs, least_ratio=0., met=True, note=""):
        met = met and theirs / ours >= least_ratio
        missed.extend([] if met else [name])
        target = f">= {least_ratio:g}" if least_ratio else ""
        print(f"{name:22}{ours:9.2f}{theirs:11.2f}{theirs / ours:8.2f}  {target:8}{note}"
              + ("" if met else "  MISSED"))

    print(f"{'':22}  ours ms  Pillow ms   ratio  target")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ms = time_dithers(build, folder, photos())
        row("photos", ms["default"], ms["quantize"], 5)
        row("  128-bit vectors", ms.get("kernels-ssse3", ms["default"]), ms["quantize"])
        row("  no vectors", ms["kernels-scalar"], ms["quantize"], 1)
        row("  stable", ms["stable"], ms["quantize"])
        row("  stable, as a photo", ms["threshold"], ms["quantize"], 15)
        row("  best", ms["best"], ms["quantize"], 1 / 20)
        row("  black and white", ms["mono"], ms["convert"])
        row("  likewise, as a photo", ms["mono-photo"], ms["convert"], 4)
        drawn = time_dithers(build, folder, [home_dashboard(theme).crop((0, 0, *SIZE))
                                             for theme in THEMES.values()])
        row("dashboards", drawn["default"], drawn["quantize"], 2)
        row("  no vectors", drawn["kernels-scalar"], drawn["quantize"])
        jpeg, png = folder / "photo.jpg", folder / "frame.png"
        for size, least_ratio, most_mib in ((4000, 3000), 3, 16), ((8000, 6000), 0, 32):
            make_jpeg(jpeg, size)
            (ours, mib), (theirs, their_mib) = time_processes(
                [[build / "bin/epdctl", "convert", jpeg, "--panel", "gdep0565d90", "-o", png],
                 [sys.executable, "-c", PILLOW, jpeg, png]], folder)
            row(f"{size[0] * size[1] // 10 ** 6}-megapixel JPEG", ours, theirs, least_ratio,
                mib <= most_mib, f"{mib:.1f} MiB (<= {most_mib}), Pillow {their_mib:.1f}; "
                f"file {jpeg.stat().st_size / 1e6:.1f} MB")
    print(f"A new palette's table: {ms['table']:.1f} ms. "
          f"A 100x40 rectangle in the daemon: {1000 * ms['rectangle']:.1f} us.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
