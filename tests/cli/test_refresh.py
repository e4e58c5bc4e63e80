# SPDX-License-Identifier: MIT
"""Modes, saved state and care, from one epdctl process to the next."""
import subprocess

import pytest
from PIL import Image

from conftest import EPDCTL


@pytest.fixture
def square(tmp_path):
    """square(x) is a 128x296 picture with a black square at x."""
    def make(x):
        image = Image.new("RGB", (128, 296), "white")
        image.paste("black", (x, 260, x + 16, 276))
        image.save(tmp_path / f"{x}.png")
        return tmp_path / f"{x}.png"
    return make


@pytest.fixture
def panel(emulated, square):
    shown = emulated("waveshare-2in9-v2")
    shown("show", square(0))
    return shown


def counts(panel):
    return {mode: count for mode, count in panel.status["refreshes"].items() if count}


def test_a_new_process_refreshes_partially(panel, square):
    panel("show", square(40))
    assert panel.report["busy_ms"] < 1500
    assert panel.glass.tobytes() == Image.open(square(40)).tobytes()
    assert counts(panel) == {"full": 1, "partial": 1}
    assert panel.status["ghosting"] == {"worst": 1, "budget": 20, "cap": 50}


def test_no_change_means_no_traffic_unless_a_mode_is_named(panel, square):
    panel("show", square(0))
    assert (panel.report["bytes"], panel.report["asleep"]) == (0, True)
    panel("show", square(0), "--mode", "fast")
    assert counts(panel) == {"full": 1, "fast": 1}


def test_lost_state_means_a_full_refresh(panel, square):
    (panel.folder / "host.state").write_bytes(b"")
    assert "host.state" in panel("show", square(40)).stderr
    assert counts(panel) == {"full": 1}
    assert panel.glass.tobytes() == Image.open(square(40)).tobytes()


def test_refresh_redraws_the_saved_picture(panel, square):
    panel("refresh")
    assert panel.report["refreshes"] == 1
    assert panel.glass.tobytes() == Image.open(square(0)).tobytes()


@pytest.mark.parametrize("command", ["clear", "park"])
def test_clear_and_park_end_white_and_asleep(panel, command):
    panel(command)
    assert panel.glass.getcolors() == [(128 * 296, (255, 255, 255))]
    assert panel.report["asleep"]


def test_sleep_reaches_a_panel_that_was_never_driven(emulated):
    fresh = emulated("gdew0154i9fc")
    fresh("sleep")
    assert (fresh.report["asleep"], fresh.report["refreshes"]) == (True, 0)


def test_the_mode_is_kept(panel, square):
    panel("mode", "FAST")
    assert panel("mode").stdout == "fast\n"
    panel("show", square(40))
    assert counts(panel) == {"full": 1, "fast": 1}


def test_cold_gives_the_otp_refresh_and_a_warning(panel, square):
    assert "-5.0 C is outside" in panel("show", square(40), "--temperature=-5").stderr
    assert counts(panel) == {"full": 2}
    assert 0x32 not in dict(panel.commands)


def test_status_shows_the_sensor(panel, config, tmp_path):
    (tmp_path / "temp").write_text("41000\n")
    (config / "epd.toml").write_text(f"[temperature]\nsource = '{tmp_path}/temp'\noffset = -20")
    assert panel.status["temperature"] == {
        "celsius": 21, "source": f"{tmp_path}/temp", "offset": -20, "error": None}
    assert "21.0 C" in panel("status").stdout


def test_the_clean_pass_comes_before_the_picture(emulated, photos):
    colour = emulated("gdep0565d90")
    colour("show", photos / "rocket.jpg", "--clean")
    planes = [set(data) for command, data in colour.commands if command == 0x10]
    assert (len(planes), planes[0], colour.report["refreshes"]) == (2, {0x77}, 2)


def test_programs_on_one_panel_take_turns(panel, square):
    target = ["--panel", panel.panel, "--emulate", panel.folder]
    jobs = [subprocess.Popen([EPDCTL, "show", square(x), *target]) for x in range(8, 56, 8)]
    assert [job.wait(120) for job in jobs] == [0] * 6
    assert counts(panel) == {"full": 1, "partial": 6}
    assert sorted(panel.glass.getcolors())[0] == (16 * 16, (0, 0, 0))


def test_status_says_when_the_next_full_refresh_is_due(emulated):
    spaced = emulated("gdew0154i9fc")
    assert spaced.status["next_full_refresh_s"] == 0
    spaced("test-card")
    assert 170 < spaced.status["next_full_refresh_s"] <= 180
    assert "a full one is due in 1" in spaced("status").stdout
