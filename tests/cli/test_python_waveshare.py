# SPDX-License-Identifier: MIT
"""Every method of every waveshare_epd module, against the reference material's table."""
import inspect
import warnings

import numpy as np
import pytest
from PIL import Image, ImageOps

from python_rig import NOMINAL, interface, noise, vendors  # noqa: F401

TABLE = interface("waveshare")
MODULES = TABLE["modules"] if TABLE else {}
pytestmark = [pytest.mark.skipif(not TABLE, reason="the reference material ../shared is missing"),
              pytest.mark.filterwarnings("ignore::UserWarning")]
GRAYS = [(level,) * 3 for level in (0, 0x55, 0xAA, 0xFF)]


def size_of(name):
    width, height = MODULES[name]["size"]
    return (2 * width if name == "epd10in85g" else width, height)


def vendors_buffer(how, size, image):
    """What the table's legend describes, by other means than the package's."""
    sideways = image.size != size
    first = sideways and how["turn_first"]
    image = image.rotate(90, expand=True) if first else image
    if how["convert"] == "mono":
        codes = np.where(np.asarray(image.convert("1")), how["codes"]["white"],
                         how["codes"]["black"])
    elif how["convert"] == "gray":
        levels = np.asarray(image.convert("L"))
        codes = np.select([levels == 192, levels == 128], np.uint8([2, 1]), levels >> 6)
    elif how["convert"] == "quantize":
        inks = Image.new("P", (1, 1))
        inks.putpalette(sum(how["palette"], []) + [0] * (768 - 3 * len(how["palette"])))
        codes = np.asarray(image.convert("RGB").quantize(palette=inks))
    else:
        codes = sum(code * (np.asarray(image) == ink).all(axis=2)
                    for code, ink in enumerate(how["palette"]))
    if sideways and not first:
        codes = codes.T if how["swapped"] == "transpose" else np.rot90(codes)
    rows = np.full((size[1], how["row_bytes"] * 8 // how["bits"]), how.get("pad", 0), np.uint8)
    if how["upright"] == "mirror" and not sideways:
        rows[:, 1:size[0] + 1] = codes[:, ::-1]
    else:
        rows[:, :size[0]] = codes
    shifts = np.arange(8 - how["bits"], -1, -how["bits"], dtype=np.uint8)
    return (rows.reshape(-1, len(shifts)) << shifts).sum(axis=1).tolist()


def load(vendors, name):  # noqa: F811
    return vendors.load("waveshare_epd." + name)


@pytest.mark.parametrize("name", MODULES)
def test_names_signatures_constants_and_buffers_are_the_vendors(vendors, name):  # noqa: F811
    facts, module = MODULES[name], load(vendors, name)
    driver = module.EPD()
    assert {key: value for key, value in vars(module).items()
            if isinstance(value, int)} == facts["module_constants"]
    pins = facts.get("pins", ["reset_pin", "dc_pin", "busy_pin", "cs_pin"])
    assert set(vars(driver)) == {"width", "height", *pins, *facts.get("instance_attributes", {})}
    assert vars(driver).items() >= facts.get("instance_attributes", {}).items()
    assert [driver.width, driver.height] == facts["size"]
    assert {key for key in vars(module.EPD) if not key.startswith("_")} == {
        *facts["methods"], *facts.get("tables", {}), *facts.get("class_constants", {})}
    assert {key: len(getattr(driver, key))
            for key in facts.get("tables", {})} == facts.get("tables", {})
    for key, method in facts["methods"].items():
        found = inspect.getfullargspec(getattr(driver, key))
        assert (found.args, found.varargs) == (["self", *method["params"]], None)
        assert list(found.defaults or []) == list(method.get("defaults", {}).values())

    size = size_of(name)
    colours = [*NOMINAL.values(), (192,) * 3, (128,) * 3, (70,) * 3, (90, 160, 30), (255, 127, 0)]
    for key, how in facts["buffers"].items():
        for shape in {size, size[::-1]}:
            picture = noise(shape, 1, colours)
            buffer = getattr(driver, key)(picture)
            assert type(buffer).__name__ == how["type"]
            assert list(buffer) == vendors_buffer(how, size, picture), (key, shape)
        wrong = how["wrong_size"]
        with pytest.raises(ValueError) if "raises" in wrong else pytest.warns(match="is 3x5"):
            assert getattr(driver, key)(noise((3, 5), 1)) == [wrong["fill"]] * wrong["length"]
    assert not vendors.folder.exists(), "no panel is opened before init"


class Trial:
    """Calls one module's methods, and knows what the glass should show."""

    def __init__(self, vendors, name):  # noqa: F811
        self.vendors, self.name, self.facts = vendors, name, MODULES[name]
        self.driver = load(vendors, name).EPD()
        self.size = size_of(name)
        self.expected = None
        self.seed = 0

    def having(self, *roles):
        return [key for key, method in self.facts["methods"].items()
                if method["role"].startswith(roles)]

    def call(self, key, *arguments):
        assert getattr(self.driver, key)(*arguments) == self.facts["methods"][key].get("returns")

    def inits(self):
        """Each way to select a mode, as (mode, method, arguments)."""
        for key in self.having("init"):
            method = self.facts["methods"][key]
            values = {"false": False, "true": True, "0": 0, "1": 1, "other": 1}
            for word, mode in method.get("argument", {}).items():
                yield mode, key, [values[word] if word in values else getattr(self.driver, word)]
            if "argument" not in method:
                yield method["role"][5:], key, [0] * len(method["params"])

    def picture(self, colours=(NOMINAL["black"], NOMINAL["white"])):
        """Noise in a corner of what is there, and its buffers, with a second for `planes`."""
        self.seed += 1
        picture = Image.new("RGB", self.size, "white")
        picture.paste(noise((48, 40), self.seed, colours), (16, 8))
        return picture

    def on_glass(self, picture):
        if self.name == "epd2in13_V2":
            glass = Image.new("RGB", self.size, "white")
            glass.paste(picture.rotate(180), (1, 0))
            return glass
        return picture.rotate(180) if self.name == "epd3in52b" else picture

    def check(self, key, arguments, mode, picture):
        kind = self.vendors.kind_of(lambda: self.call(key, *arguments))
        assert kind == (mode if mode in self.vendors.screen.modes else "full"), key
        assert self.vendors.screen.glass() == self.on_glass(picture), key

    def show(self, key, mode):
        count = len(self.facts["methods"][key]["params"])
        inks = [ink.nominal for ink in self.vendors.screen.inks]
        if key.lower().endswith("4gray"):
            picture = self.picture(GRAYS)
            levels = picture.convert("L").point(lambda v: {0x55: 128, 0xAA: 192}.get(v, v))
            buffers = [self.driver.getbuffer_4Gray(levels)]
        elif count == 2 and self.facts["planes"] == 2:
            picture = self.picture(inks[:2] if mode == "partial" else inks)
            red = Image.fromarray((np.asarray(picture) != inks[2]).any(axis=2))
            # Black lies under the red, which must win.
            black = Image.fromarray((np.asarray(picture) == 255).all(axis=2))
            buffers = [self.driver.getbuffer(black), self.driver.getbuffer(red)]
        else:
            picture = self.picture(inks if self.facts["planes"] == 1 else inks[:2])
            buffers = [self.driver.getbuffer(picture)] * count
        before = [list(buffer) for buffer in buffers]
        self.check(key, buffers, mode, picture)
        assert [list(buffer) for buffer in buffers] == before

    def show_window(self, key):
        window = self.facts["methods"][key]["window"]
        picture, expected = self.picture(), self.vendors.screen.glass()
        box = (24, 10, 56, 30)
        expected.paste(picture.crop(box), box)
        ends = {"bytes": (3, 10, 7, 30), "pixels, both ends rounded up to whole bytes":
                (17, 10, 50, 30)}.get(window["x"], (27, 10, 50, 30))
        buffer = self.driver.getbuffer(picture)
        if window["buffer"] == "window":
            part = picture.crop(box)
            inverted = self.name in ("epd7in5_V2", "epd7in5_V2_old")
            buffer = (ImageOps.invert(part) if inverted else part).convert("1").tobytes()
        self.check(key, [*ends, buffer] if key.startswith("EPD") else [buffer, *ends], "partial",
                   expected)

    def clear(self, key):
        method = self.facts["methods"][key]
        arguments = [0] * (len(method["params"]) - len(method.get("defaults", {})))
        self.check(key, arguments, "fast" if "fast" in method["role"] else "full",
                   Image.new("RGB", self.size, "black" if "black" in method["role"] else "white"))


@pytest.mark.parametrize("name", sorted(set(MODULES) - {"epd3in52"}))
def test_every_method_gives_the_right_glass_by_the_right_refresh(vendors, name):  # noqa: F811
    trial = Trial(vendors, name)
    methods = trial.facts["methods"]
    clear = trial.having("clear")[0]
    for mode, key, arguments in trial.inits():
        trial.call(key, *arguments)
        for shows in trial.having("show:as-init") if mode != "gray" else []:
            trial.clear(clear)
            trial.show(shows, mode)
    for key in trial.having("clear"):
        trial.clear(key)
    trial.call(*next((key, *arguments) for _, key, arguments in trial.inits()))
    for key in trial.having("show:full", "show:fast", "show:gray", "show:base", "show:partial"):
        mode = methods[key]["role"][5:].replace("base", "fast" if "Fast" in key else "full")
        if mode == "partial":
            trial.clear(clear)
        trial.show(key, mode)
    for key in trial.having("show:window"):
        trial.clear(clear)
        trial.show_window(key)
    for key in trial.having("fill"):
        if methods[key].get("refreshes", True):
            trial.check(key, [0], "full", Image.new(
                "RGB", trial.size, vendors.screen.inks[-1 if trial.facts["planes"] == 2 else 0][1]))
        else:
            assert vendors.kind_of(lambda: trial.call(key, 0)) is None

    before = vendors.report
    for key in trial.having("low"):
        trial.call(key, *[0] * len(methods[key]["params"]))
    for key, method in methods.items():
        if method.get("accepts_none") == method["params"] != []:
            trial.call(key, *[None] * len(method["params"]))
    assert vendors.report == before
    trial.call(*trial.having("sleep"))
    assert vendors.report["asleep"] and vendors.glass == vendors.screen.glass()
    assert vendors.report["violations"] == vendors.report["warnings"] == []


def test_epd3in52_shows_what_it_has_loaded(vendors):  # noqa: F811
    trial = Trial(vendors, "epd3in52")
    driver = trial.driver
    trial.call("init")
    trial.clear("Clear")
    for choose, mode in [(driver.lut_GC, "full"), (driver.lut_DU, "partial")]:
        picture = trial.picture()
        buffer = driver.getbuffer(picture)
        assert vendors.kind_of(lambda: (driver.display(buffer), choose())) is None
        trial.check("refresh", [], mode, picture)
    driver.display_NUM(driver.UP_BLACK_DOWN_WHITE)
    driver.lut_GC()
    halves = Image.new("RGB", trial.size, "white")
    halves.paste("black", (0, 0, 240, 180))
    trial.check("refresh", [], "full", halves)
    for key in set(trial.having("low")) - {"refresh"}:
        arguments = [0] * len(trial.facts["methods"][key]["params"])
        assert vendors.kind_of(lambda: trial.call(key, *arguments)) is None


@pytest.mark.parametrize("name", ["epd12in48", "epd12in48b", "epd12in48b_V2"])
def test_the_modules_with_four_chips_take_pictures(vendors, name):  # noqa: F811
    driver = vendors.load(name).EPD()
    size = (driver.width, driver.height)
    planes = [noise(size, seed).convert("1") for seed in range(1 if name == "epd12in48" else 2)]
    driver.Init()
    driver.display(*planes)
    expected = planes[0].convert("RGB")
    for red in planes[1:]:
        expected.paste("red", mask=ImageOps.invert(red))
    assert vendors.glass == expected
    driver.clear()
    driver.EPD_Sleep()
    assert vendors.glass == Image.new("RGB", size, "white")
    assert vendors.report["asleep"] and vendors.report["violations"] == []


def test_epd10in85_takes_the_whole_glass_in_pixels_as_a_window(vendors):  # noqa: F811
    trial = Trial(vendors, "epd10in85")
    trial.call("init")
    trial.clear("Clear")
    picture = noise(trial.size, 1)
    trial.check("display_Partial", [trial.driver.getbuffer(picture), 0, 0, *trial.size], "partial",
                picture)


def test_a_window_is_packed_with_black_set(vendors):  # noqa: F811
    picture = noise((24, 5), 1)
    assert load(vendors, "epd3in97").EPD().getbuffer_Part(picture, 24, 5) == bytearray(
        ImageOps.invert(picture).convert("1").tobytes())


def test_epdconfig_has_its_names_and_is_harmless_at_any_time(vendors):  # noqa: F811
    facts, config = TABLE["epdconfig"], load(vendors, "epdconfig")
    assert vars(config).items() >= facts["constants"].items()
    assert set(vars(config)) >= {*facts["objects"], *facts["classes"]}
    for _ in range(2):
        for key, function in facts["functions"].items():
            assert inspect.getfullargspec(getattr(config, key)).args == function["params"]
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                getattr(config, key)(*[1] * len(function["params"]))
        module = load(vendors, "epd2in13_V4")
        assert module.epdconfig is config
        module.EPD().Clear()
    assert vendors.report["refreshes"] == 1 and vendors.report["violations"] == []
