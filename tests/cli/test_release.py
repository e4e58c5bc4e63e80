# SPDX-License-Identifier: MIT
"""What each release published and stored still works. tests/release has a folder for each."""
import json
import runpy
import tarfile

import pytest
from PIL import Image

from conftest import BUILD, SOURCE

RELEASES = SOURCE / "tests/release"
pytestmark = pytest.mark.parametrize("release", sorted(RELEASES.glob("[0-9]*")),
                                     ids=lambda path: path.name)
PANELS = ["waveshare-2in9-v2", "gdew0154i9fc"]


@pytest.fixture
def stored(release, tmp_path):
    """The release's data files are the user's own, in the place of /etc/epd."""
    with tarfile.open(release / "stored.tar.xz") as archive:
        archive.extractall(tmp_path)
    return tmp_path


def test_symbols_flags_fields_ioctls_and_parameters_are_all_there(release):
    today = runpy.run_path(RELEASES / "interface.py")["interface"](SOURCE, BUILD)
    promised = (release / "interface.txt").read_text().splitlines()
    assert promised and [fact for fact in promised if fact not in today] == []


def test_its_panel_and_waveform_files_show_the_test_card(epdctl, emulated, stored, monkeypatch):
    assert epdctl("panels").stderr == ""
    files = sorted(stored.glob("etc/panels/*"))
    for file in files:
        emulated(file, file.stem + ".then")("test-card")
    for file in stored.glob("etc/waveforms/*"):
        epdctl("waveform", "check", file)

    monkeypatch.setenv("EPD_CONFIG_DIR", "/nonexistent")
    assert files
    for file in files:
        now = emulated(file.stem, file.stem + ".now")
        now("test-card")
        assert now.glass == emulated(file, file.stem + ".then").glass, file.stem


def test_its_board_files_lead_to_the_bus(epdctl, stored):
    errors = {epdctl("doctor", "--panel", PANELS[0], "--board", file, "--eeprom", "none",
                     "--spi", stored / "spidev9.9", status=1).stdout.split()[1]
              for file in stored.glob("etc/boards/*")}
    assert errors == {"settings"}


@pytest.mark.parametrize("name", PANELS)
def test_its_state_keeps_the_picture_mode_and_counts(emulated, stored, name):
    panel = emulated(name, name)
    then, now = json.loads((stored / f"{name}.json").read_text()), panel.status
    for field in ("mode", "glass_known", "refreshes", "ghosting", "state"):
        assert now[field] == then[field], field
    panel("screenshot", "-o", stored / "known.png")
    assert Image.open(stored / "known.png").convert("RGB") == panel.glass

    assert panel("show", stored / f"{name}.png", "--palette", stored / "inks.toml").stderr == ""
    assert panel.status["refreshes"]["partial"] == then["refreshes"]["partial"] + 1
    assert panel.glass.tobytes() == Image.open(stored / f"{name}.png").convert("RGB").tobytes()


@pytest.mark.parametrize("name", PANELS)
def test_its_traces_replay(emulated, stored, name):
    panel = emulated(name, "replayed")
    panel("replay", stored / f"{name}.trace")
    assert panel.glass.tobytes() == Image.open(stored / f"{name}.png").convert("RGB").tobytes()
