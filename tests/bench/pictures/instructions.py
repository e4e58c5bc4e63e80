#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Count the ARM instructions of our dither and of Pillow's under QEMU: instructions.py BUILD

Pillow is Debian's. For ARMv6 that is the armel build, as Debian's armhf needs ARMv7.
"""
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from compare import INKS, THEMES, home_dashboard, photos
from cross_build import cross_build

SOURCE = Path(__file__).resolve().parents[3]
# The name, our compiler, QEMU with a processor for us and one for Pillow, and Debian's port.
# The Cortex-R5F stands for the Zero's ARM1176: it has no NEON, and runs the C library's Thumb-2.
PROCESSORS = [("ARMv6", "arm-linux-gnueabihf", "qemu-arm", "cortex-r5f", "arm1176", "armel"),
              ("arm64", "aarch64-linux-gnu", "qemu-aarch64", "cortex-a53", "cortex-a53", "arm64")]

# What Image.quantize(palette=inks) does. To import PIL.Image would take minutes to trace.
PILLOW = f"""
import posix, sys
from PIL import _imaging as core
size = tuple(map(int, sys.argv[1:]))
picture, decoder = core.new("RGB", size), core.raw_decoder("RGB", "RGB")
decoder.setimage(picture)
decoder.decode(sys.stdin.buffer.read())
inks = core.new("P", (1, 1))
inks.putpalette("RGB", bytes({INKS}))
posix.getppid()
picture.convert("P", 1, inks)
posix.getppid()
"""

# QEMU lists each block's instructions before its first run, and then each run.
COUNT = """
/^Trace/ { if (fresh) { size[$3] = fresh; fresh = 0 } if (marks == 1) total += size[$3]; next }
/^0x/ { ++fresh }
/ getppid\\(/ { ++marks }
END { print marks == 2 ? total : "no marks" }
"""


def per_pixel(qemu, command, picture):
    """Instructions between the program's two calls of getppid()."""
    with subprocess.Popen(["awk", COUNT], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as counter:
        subprocess.run([*qemu, "-d", "in_asm,exec,nochain,strace", *command,
                        *map(str, picture.size)],
                       input=picture.tobytes(), stderr=counter.stdin, check=True)
        return float(counter.communicate()[0]) / (picture.width * picture.height)


def main():
    build = Path(sys.argv[1]).resolve()
    pictures = {"photo": photos()[1], "dashboard": home_dashboard(THEMES["light"])}
    print(f"{'instructions a pixel':22}     ours     Pillow   ratio")
    for name, triplet, qemu, our_cpu, their_cpu, arch in PROCESSORS:
        program = cross_build(build, triplet, "picture_marked")
        root = build / "cross" / f"pillow-{arch}"
        if not (root / "usr/bin/python3").exists():
            subprocess.run([SOURCE / "tools/fetch-debs", "--arch", arch, "--depends", root,
                            "python3-pil"], check=True)
        python = [root / "usr/bin/python3", "-S", "-c", PILLOW]
        emulator = [qemu, "-cpu", their_cpu, "-L", root, "-E", f"PYTHONHOME={root}/usr",
                    "-E", f"PYTHONPATH={root}/usr/lib/python3/dist-packages"]
        # Compiling Python's modules once spares every counted run that work.
        subprocess.run([*emulator, *python, "1", "1"], input=bytes(3), check=True)
        for kind, picture in pictures.items():
            with ThreadPoolExecutor() as pool:
                theirs = pool.submit(per_pixel, emulator, python, picture)
                ours = per_pixel([qemu, "-cpu", our_cpu], [program], picture)
            print(f"{name + ', ' + kind:22}{ours:9.1f}{theirs.result():11.1f}"
                  f"{theirs.result() / ours:8.2f}", flush=True)


if __name__ == "__main__":
    main()
