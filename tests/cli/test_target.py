# SPDX-License-Identifier: MIT
"""Choosing the screen, and reading back what it shows."""
import pytest
from PIL import Image

PANEL = "waveshare-2in9-v2"


def test_the_environment_names_the_screen_and_flags_go_before_it(epdctl, emulated, monkeypatch):
    panel, other = emulated(PANEL), emulated("gdew0154i9fc", "other")
    monkeypatch.setenv("EPD_PANEL", PANEL)
    monkeypatch.setenv("EPD_BOARD", "waveshare")
    monkeypatch.setenv("EPD_EMULATE", str(panel.folder))
    epdctl("clear")
    other("clear")
    assert (panel.glass.size, other.glass.size) == ((128, 296), (152, 152))
    assert panel.status["refreshes"]["full"] == 1

    monkeypatch.setenv("EPD_EMULATE", "")
    monkeypatch.setenv("EPD_BOARD", "wavshare")
    assert "did you mean waveshare" in epdctl("clear", status=1).stderr
    monkeypatch.setenv("EPD_DISPLAY", "epd77")
    assert "display 'epd77'" in epdctl("clear", status=1).stderr


@pytest.mark.parametrize("name, mode", [(PANEL, "full"), (PANEL, "gray"), ("gdep0565d90", "full")])
def test_a_screenshot_is_the_glass_and_costs_no_byte(emulated, photos, tmp_path, name, mode):
    panel = emulated(name)
    panel("show", photos / "rocket.jpg", "--mode", mode)
    for flags, file in [([], "glass.png"), (["--preview"], "preview.png")]:
        panel("screenshot", "-o", tmp_path / "shot.png", *flags)
        assert panel.report["bytes"] == 0
        assert Image.open(tmp_path / "shot.png").convert("RGB").tobytes() == \
            Image.open(panel.folder / file).convert("RGB").tobytes()


def test_unknown_glass_gives_no_screenshot(emulated, tmp_path):
    error = emulated(PANEL)("screenshot", "-o", tmp_path / "shot.png", status=1).stderr
    assert "not known" in error and not (tmp_path / "shot.png").exists()
