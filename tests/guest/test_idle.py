# SPDX-License-Identifier: MIT
"""What a display costs while little or nothing changes."""
import math
import time

import pytest
from PIL import Image, ImageDraw

from rig import BLACK, CLIENT, WHITE, raw
from waiting import eventually

BUDGET = 4


def clock_face(size, second):
    face = Image.new("RGB", size, WHITE)
    draw = ImageDraw.Draw(face)
    x, y = size[0] // 2, size[1] // 2
    draw.ellipse((x - 60, y - 60, x + 60, y + 60), outline=BLACK, width=3)
    angle = second * math.tau / 60
    draw.line((x, y, x + 50 * math.sin(angle), y - 50 * math.cos(angle)), BLACK, 2)
    return face


def ram_writes(trace):
    """For each refresh of an SSD16xx, the bytes written to its two RAMs since the last one."""
    sizes, command = [0], None
    for word, *values in map(str.split, filter(None, trace.splitlines())):
        if word == "cmd":
            command = values[0]
            if command == "20" and sizes[-1]:
                sizes.append(0)
        elif word == "data" and command in ("24", "26"):
            sizes[-1] += len(values)
    return sizes


def test_a_clock_redrawn_whole_costs_small_windows_and_budgeted_clean_ups(rig, scale):
    cap = scale(8, 50)
    rig.bring_up(settings=f'[care]\nghost_budget = {BUDGET}\nghost_cap = {cap}\npause = "1 min"\n')
    faces = [clock_face(rig.panel.size, second) for second in range(scale(14, 120))]
    rig.check(f"{CLIENT} map-each-second " + " ".join(str(rig.put(raw(face))) for face in faces),
              seconds=600)
    rig.await_glass(faces[-1])
    rig.daemon.stop()

    kinds = rig.panel.save()["kinds"]
    assert len(faces) // 2 < len(kinds) <= len(faces) + kinds.count("full")
    runs = "".join(kind[0] for kind in kinds).split("f")
    assert runs[0] == "" and len(runs) > 2, "the first picture, and at least one clean-up"
    assert all(len(run) >= cap for run in runs[1:-1]), kinds
    # A whole plane is 4,736 bytes. Only a full refresh and the partial after it write those.
    sizes = ram_writes((rig.panel.folder / "wire.trace").read_text())
    large = [size for size in sizes if size > 1000]
    assert len(large) <= 2 * kinds.count("full") < len(sizes), sizes


def assert_at_rest(rig, seconds):
    rig.await_panel("asleep")
    # The daemon saves its state after the panel has gone to sleep.
    assert eventually(lambda: "poll" in rig.check(f"cat /proc/{rig.daemon.pid}/wchan"))
    before = rig.wakeups(), rig.panel.status()
    time.sleep(seconds)
    assert (rig.wakeups(), rig.panel.status()) == before


def test_an_idle_daemon_does_not_wake(rig, scale):
    rig.bring_up(settings='[care]\nsleep_after = "1 s"\n')
    assert rig.show(rig.picture(1)).status == 0
    assert_at_rest(rig, scale(4, 60))


@pytest.mark.every_kernel
def test_an_idle_console_rests_and_a_typed_character_appears(rig, scale):
    rig.bring_up(settings='[care]\nsleep_after = "1 s"\n', console=1, rotation=90)
    rig.check(r"printf '\033c$ ' >/dev/tty1")
    reader = rig.start("read -r line </dev/tty1; echo $line")

    def cell(column):
        return rig.glass().rotate(90, expand=True).crop((column * 8, 0, column * 8 + 8, 8))

    def type_in(key):
        rig.check("python3 -SI -c 'import fcntl, termios; "
                  f"fcntl.ioctl(0, termios.TIOCSTI, b\"{key}\")' </dev/tty1")

    assert eventually(lambda: len(cell(0).getcolors()) == 2 and not cell(2).getbbox())
    assert_at_rest(rig, scale(3, 60))
    type_in("$")
    assert eventually(lambda: cell(2) == cell(0))
    assert rig.panel.status()["kinds"][-1] == "partial"
    type_in(r"\n")
    assert reader.wait().out == "$\n"

    rig.check(r"printf '\033c\033[?17;0;112c' >/dev/tty1")
    assert eventually(lambda: cell(0).getcolors() == [(64, WHITE)]), "the steady cursor"
