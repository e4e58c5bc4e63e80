# SPDX-License-Identifier: MIT
"""What `make install` leaves, used from outside the checkout."""
import os
import re

import pytest
from PIL import Image, ImageChops
from support import BUILD, OUTSIDE, SOURCE, assert_shows, run, top_half_black

PREFIX = "opt/e paper"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    # --old-file: the programs are built, and other tests are running them.
    run("make", "-C", SOURCE, "--old-file=all", "install", f"BUILD={BUILD}", f"PREFIX=/{PREFIX}",
        f"DESTDIR={stage}")
    return stage / PREFIX


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("EPD_CONFIG_DIR", str(tmp_path / "etc"))


def badge_of(program, **variables):
    top_half_black().save("half.png")
    run(program, "half.png", env=os.environ | variables | {
        "EPD_PANEL": "waveshare-2in9-v2", "EPD_EMULATE": f"{program}.panel"})
    glass = Image.open(f"{program}.panel/glass.png").convert("RGB")
    assert ImageChops.difference(glass, top_half_black()).getbbox()[1::2] == (16, 48)
    return glass.tobytes()


def test_the_installed_epdctl_shows_a_picture(prefix, tmp_path):
    top_half_black().save("half.png")
    run(prefix / "bin/epdctl", "show", "half.png", "--panel", "waveshare-2in9-v2",
        "--emulate", "panel")
    assert_shows(tmp_path / "panel", top_half_black())


def test_the_unit_names_the_daemon_without_destdir(prefix):
    unit = (prefix / "lib/systemd/system/epdd@.service").read_text()
    assert f'\nExecStart="/{PREFIX}/bin/epdd" %i\n' in unit


def test_an_outside_project_finds_the_cmake_package(prefix, tmp_path):
    run("cmake", "-S", OUTSIDE, "-B", ".", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", ".")
    run("./half")
    assert_shows(tmp_path / "panel", top_half_black())
    assert badge_of("./badge-c") == badge_of("./badge-cpp")


def test_pkg_config_gives_the_flags(prefix, tmp_path):
    folder = next(prefix.glob("lib*/**/pkgconfig"))
    run("sh", "-c", 'eval c++ -std=c++20 -o half \\"$0\\" "$(pkg-config --cflags --libs epd)"',
        OUTSIDE / "half.cpp", env=os.environ | {"PKG_CONFIG_PATH": str(folder)})
    run("./half", env=os.environ | {"LD_LIBRARY_PATH": str(folder.parent)})
    assert_shows(tmp_path / "panel", top_half_black())

    run("sh", "-c", 'eval cc -std=c99 -o badge \\"$0\\" "$(pkg-config --cflags --libs epd)"',
        OUTSIDE / "badge.c", env=os.environ | {"PKG_CONFIG_PATH": str(folder)})
    badge_of("./badge", LD_LIBRARY_PATH=str(folder.parent))


def test_the_manual_page_has_every_command_and_option_of_show(prefix):
    page = (prefix / "share/man/man1/epdctl.1").read_text().replace("\\-", "-")
    listing = run(prefix / "bin/epdctl", "--help").stdout.partition("Subcommands:")[2]
    commands = re.findall(r"^  ([a-z-]+)", listing, re.MULTILINE)
    assert "doctor" in commands
    assert [name for name in commands if not re.search(rf"^\.B\w* {name}\b", page, re.M)] == []
    options = [option for command in ("show", "text", "doctor", "screenshot") for option in
               re.findall(r"--[a-z-]+", run(prefix / "bin/epdctl", command, "--help").stdout)]
    assert [name for name in options if name not in page] == []


def test_the_installed_sign_runs_and_its_manual_has_every_option(prefix):
    pages = "".join(page.read_text() for page in prefix.glob("share/man/man1/*"))
    options = re.findall(r"--[a-z-]+", run(prefix / "bin/epd-sign", "--help").stdout)
    assert {name for name in options if name not in pages.replace("\\-", "-")} == {"--version"}


@pytest.mark.parametrize("line, words", [
    ("do", ["doctor"]),
    ("waveform pl", ["plot"]),
    ("show a.png --dit", ["--dither"]),
    ("show a.png --fit co", ["contain", "cover"]),
    ("show --panel gdep05", ["gdep0565d90"]),
    ("clear --board ", ["waveshare", "waveshare-12in48", "inky", "adafruit-bonnet", "despi-c02"]),
    ("mode fa", ["fast"]),
    ("show ", []),
])
def test_completion(prefix, line, words):
    script = """. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _epdctl "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
    said = run("bash", "-c", script, prefix / "share/bash-completion/completions/epdctl",
               prefix / "bin/epdctl", *line.split(" "))
    assert said.stdout.split() == words
