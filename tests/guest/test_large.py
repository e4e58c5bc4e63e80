# SPDX-License-Identifier: MIT
"""Panels with several chips, and the IT8951, through a real kernel's SPI and GPIO."""
import re
import shlex

import pytest
from PIL import Image

from dashboards import LINES
from tesseract import words_in
from waiting import eventually

PHOTO = "/usr/lib/python3/dist-packages/skimage/data/astronaut.png"


def test_a_photo_reaches_the_large_spectra_exactly(rig):
    rig.bring_up("waveshare-13in3e")
    photo = Image.open(PHOTO).convert("RGB").resize(rig.panel.size)
    rig.write(photo)
    rig.await_glass(rig.converted(photo, "--dither", "stable"))


def test_four_chips_with_their_own_lines_show_one_picture(rig):
    rig.bring_up("waveshare-12in48b-v2")
    picture = rig.picture(1)
    rig.write(picture)
    rig.await_glass(picture)


def test_the_wrong_board_for_four_chips_is_named(rig):
    result = rig.run("epdctl clear --panel waveshare-12in48 --board waveshare")
    assert result.status == 1 and "has 4 chip selects, and this wiring has 2" in result.err


def test_a_console_on_sixteen_grays_is_legible_and_types_by_the_quick_waveform(rig, tmp_path):
    rig.bring_up("it8951-10in3", "vcom = -1.5", console=1)
    text = "\r\n".join(LINES)
    rig.check(f"printf '\\033[?25l\\033[2J\\033[H%s\\r\\n' {shlex.quote(text)} >/dev/tty1")
    wanted = set(re.findall(r"\w+", text.lower()))

    def is_legible():
        return len(wanted - set(words_in(rig.glass().crop((0, 0, 800, 320))))) <= .1 * len(wanted)

    assert eventually(is_legible, 120)
    rig.check("epdctl refresh")
    before = rig.panel.status()
    rig.check("printf x >/dev/tty1")
    assert eventually(lambda: rig.panel.status()["refreshes"] > before["refreshes"])
    rig.await_idle()
    after = rig.panel.status()
    rig.glass().save(tmp_path / "glass.png")
    assert after["kinds"][-1] == "partial" and after["bytes"] - before["bytes"] < 2000


@pytest.mark.parametrize("flags", ["", "--chip-select 8"])
def test_an_it8951_goes_on_from_one_command_to_the_next(rig, flags):
    rig.plug("it8951-6in")
    target = f"--panel it8951-6in --board waveshare --vcom -1.5 {flags}"
    rig.check(f"epdctl test-card {target}")
    assert len(rig.glass().getcolors()) == 16
    rig.check(f"epdctl text 12:01 --rect 320,8,64,32 {target}")
    assert rig.panel.status()["kinds"] == ["full", "full", "partial"]


def test_the_daemon_does_not_start_without_a_vcom(rig):
    rig.load("it8951-6in")
    result = rig.run("timeout 60 epdd")
    assert result.status == 1 and "printed on its cable" in result.err
