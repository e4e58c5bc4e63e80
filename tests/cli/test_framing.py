# SPDX-License-Identifier: MIT
"""Turning, margins, the background and inverting."""
import numpy as np
import pytest
from PIL import Image

from pictures import convert, encoded

PANEL, RED_PANEL, SIZE = "waveshare-2in13-v4", "waveshare-2in13b-v4", (122, 250)


def dots(size):
    return Image.fromarray(np.random.default_rng(1).random(size[::-1]) < .5).convert("RGB")


def box_of_black(frame):
    return Image.fromarray(255 - frame).getbbox()


def test_the_panels_size_on_its_side_is_turned_as_the_vendors_do():
    picture = dots(SIZE[::-1])
    assert np.array_equal(convert(picture, panel=PANEL), picture.rotate(90, expand=True))
    assert np.array_equal(convert(picture, "--rotate", 90, panel=PANEL),
                          picture.rotate(-90, expand=True))
    black = Image.new("RGB", SIZE[::-1])
    assert box_of_black(convert(black, "--rotate", 0, panel=PANEL)) == (0, 95, 122, 155)
    assert box_of_black(convert(black.resize((500, 244)), panel=PANEL)) == (0, 95, 122, 155)


@pytest.mark.parametrize("size, box", [((500, 244), (0, 0, 122, 250)),
                                       ((50, 100), (0, 3, 122, 247)),
                                       ((90, 90), (0, 64, 122, 186))])
def test_auto_turns_whatever_then_fits_better(size, box):
    assert box_of_black(convert(Image.new("RGB", size), "--rotate", "auto", panel=PANEL)) == box


@pytest.mark.parametrize("margin, options, box", [
    ("10", [], (10, 10, 112, 240)), ("5,20", [], (20, 5, 102, 245)),
    ("1,2,3,4", [], (4, 1, 120, 247)), ("1,2,3,4", ["--rotate", 90], (3, 4, 121, 248))])
def test_a_margin_stays_free(margin, options, box):
    frame = convert(Image.new("RGB", (99, 99)), "--fit", "cover", "--margin", margin, *options,
                    panel=PANEL)
    assert box_of_black(frame) == box


@pytest.mark.parametrize("name", ["red", "#FF0000", "f00"])
def test_the_background_is_around_and_behind_the_picture(name):
    clear = Image.new("RGBA", (40, 40), (0, 0, 0, 0))
    frame = convert(encoded(clear, "PNG"), "--background", name, "--margin", 5, panel=RED_PANEL)
    assert (frame == (255, 0, 0)).all()


def test_invert_exchanges_light_and_dark_and_keeps_red():
    inks = np.array([(0, 0, 0), (255, 255, 255), (255, 0, 0)], "u1")
    index = np.random.default_rng(1).integers(3, size=(200, 122))
    frame = convert(Image.fromarray(inks[index]), "--invert", panel=RED_PANEL)
    assert np.array_equal(frame[25:225], inks[[1, 0, 2]][index])
    assert (frame[:25] == 0).all()
    assert (convert(dots((122, 200)), "--invert", "--background", "white", panel=PANEL)[:25]).all()


def test_the_settings_give_defaults_that_flags_overrule(config, emulated, tmp_path):
    (config / "epd.toml").write_text('rotate = 90\nfit = "cover"\nmargin = [1, 2, 3, 4]\n')
    black = Image.new("RGB", (99, 99))
    assert box_of_black(convert(black, panel=PANEL)) == (3, 4, 121, 248)
    assert box_of_black(convert(black, "--rotate", 0, "--margin", 0, "--fit", "contain",
                                panel=PANEL)) == (0, 64, 122, 186)
    black.save(tmp_path / "black.png")
    panel = emulated(PANEL)
    panel("show", tmp_path / "black.png")
    assert box_of_black(np.asarray(panel.glass)) == (3, 4, 121, 248)


@pytest.mark.parametrize("options, cause", [
    (["--margin", "61"], "leaves nothing of 122x250"), (["--margin", "1,2,3"], "1, 2 or 4 numbers"),
    (["--margin", "-1"], "1, 2 or 4 numbers"), (["--margin", "3px"], "1, 2 or 4 numbers"),
    (["--background", "mauve"], "is no colour"), (["--rotate", "45"], "none of 0, 90")])
def test_wrong_usage_is_named(epdctl, photos, options, cause):
    assert cause in epdctl("convert", photos / "coffee.png", "--panel", PANEL, "-o", "-", *options,
                           status=2).stderr


@pytest.mark.parametrize("line", ["rotate = 45", 'rotate = "left"', "margin = [1, 2, 3]",
                                  "margin = -1", 'fit = "fill"'])
def test_a_wrong_setting_is_named(epdctl, config, photos, line):
    (config / "epd.toml").write_text(line)
    error = epdctl("convert", photos / "coffee.png", "--panel", PANEL, "-o", "-", status=1).stderr
    assert "epd.toml:1" in error and line.split()[0] in error
