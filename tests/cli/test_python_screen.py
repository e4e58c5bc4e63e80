# SPDX-License-Identifier: MIT
"""The native Python interface."""
import json
import os
import re
import threading

import numpy as np
import pytest
from PIL import Image

from conftest import SOURCE
from python_rig import noise, python

import epd  # isort: skip

PANEL = "waveshare-2in9-v2"


@pytest.fixture
def screen(tmp_path):
    with epd.open(PANEL, emulate=tmp_path / "panel") as opened:
        yield opened


def test_it_tells_what_it_is(tmp_path):
    with epd.open("epd2in13b_V4", emulate=tmp_path, rotation=90) as screen:
        assert screen.panel == "waveshare-2in13b-v4"
        assert (screen.size, screen.rotation) == ((250, 122), 90)
        assert screen.inks[2] == ("red", (255, 0, 0), (156, 72, 75)) and screen.modes == ("full",)
        assert screen.status()["panel"] == screen.panel
    with pytest.raises(epd.Error, match="closed"):
        screen.clear()
    assert f"VERSION {epd.__version__} " in (SOURCE / "CMakeLists.txt").read_text()


FORMS = {
    "1": lambda image: image.convert("1"),
    "P": lambda image: image.quantize(),
    "LA": lambda image: image.convert("LA"),
    "I;16": lambda image: Image.fromarray(np.asarray(image.convert("L")).astype(np.uint16) * 257),
    "CMYK": lambda image: image.convert("CMYK"),
    "RGB array": np.asarray,
    "bool array": lambda image: np.asarray(image)[..., 0] > 0,
    "strided array": lambda image: np.asarray(image.rotate(180))[::-1, ::-1, 0],
}


@pytest.mark.parametrize("form", FORMS)
def test_any_image_or_array_is_shown_exactly(screen, form):
    picture = noise(screen.size, 1)
    screen.show(FORMS[form](picture))
    assert screen.glass() == picture


@pytest.mark.parametrize("options, flags", [
    ({}, ""),
    ({"background": "dark_gray"}, "--background dark_gray"),
    ({"fit": "cover", "rotate": 90, "mirror": True, "dither": "stable", "contrast": 1.5},
     "--fit cover --rotate 90 --mirror --dither stable --contrast 1.5"),
    ({"rotate": "auto", "margin": 9, "background": "#000", "invert": True, "mode": "gray"},
     "--rotate auto --margin 9 --background black --invert --mode gray")])
def test_keywords_are_epdctls_options(screen, emulated, photos, options, flags):
    theirs = emulated(PANEL, "theirs")
    theirs("show", photos / "coffee.png", *flags.split())
    assert screen.convert(Image.open(photos / "coffee.png"), **options) == theirs.glass
    for picture in (photos / "coffee.png", Image.open(photos / "coffee.png")):
        screen.clear()
        screen.show(picture, **options)
        assert screen.glass() == theirs.glass


def test_an_area_leaves_the_rest_and_a_detour_is_a_warning(screen):
    with pytest.warns(epd.PanelWarning, match="so the refresh is full") as caught:
        screen.show(np.zeros((4, 8), np.uint8), area=(16, 2, 8, 4), mode="partial")
    assert caught[0].filename == __file__
    assert Image.eval(screen.glass(), lambda value: 255 - value).getbbox() == (16, 2, 24, 6)


@pytest.mark.parametrize("picture, options, cause", [
    ("gone.png", {}, "gone.png"), ("a\0b", {}, "null character"), (3, {}, "not a int"),
    (np.zeros((4, 4)), {}, "float64"), (np.zeros((4, 4, 2), np.uint8), {}, "(4, 4, 2)"),
    (None, {"mode": "quick"}, "use auto, full"), (None, {"rotate": 45}, "45 degrees"),
    (None, {"margin": -1}, "whole number"), (None, {"area": (0, 0, 0, 0)}, "is empty"),
    (None, {"area": (0, 0, 1 << 32 | 8, 8)}, "whole number"),
    (None, {"background": "mauve"}, "'mauve'"), (None, {"saturation": 9}, "from 0 to 4")])
def test_bad_input_names_its_cause_and_changes_nothing(screen, picture, options, cause):
    with pytest.raises(epd.Error, match=re.escape(cause)):
        screen.show(noise((8, 8), 1) if picture is None else picture, **options)
    assert sum(screen.status()["refreshes"].values()) == 0


def test_other_threads_run_during_a_call(screen, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    picture = noise(screen.size, 1)
    # The call cannot end until this thread has written.
    reader = threading.Thread(target=screen.show, args=[tmp_path / "pipe"])
    reader.start()
    with open(tmp_path / "pipe", "wb") as pipe:
        picture.save(pipe, "PPM")
    reader.join()
    assert screen.glass() == picture


def test_ctrl_c_leaves_the_panel_asleep(tmp_path):
    result = python("-c", f"""
import epd, os, signal
screen = epd.open({PANEL!r}, emulate={str(tmp_path)!r})
screen.clear()
signal.signal(signal.SIGINT, signal.default_int_handler)
os.kill(os.getpid(), signal.SIGINT)
signal.pause()""", status=-2)
    assert "KeyboardInterrupt" in result.stderr
    assert json.loads((tmp_path / "report.json").read_text())["asleep"]
