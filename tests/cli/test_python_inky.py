# SPDX-License-Identifier: MIT
"""Every class of inky, against the reference material's table."""
import functools
import inspect
import tomllib

import numpy as np
import pytest
from PIL import Image

from conftest import SOURCE
from python_rig import NOMINAL, interface, noise, vendors  # noqa: F401

TABLE = interface("inky") or {"drivers": {}, "subclasses": {}, "auto": {"variants": {}}}
pytestmark = pytest.mark.skipif(not TABLE["drivers"],
                                reason="the reference material in ../shared is missing")


def named(vendors, path):  # noqa: F811
    module, _, name = path.rpartition(".")
    return getattr(vendors.load(module), name)


def assert_signature(function, facts, first=("self",)):
    found = inspect.getfullargspec(function)
    assert found.args == [*first, *facts["params"]]
    assert [list(value) if isinstance(value, tuple) else value
            for value in found.defaults or []] == list(facts.get("defaults", {}).values())


def test_the_package_has_the_vendors_names(vendors):  # noqa: F811
    inky = vendors.load("inky")
    for key, value in TABLE["package"].items():
        is_path = str(value).startswith("inky.")
        assert getattr(inky, key) == (named(vendors, value) if is_path else value), key
    for path, facts in TABLE["subclasses"].items():
        board = named(vendors, path)
        assert issubclass(board, named(vendors, facts["base"]))
        assert_signature(board.__init__, facts)
        assert [getattr(board, key, None) for key in ("WIDTH", "HEIGHT")] == [
            facts.get("WIDTH"), facts.get("HEIGHT")]
    auto, eeprom = vendors.load("inky.auto"), vendors.load("inky.eeprom")
    assert_signature(auto.auto, TABLE["auto"], ())
    assert all(getattr(auto, key) == TABLE["auto"][key]
               for key in ("DISPLAY_TYPES", "DISPLAY_COLORS"))
    assert_signature(eeprom.EPDType.__init__, TABLE["eeprom"]["EPDType"])
    record = eeprom.EPDType(212, 104, "red", 12, 1)
    record.update_eeprom_write_time()
    record.set_color("yellow")
    assert eeprom.EPDType.from_bytes(record.to_list()).get_color() == "yellow"
    assert {str(number): name for number, name in enumerate(eeprom.DISPLAY_VARIANT) if name} == {
        number: facts["name"] for number, facts in TABLE["auto"]["variants"].items()}


@pytest.mark.parametrize("path", TABLE["drivers"])
def test_a_driver_has_the_vendors_signatures_and_constants(vendors, path):  # noqa: F811
    facts, module = TABLE["drivers"][path], vendors.load(path)
    assert vars(module).items() >= facts["module_constants"].items()
    assert all(getattr(module.Inky, key) == value
               for key, value in facts["class_constants"].items())
    assert set(vars(module.Inky())) >= set(facts["instance_attributes"])
    for key, method in facts["methods"].items():
        # InkyPi gives it a saturation, which the vendor's lacks.
        if (path, key) != ("inky.inky_ssd1683", "set_image"):
            assert_signature(getattr(module.Inky, key), method)
    if "_palette_blend" in facts["methods"]:
        count = len([code for code in facts["codes"] if code not in (None, "clean")])
        seen, pure = (np.array(facts["class_constants"][key][:count])
                      for key in ("SATURATED_PALETTE", "DESATURATED_PALETTE"))
        blend = (seen * .3 + pure * .7).astype(int).tolist() + [[255] * 3] * (count == 7)
        assert module.Inky()._palette_blend(.3) == sum(blend, [])
        assert module.Inky()._palette_blend(.3, "uint24")[1] == int.from_bytes(blend[1], "big")
    with pytest.raises(ValueError, match="not supported"):
        module.Inky((64, 64))


@functools.lru_cache
def panel_of(variant):
    return next(file.stem for file in (SOURCE / "userland/data/panels").glob("inky-*.toml")
                if variant in tomllib.loads(file.read_text()).get("inky_variants", []))


@pytest.mark.parametrize("variant", sorted(TABLE["auto"]["variants"]))
def test_auto_finds_each_board_and_it_shows_what_is_drawn(vendors, monkeypatch,  # noqa: F811
                                                          variant):
    monkeypatch.setenv("EPD_PANEL", panel_of(int(variant)))
    told = TABLE["auto"]["variants"][variant]
    inky = vendors.load("inky").auto()
    assert type(inky) is named(vendors, told["class"])
    assert (list(inky.resolution), inky.colour) == (told["resolution"], told["colour"])
    assert [inky.eeprom.width, inky.eeprom.height] == told["resolution"]
    base = TABLE["subclasses"].get(told["class"], {"base": told["class"]})["base"]
    facts = TABLE["drivers"][base.rpartition(".")[0]]
    inks = {code: NOMINAL[{"red or yellow": inky.colour, "clean": "white"}.get(name, name)]
            for code, name in enumerate(facts["codes"]) if name}

    def shown():
        assert vendors.kind_of(inky.show) == "full" and vendors.report["asleep"]
        glass = vendors.glass
        return glass if glass.size == inky.resolution else glass.rotate(90, expand=True)

    inky.setup()
    expected = Image.new("RGB", inky.resolution, NOMINAL[facts["initial_ink"]])
    for code, colour in inks.items():
        inky.set_pixel(3 + code, 5, code)
        expected.putpixel((3 + code, 5), colour)
    inky.set_pixel(0, 0, 9)
    if "low three bits" in facts["set_pixel"]:
        expected.putpixel((0, 0), inks[1])
    inky.h_flip = True
    assert shown() == expected.transpose(Image.FLIP_TOP_BOTTOM)

    inky.h_flip, inky.v_flip = False, True
    indexes = Image.new("P", inky.resolution, inky.WHITE)
    indexes.paste(inky.RED, (0, 0, 9, 9))
    inky.set_image(indexes)
    expected = Image.new("RGB", inky.resolution, "white")
    expected.paste(inks[2] if len(inks) == 3 else "red", (inky.width - 9, 0, inky.width, 9))
    assert shown() == expected

    inky.v_flip = False
    picture = noise(inky.resolution, 1, list(inks.values()))
    inky.set_image(picture)
    assert np.array_equal(np.array([inks.get(code, (0,) * 3) for code in range(8)])[inky.buf],
                          picture)
    ramp = Image.radial_gradient("L").resize(inky.resolution).convert("RGB")
    inky.set_image(ramp, saturation=0.5)
    glass = shown()
    assert vendors.glass == vendors.screen.convert(
        ramp if vendors.glass.size == ramp.size else ramp.rotate(-90, expand=True))
    assert len(glass.getcolors()) > 1

    inky.set_border(inky.BLACK)
    inky.set_border(99)
    assert inky.border_colour == inky.BLACK
    small = Image.new("RGB", (10, 10))
    if facts["wrong_size"] == "ValueError":
        with pytest.raises(ValueError, match="Image must be"):
            inky.set_image(small)
    else:
        inky.set_image(small)
        assert inky.buf.sum() == (inky.buf.size if facts["wrong_size"] == "resize" else 100)
    assert vendors.report["violations"] == vendors.report["warnings"] == []


def test_without_an_inky_auto_says_why_or_asks_the_user(vendors, monkeypatch):  # noqa: F811
    auto = vendors.load("inky.auto").auto
    assert vendors.load("inky.eeprom").read_eeprom() is None
    with pytest.raises(RuntimeError, match="needs --panel"):
        auto()
    monkeypatch.setattr("sys.argv", ["app", "--file", "x", "-t", "phatssd1608", "-c", "yellow"])
    auto(ask_user=True).show()
    assert vendors.screen.panel == "inky-phat-ssd1608-yellow"


def test_another_panel_is_named(vendors, monkeypatch):  # noqa: F811
    monkeypatch.setenv("EPD_PANEL", "waveshare-7in3e")
    with pytest.raises(RuntimeError, match="waveshare-7in3e, which is no Inky"):
        vendors.load("inky").auto()
    with pytest.raises(Exception, match="but the panel here is waveshare-7in3e"):
        vendors.load("inky").InkyE673().show()
