# SPDX-License-Identifier: MIT
"""How applications load the vendors' drivers and use them, and how the package is installed."""
import json
import shutil
import subprocess
import sys

import pytest
from PIL import Image

from conftest import BUILD, SOURCE
from python_rig import noise, python, vendors  # noqa: F401

SIZE = (122, 250)
USE = """
from PIL import Image
panel = driver.EPD()
panel.init()
panel.display(panel.getbuffer(Image.new("1", (panel.width, panel.height))))
panel.sleep()
"""
COPY = "raise SystemExit('the copy was loaded')"
# The files of the application's copy, and how it gets its driver.
WAYS = {
    "appended": (["../lib/waveshare_epd/__init__.py", "../lib/waveshare_epd/epd2in13_V4.py"],
                 "import sys; sys.path.append('../lib')\n"
                 "from waveshare_epd import epd2in13_V4 as driver"),
    "beside the script": (["waveshare_epd/__init__.py", "waveshare_epd/epd2in13_V4.py"],
                          "import waveshare_epd.epd2in13_V4 as driver"),
    "loose": (["epd2in13_V4.py", "epdconfig.py"], "import epdconfig, epd2in13_V4 as driver"),
    "pwnagotchi": (["pwn/libs/v2in13_V4/epd2in13_V4.py", "pwn/libs/epdconfig.py"],
                   "from pwn.libs import epdconfig\n"
                   "import pwn.libs.v2in13_V4.epd2in13_V4 as driver"),
    "pwnagotchi renamed": (["pwn/epd2in9V2.py"], "import pwn.epd2in9V2 as driver"),
    "InkyPi": (["display/other.py"], "import importlib\n"
               "driver = importlib.import_module('display.waveshare_epd.epd2in13_V4')"),
    "Inkycal": (["inkycal/drivers/epd_4_in_2.py"],
                "from inkycal.drivers import epd_4_in_2 as driver"),
    "Bjorn": (["resources/waveshare_epd/epd2in13_V4.py"],
              "import resources.waveshare_epd.epd2in13_V4 as driver"),
    "epdlib": (["waveshare_epd/__init__.py"], "import importlib, pkgutil, waveshare_epd\n"
               "names = [module.name for module in pkgutil.iter_modules(waveshare_epd.__path__)]\n"
               "assert len(names) > 70\n"
               "assert 'epd2in7' in names\n"
               "driver = importlib.import_module('waveshare_epd.epd2in7')"),
    "omni-epd": (["inky/__init__.py"], "import importlib.util\n"
                 "assert importlib.util.find_spec('waveshare_epd')\n"
                 "from inky.inky_uc8159 import DESATURATED_PALETTE\n"
                 "from waveshare_epd import epd2in9d as driver; driver.EPD().Clear(0xFF)"),
    "an epd.py of its own": ([], "import epd; assert epd.MINE\n"
                             "from waveshare_epd import epd2in13_V4 as driver"),
}


def application(folder, way):
    files, loading = WAYS[way]
    for name in files:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(COPY)
    folder.mkdir(exist_ok=True)
    if "epd.py" in way:
        (folder / "epd.py").write_text("MINE = True")
    (folder / "app.py").write_text(loading + USE)
    return folder / "app.py"


def is_black(folder):
    return Image.open(folder / "glass.png").convert("RGB").getbbox() is None


@pytest.mark.parametrize("way", WAYS)
def test_the_launcher_catches_each_way_of_loading(tmp_path, way):
    script = application(tmp_path / "app", way)
    (tmp_path / "here").mkdir()
    python("-m", "epd.run", script, cwd=tmp_path / "here", env={"EPD_EMULATE": tmp_path / "panel"})
    assert is_black(tmp_path / "panel")


def test_the_launcher_runs_a_program_as_python_does(tmp_path):
    (tmp_path / "app.py").write_text("import sys; print(__name__, *sys.argv[1:]); sys.exit(3)")
    for how in (["app.py"], ["-m", "app"]):
        assert python("-m", "epd.run", *how, "-x", "y", cwd=tmp_path,
                      status=3).stdout == "__main__ -x y\n"
    assert "usage:" in python("-m", "epd.run", status=2).stderr
    assert "there is no file gone.py" in python("-m", "epd.run", "gone.py", status=2).stderr


def test_nothing_is_shadowed_or_loaded_unasked():
    assert python("-c", "import epd, importlib.util as u, sys; print(u.find_spec('waveshare_epd'),"
                  "{'numpy', 'PIL'} & set(sys.modules))").stdout == "None set()\n"


@pytest.fixture
def venv(tmp_path):
    """An isolated one, with Pillow alone."""
    folder = tmp_path / "venv"
    python("-m", "venv", "--without-pip", folder)
    (next(folder.glob("lib/*/site-packages")) / "PIL").symlink_to(Image.__file__.rpartition("/")[0])
    return folder


def test_a_venv_that_lacks_epd_is_turned_on_and_off(tmp_path, venv):
    script = application(tmp_path / "app", "beside the script")
    options = {"program": venv / "bin/python", "env": {"PYTHONPATH": "",
                                                       "EPD_EMULATE": tmp_path / "panel"}}
    assert python("-m", "epd.venv", "on", venv).stdout == "on\n"
    python(script, **options)
    assert is_black(tmp_path / "panel")
    assert python("-m", "epd.venv", "off", program=venv / "bin/python").stdout == "off\n"
    assert "the copy was loaded" in python(script, status=1, **options).stderr
    assert "no virtual environment" in python("-m", "epd.venv", "on", status=2).stderr


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_package_installs_and_shows_a_picture(tmp_path, venv, source):
    tree = tmp_path / "tree"
    shutil.copytree(SOURCE / "userland/python", tree / "userland/python")
    shutil.copy(SOURCE / "pyproject.toml", tree)
    subprocess.run("git init -q && git add . && git -c user.name=t -c user.email=t@t commit -qm t",
                   shell=True, cwd=tree, check=True)
    offline = ["--quiet", "--no-index", "--no-build-isolation", "--no-cache-dir"]
    wanted = f"git+file://{tree}"
    if source == "wheel":
        python("-m", "pip", "wheel", *offline, "-w", tmp_path, tree, env={"PYTHONPATH": ""})
        (wanted,) = tmp_path.glob("epdfb-*-py3-none-any.whl")
    python("-m", "pip", "install", *offline, "--target", next(venv.glob("lib/*/site-packages")),
           wanted, env={"PYTHONPATH": ""})
    script = application(tmp_path / "app", "loose")
    environment = {"PYTHONPATH": "", "EPD_EMULATE": tmp_path / "panel", "LD_LIBRARY_PATH": ""}
    options = {"program": venv / "bin/python", "cwd": tmp_path, "env": environment}
    if not subprocess.run(["/sbin/ldconfig", "-p"], capture_output=True).stdout.count(b"libepd."):
        assert "install the package libepd0" in python("-m", "epd.run", script, status=1,
                                                       **options).stderr
    environment["LD_LIBRARY_PATH"] = BUILD / "userland/lib/api"
    python("-m", "epd.run", script, **options)
    assert is_black(tmp_path / "panel")


def test_a_library_that_is_too_old_is_named(tmp_path):
    subprocess.run(["cc", "-shared", "-xc", "/dev/null", "-o", tmp_path / "libepd.so.0"],
                   check=True)
    error = python("-c", "import epd; epd.open()", status=1, env={
        "PYTHONPATH": SOURCE / "userland/python", "LD_LIBRARY_PATH": tmp_path,
        "PYTHONDONTWRITEBYTECODE": "1"}).stderr
    assert "too old" in error.splitlines()[-1]


@pytest.mark.filterwarnings("error")
def test_a_vendors_habits_cost_nothing(vendors):  # noqa: F811
    driver = vendors.load("waveshare_epd.epd2in13_V3").EPD()
    driver.init()
    page = Image.new("1", SIZE, 1)
    driver.displayPartBaseImage(driver.getbuffer(page))

    def tick(count):
        page.paste(noise((16, 16), count), (8, 8))
        driver.init(driver.lut_partial_update)
        before = vendors.report["bytes"]
        return (vendors.kind_of(lambda: driver.displayPartial(driver.getbuffer(page))),
                vendors.report["bytes"] - before)

    assert tick(0)[0] == "partial"
    kind, cost = tick(1)
    assert kind == "partial" and cost < 200
    with pytest.warns(match="ghosting budget"):
        assert any(tick(count)[0] == "full" for count in range(2, 200))
    before = vendors.report["delay_ms"]
    driver.sleep()
    assert vendors.report["asleep"] and vendors.report["delay_ms"] == before
    assert tick(0)[0] == "partial"


def test_raw_commands_warn_once_and_reach_nothing(tmp_path):
    (tmp_path / "app.py").write_text(
        "from waveshare_epd import epd2in9_V2\npanel = epd2in9_V2.EPD()\npanel.init()\n"
        "panel.send_command(0x30)\npanel.send_data(1)\npanel.send_command(0x30)\n")
    result = python("-m", "epd.run", tmp_path / "app.py", env={"EPD_EMULATE": tmp_path / "panel"})
    assert result.stderr.count("are ignored") == 1 and "app.py:4" in result.stderr
    assert json.loads((tmp_path / "panel/report.json").read_text())["bytes"] == 0


def test_another_panel_or_an_unknown_module_is_named(vendors, monkeypatch):  # noqa: F811
    with pytest.raises(ImportError, match="the nearest are .*epd2in13_V4"):
        vendors.load("waveshare_epd.epd2in13_V5")
    monkeypatch.setenv("EPD_PANEL", "waveshare-2in13-v3")
    with pytest.raises(Exception, match="of waveshare-2in13-v4, but the panel here is .*-v3"):
        vendors.load("waveshare_epd.epd2in13_V4").EPD().init()
    assert "waveshare_epd.epd2in13_V5" not in sys.modules
