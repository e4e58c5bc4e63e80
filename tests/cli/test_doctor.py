# SPDX-License-Identifier: MIT
"""The doctor on emulated panels. tests/boot has the links that need a kernel."""
import platform
import re

import pytest

PANEL = "waveshare-2in9-v2"


def test_a_healthy_panel_passes_and_keeps_its_picture(emulated, each_panel):
    panel = emulated(each_panel["id"])
    panel("test-card")
    before = panel.glass.tobytes()
    assert "BUSY answers a command" in panel("doctor").stdout
    report = panel.report
    assert (report["refreshes"], report["warnings"], report["asleep"]) == (0, [], True)
    assert panel.glass.tobytes() == before
    assert panel.status["glass_known"]


def test_an_unplugged_panel_is_found_out(emulated, each_panel):
    error = emulated(each_panel["id"])("doctor", "--fault", "unplugged", status=1).stderr
    assert "panel: " in error and "check the ribbon cable" in error
    assert "another controller family" not in error


@pytest.mark.parametrize("fitted, named", [(PANEL, "gdew0154i9fc"), ("gdew0154i9fc", PANEL)])
def test_the_wrong_family_is_found_out_without_a_byte(epdctl, emulated, fitted, named):
    panel = emulated(fitted)
    panel("clear")
    error = epdctl("doctor", "--panel", named, "--emulate", panel.folder, status=1).stderr
    assert "another controller family" in error and "ribbon" not in error
    assert panel.report["bytes"] == 0


def test_it_stops_at_the_first_break(epdctl, tmp_path):
    result = epdctl("doctor", "--panel", PANEL, "--board", "waveshare",
                    "--spi", tmp_path / "spidev9.9", status=1)
    assert [line.split()[:2] for line in result.stdout.splitlines()] == [["ok", "settings"]]
    assert "spi: there is no SPI device" in result.stderr


def test_a_bus_with_no_chip_select_does_not_pass(emulated, each_panel):
    error = emulated(each_panel["id"])("doctor", "--fault", "no-chip-select", status=1).stderr
    assert "panel: no response" in error


def test_the_report_has_each_modes_times_and_no_picture(emulated, photos, tmp_path):
    panel = emulated(PANEL)
    panel("show", photos / "rocket.jpg")
    panel("doctor", "--report", tmp_path / "report")
    assert panel.report["refreshes"] == 4 and panel.report["asleep"]
    text = (tmp_path / "report").read_text("ascii")
    assert len(text) < 6000 and "rocket" not in text
    assert platform.release() in text and f"panel        {PANEL}" in text

    times = re.findall(r"== (\w+) mode\n.*?\n  refresh +([\d.]+) ms +about ([\d.]+) ms", text, re.S)
    assert [mode for mode, _, _ in times] == ["full", "fast", "partial", "gray"], text
    for _, measured, expected in times:
        assert float(measured) == pytest.approx(float(expected), rel=0.5)


def test_the_report_of_a_failure_is_written_too(emulated, tmp_path):
    panel = emulated(PANEL)
    error = panel("doctor", "--report", tmp_path / "report", "--fault", "unplugged", status=1)
    assert error.stderr.removeprefix("epdctl: ") in (tmp_path / "report").read_text()


def test_a_report_that_cannot_be_written_leaves_the_glass(emulated, tmp_path):
    panel = emulated(PANEL)
    panel("test-card")
    assert "nowhere" in panel("doctor", "--report", tmp_path / "nowhere/report", status=1).stderr
    assert panel.status["refreshes"]["full"] == 1
