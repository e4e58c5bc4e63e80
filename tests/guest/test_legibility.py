# SPDX-License-Identifier: MIT
"""Text through the framebuffer, with no setting given."""
import re
import shlex

import pytest
from PIL import Image, ImageDraw

from dashboards import LINES, PHOTO_BOX, THEMES, font, home_dashboard
from guest import inputs
from rig import difference
from tesseract import words_in
from test_toolkits import commands, launch  # noqa: F401
from waiting import eventually

PANEL = "waveshare-7in5-v2"


def test_a_dashboard_looks_as_from_a_file_and_an_edit_stays_local(rig):
    rig.bring_up(PANEL)
    picture = home_dashboard(THEMES["solarized-dark"])
    rig.write(picture)
    before = rig.converted(picture, "--dither", "stable")
    rig.await_glass(before)

    def edit(text):
        ImageDraw.Draw(picture).text((380, 120), text, "white", font(20))

    def assert_change_is_local():
        left, top, right, bottom = difference(before, rig.glass())
        assert left >= 364 and top >= 104 and right <= 424 and bottom <= 160

    edit("1")
    rig.write(picture)
    rig.check("epdctl refresh")
    assert_change_is_local()

    # A file's photo is diffused, and keeps those dots from one command to the next.
    assert rig.show(picture).status == 0
    assert difference(before.crop(PHOTO_BOX), rig.glass().crop(PHOTO_BOX))
    before = rig.glass()
    edit("  2")
    assert rig.show(picture).status == 0
    assert_change_is_local()


@pytest.mark.soak
# foot does not start without a keyboard.
@pytest.mark.recipe(qemu_arguments=["-device", "virtio-keyboard-pci"], modules=inputs.MODULES)
@pytest.mark.parametrize("terminal", ["foot", "fbterm"])
def test_a_stock_terminal_is_legible(rig, launch, tmp_path, terminal):  # noqa: F811
    rig.bring_up(PANEL)
    text = "\n".join(LINES)
    shell = shlex.join(["sh", "-c", f"echo {shlex.quote(text)}; ls --color /; sleep 600"])
    if terminal == "fbterm":
        launch(f"setsid -wc fbterm -s 16 --cursor-interval=0 -- {shell} </dev/tty1 >/dev/tty1")
    else:
        inputs.class_devices(rig.machine)
        weston = commands("Weston")[0].replace("$(mktemp -d)", "/tmp/foot").rstrip()
        launch(f"mkdir -pm700 /tmp/foot; export XDG_RUNTIME_DIR=/tmp/foot LANG=C.UTF-8\n{weston} "
               f"--socket=epd & until WAYLAND_DISPLAY=epd foot --fullscreen {shell}; "
               "do sleep 1; done", Image.new("RGB", (8, 8)))
    wanted = set(re.findall(r"\w+", text.lower()))
    legible = eventually(lambda: len(wanted - set(words_in(rig.glass()))) <= .1 * len(wanted), 120)
    rig.glass().save(tmp_path / "glass.png")
    assert legible
