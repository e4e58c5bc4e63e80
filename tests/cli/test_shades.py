# SPDX-License-Identifier: MIT
"""Sixteen grays, and the VCOM that their glass needs."""
import json

import numpy as np
import pytest
from PIL import Image, ImageFilter

from python_rig import noise, python

PANEL = "it8951-6in"
SHADES = [(17 * level,) * 3 for level in range(16)]


def test_nominal_grays_are_shown_and_remembered_exactly(emulated, tmp_path):
    picture = noise((1872, 1404), 1, SHADES)
    picture.save(tmp_path / "in.png", compress_level=0)
    panel = emulated("it8951-10in3")
    panel("show", tmp_path / "in.png")
    panel("screenshot", "-o", tmp_path / "out.png")
    assert panel.glass == picture == Image.open(tmp_path / "out.png").convert("RGB")
    assert len(Image.open(panel.folder / "preview.png").getcolors()) == 16


def test_a_ramp_keeps_its_tone_and_has_no_bands(emulated, tmp_path):
    ramp = Image.linear_gradient("L").resize((800, 600))
    ramp.save(tmp_path / "in.png")
    panel = emulated(PANEL)

    def worst_error():
        seen, wanted = (np.asarray(image.convert("L").filter(ImageFilter.BoxBlur(4)), int)[40:-40]
                        for image in (panel.glass, ramp))
        return np.abs(seen - wanted).max()

    panel("show", tmp_path / "in.png")
    assert worst_error() <= 3
    panel("show", tmp_path / "in.png", "--dither", "none")
    assert worst_error() >= 6
    panel("show", tmp_path / "in.png", "--mode", "partial")
    assert {colour for _, colour in panel.glass.getcolors()} == {SHADES[0], SHADES[15]}


def test_text_from_one_command_to_the_next_is_a_small_quick_window(emulated, photos):
    panel = emulated(PANEL)
    panel("show", photos / "camera.png")
    for minute in ("12:00", "12:01"):
        panel("text", minute, "--rect", "0,0,96,32")
    assert panel.report["bytes"] < 2000 and panel.report["asleep"]
    assert "reset" not in panel.trace and panel.status["refreshes"]["partial"] == 2


def test_our_own_trace_replays(emulated):
    first, second = emulated(PANEL), emulated(PANEL, "second")
    first("test-card", "--fault", "ready-during-refresh")
    assert second("replay", first.folder / "wire.trace").stderr == ""
    assert second.glass == first.glass and len(first.glass.getcolors()) == 16


def test_vcom_comes_from_the_flag_or_the_settings_and_from_nowhere_else(epdctl, config, tmp_path):
    clear = ("clear", "--panel", PANEL, "--emulate", tmp_path / "panel", "--fault", "vcom=2060")
    assert "printed on its cable" in epdctl(*clear, status=1).stderr
    assert json.loads((tmp_path / "panel/report.json").read_text())["bytes"] == 0
    assert "is no VCOM" in epdctl(*clear, "--vcom", "-20.6", status=2).stderr
    (config / "epd.toml").write_text("vcom = -2.06")
    epdctl(*clear)
    assert "not the glass's" in epdctl(*clear, "--vcom", "-1.5", status=1).stderr
    other = epdctl("clear", "--panel", "waveshare-2in9-v2", "--emulate", tmp_path / "other",
                   status=1)
    assert "epd.toml:1: waveshare-2in9-v2 takes no VCOM" in other.stderr


@pytest.mark.parametrize("panel, grays, vcom", [(PANEL, 16, -1.5), ("waveshare-2in9-v2", 4, None)])
def test_python_tells_the_grays_and_shows_them(emulated, panel, grays, vcom):
    emulator = emulated(panel)
    python("-c", f"""import epd, PIL.Image
with epd.open("{panel}", emulate="{emulator.folder}", vcom={vcom}) as screen:
    assert screen.grays == {grays}
    screen.show(PIL.Image.linear_gradient("L"), mode="gray")""")
    assert len(emulator.glass.getcolors()) == grays
