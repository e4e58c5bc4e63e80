# SPDX-License-Identifier: MIT
"""The panel list, and users' own panel, board and palette files."""
import json
import re
import resource
import subprocess

import pytest
from conftest import EPDCTL, SOURCE

DATA = SOURCE / "userland" / "data"
SAMPLE = (DATA / "panels" / "waveshare-2in9-v2.toml").read_text().replace(
    'inks = "mono"', "inks = { black = [57, 48, 57], white = [255, 255, 255] }")
DERIVED = 'format = 1\nname = "Mine"\nevidence = "None"\nbase = "{}"\n'

SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "upper case": lambda text: text.upper().encode(),
    "lower case": lambda text: text.lower().encode(),
    "stray spaces": lambda text: re.sub(r'= "(\w)', r'=   " \1', text).replace("3C ", "3C  ")
    .encode(),
    "0x": lambda text: text.replace('"01 27 01 00"', '"0x01, 0x27, 0X01, 0x0"').encode(),
}


def listed(epdctl, *words):
    return [panel["id"] for panel in json.loads(epdctl("panels", "--json", *words).stdout)]


def test_json_has_the_promised_fields(epdctl):
    (panel,) = json.loads(epdctl("panels", "--json", "gdem0097z61").stdout)
    assert "datasheet" in panel.pop("evidence")
    assert panel.items() >= {"id": "gdem0097z61", "controller": "SSD1680", "width": 88,
                             "height": 184, "inks": ["black", "white", "red"],
                             "modes": ["full", "partial"]}.items()


@pytest.mark.parametrize("words, found, missing", [
    ("2.13", "waveshare-2in13-v3 inky-phat-red gdem0213b74", "waveshare-2in9-v2"),
    ("250x122", "waveshare-2in13b-v4", "waveshare-2in13b-v3"),
    ('4"', "inky-impression-4in waveshare-4in01f", "waveshare-4in2-v2"),
    ("INKY spectra", "inky-impression-7in3-spectra6", "inky-impression-7in3 waveshare-7in3e"),
    ("2.13 red", "waveshare-2in13b-v3 gdey0213z98 waveshare-2in13g-v1", "waveshare-2in13-v4"),
    ("7.5 V2", "waveshare-7in5-v2 waveshare-7in5b-v2-old", "waveshare-7in5-v1"),
    ("2.9inch e-Paper Module (B) V4", "waveshare-2in9b-v4", "waveshare-2in9b-v3 waveshare-2in9c"),
    ("epd2in13bc", "waveshare-2in13b-v1 waveshare-2in13c", "waveshare-2in13b-v3"),
])
def test_a_panel_is_found_by_what_its_label_or_shop_says(epdctl, words, found, missing):
    ids = listed(epdctl, *words.split())
    assert set(found.split()) <= set(ids) and not set(missing.split()) & set(ids)
    assert listed(epdctl, words) == ids


def test_a_part_number_or_a_drivers_name_finds_one_panel(epdctl):
    assert listed(epdctl, "epd2in13_V4") == ["waveshare-2in13-v4"]
    assert listed(epdctl, "epd2in13b_V3") == ["waveshare-2in13b-v3"]
    assert listed(epdctl, "GDEY029T94") == ["gdey029t94"]
    assert listed(epdctl, "GDEY0213F51") == ["waveshare-2in13g-v1"]
    assert "no panel matches" in epdctl("panels", "31.2", status=1).stderr


def test_a_search_tells_revisions_apart_and_gives_the_evidence(epdctl):
    text = epdctl("panels", "epd2in13b_V3").stdout
    assert re.search(r"waveshare-2in13b-v3 +UC8151; 104x212\n", text)
    assert re.search(r"waveshare-2in13b-v4 +SSD1680; 122x250\n", text)
    assert " vendor " in text and "rests on: Waveshare's epd2in13b_V3 driver" in text
    assert "take waveshare-7in5-v2-old" in epdctl("panels", "7.5", "V2").stdout
    assert "full,partial? " in epdctl("panels", "waveshare-3in52").stdout


def test_the_list_shows_controller_and_revision(epdctl):
    assert re.search(r"waveshare-2in13-v4 +SSD1680 +122x250 +2 +full,fast,partial .* 2.13 inch V4",
                     epdctl("panels").stdout)


@pytest.mark.parametrize("name", ["WaveShare-2IN13-v4", "EPD2in13_v4"])
def test_ids_and_aliases_go_in_any_case(emulated, name):
    assert emulated(name).status["panel"] == "waveshare-2in13-v4"


def test_the_manual_lists_and_counts_the_panels_as_the_data_has_them(epdctl):
    page = subprocess.check_output([SOURCE / "tools/list-panels", EPDCTL], text=True)
    assert (SOURCE / "Documentation/panel-list.md").read_text() == page
    assert f"[{len(listed(epdctl))} panels]" in (SOURCE / "README.md").read_text()


def test_a_file_states_only_what_differs_from_its_base(epdctl, emulated, tmp_path):
    (tmp_path / "first.toml").write_text(
        DERIVED.format("waveshare-2in9-v2") + 'without = ["gray"]\nfull.setup = ["3C 01"]\n')
    (tmp_path / "mine.toml").write_text(DERIVED.format("first.toml") + 'inks = "mono"\n')
    (panel,) = json.loads(epdctl("panels", "--json", "--check", tmp_path / "mine.toml").stdout)
    assert (panel["modes"], panel["aliases"]) == (["full", "fast", "partial"], [])
    mine, shipped = emulated(tmp_path / "mine.toml"), emulated("waveshare-2in9-v2", "shipped")
    for panel in (mine, shipped):
        panel("clear")
    assert mine.commands == [(code, b"\x01" if code == 0x3C else data)
                             for code, data in shipped.commands]


def test_a_file_can_build_on_the_one_it_replaces_and_changes_no_other(epdctl, config):
    (config / "panels").mkdir()
    (config / "panels/waveshare-2in13b-v1.toml").write_text(
        DERIVED.format("waveshare-2in13b-v1") + "height = 100\n")
    assert 'base = "waveshare-2in13b-v1"' in (DATA / "panels/waveshare-2in13c.toml").read_text()
    heights = {panel["id"]: panel["height"]
               for panel in json.loads(epdctl("panels", "--json", "2.13").stdout)}
    assert (heights["waveshare-2in13b-v1"], heights["waveshare-2in13c"]) == (100, 212)


@pytest.mark.parametrize("base, more, cause", [
    ("mine.toml", "", "mine.toml:4: the bases go round in a circle"),
    ("waveshare-2in9-v", "", "mine.toml:4: unknown panel"),
    ("gone.toml", "", "mine.toml:4: cannot open"),
    ("waveshare-2in9-v2", 'without = ["grey"]', "did you mean gray"),
    ("waveshare-2in9-v2", 'inks = "mnoo"', "mine.toml:5: unknown palette"),
    ("waveshare-2in9-v2", 'controller = "UC8151"', "waveshare-2in9-v2.toml (built in):"),
    ("waveshare-1in54g", 'init = ["90 00"]', "programs the OTP"),
    ("waveshare-1in54g", 'init = ["4D 78"]', "needs a command 61"),
    ("waveshare-2in9-v1", 'init = ["37 00"]', "programs the OTP"),
    ("waveshare-13in3e", 'init = ["chip 1: 91"]', "programs the OTP"),
    ("waveshare-10in85", 'init = ["90 00"]', "programs the OTP"),
    ("waveshare-13in3e", 'init = ["chip 2: 04"]', "with chips from 0 to 1"),
    ("waveshare-5in79", 'init = ["chip 1: 3C 80"]', "cannot be meant for only some chips"),
    ("waveshare-13in3e", "chips = [{width = 600}, {x = 598, width = 600}]", "overlaps"),
    ("waveshare-13in3e", "chips = [{width = 600}, {x = 600, width = 598}]", "undriven"),
    ("waveshare-13in3e", "chips = [{width = 598}, {x = 598, width = 602}]", "fit the 600x1600"),
    ("waveshare-13in3e", 'addressing = "a2"', "no driver is known to address 2 of the EL133UF1"),
    ("it8951-6in", 'init = ["04"]', "one that the driver sends itself"),
    ("it8951-6in", "vcom = -1.5", "unknown key"),
])
def test_a_fault_in_a_derived_file_is_named(epdctl, tmp_path, base, more, cause):
    (tmp_path / "mine.toml").write_text(DERIVED.format(base) + more)
    assert cause in epdctl("panels", "--check", "mine.toml", cwd=tmp_path, status=1).stderr


def test_a_copied_file_is_a_new_panel_and_a_bad_one_disables_only_itself(epdctl, emulated, config):
    before = listed(epdctl)
    (config / "panels").mkdir()
    (config / "panels" / "A-Mine.toml").write_text(SAMPLE)
    (config / "panels" / "gdem0097z61.toml").write_text("format = 1\nwidht = 3\n")
    assert listed(epdctl) == ["a-mine"] + [name for name in before if name != "gdem0097z61"]
    assert "gdem0097z61.toml:2" in epdctl("panels").stderr
    assert "did you mean width" in emulated("gdem0097z61", "bad")("clear", status=1).stderr
    assert emulated("epd2in9_V2", "alias").status["panel"] == "waveshare-2in9-v2"
    emulated("a-mine")("test-card")


@pytest.mark.parametrize("offset", [0, 8, 16])
def test_glass_that_starts_at_any_source_shows_all_four_edges(emulated, tmp_path, offset):
    text = SAMPLE.replace("21 00 80", "21 00 00").replace(
        "first_source = 8", f"first_source = {offset}\nram_offset = {offset}")
    (tmp_path / "mine.toml").write_text(text)
    mine, shipped = emulated(tmp_path / "mine.toml"), emulated("waveshare-2in9-v2", "shipped")
    for mode, rotation in [("full", 0), ("partial", 180)]:
        for panel in (mine, shipped):
            panel("test-card", "--mode", mode, "--rotate", rotation)
        assert mine.glass == shipped.glass


@pytest.mark.parametrize("how", SAVED_AS)
def test_a_file_as_people_save_it_sends_what_a_clean_one_does(emulated, tmp_path, how):
    (tmp_path / "mine.toml").write_bytes(SAVED_AS[how](SAMPLE))
    mine, shipped = emulated(tmp_path / "mine.toml"), emulated("waveshare-2in9-v2", "shipped")
    for panel in (mine, shipped):
        panel("test-card")
    assert mine.commands == shipped.commands


@pytest.mark.parametrize("good, bad, cause", [
    ("width = 128", "widht = 128", "did you mean width"),
    ("width = 128", "width = 184", "from 16 to 176"),
    ("first_source = 8", "first_source = 4", "steps of 8"),
    ('"SSD1680"', '"SSD1690"', "did you mean SSD1680"),
    ("format = 1", "format = 2", "update epd"),
    ('"18 80"', '"30 3C"', "programs the OTP"),
    ('"18 80"', '"18 8G"', "not a byte"),
    ('"18 80"', '"18 80 00"', "takes 1 data bytes, not 2"),
    ('"18 80"', '"04 7F 00 32"', "outside the datasheet"),
    ('"18 80"', '"22 F7", "20"', "would refresh the glass"),
    ('"18 80"', '"18 80", "delay 5 s"', "delay 5 ms"),
    ('"waveshare-2in9-v2-fast"', '"waveshare-2in9-v2-fat"', "did you mean"),
    ('"waveshare-2in9-v2-fast"', '"gdew0154t8-fast"', "wrong controller family"),
    ('update = "CC"', 'update = "C0"', "drive the glass"),
    ("black = 0, white = 1", "black = 1, white = 1", "code of another ink"),
    ("white = [255, 255, 255]", 'white = "snow"', "must be a colour"),
])
def test_check_names_the_line_at_fault(epdctl, tmp_path, good, bad, cause):
    line = SAMPLE[:SAMPLE.index(good)].count("\n") + 1
    (tmp_path / "mine.toml").write_text(SAMPLE.replace(good, bad, 1))
    error = epdctl("panels", "--check", "mine.toml", cwd=tmp_path, status=1).stderr
    assert f"mine.toml:{line}: " in error and cause in error


def test_check_finds_a_waveform_beside_the_file_and_sends_delays(epdctl, emulated, tmp_path):
    (tmp_path / "own.toml").write_bytes(
        (DATA / "waveforms" / "waveshare-2in13-v3-full.toml").read_bytes())
    (tmp_path / "mine.toml").write_text(SAMPLE.replace('"waveshare-2in9-v2-full"', '"own.toml"')
                                        .replace('"18 80"', '"18 80", "delay 7 ms"'))
    assert "mine " in epdctl("panels", "--check", tmp_path / "mine.toml").stdout
    panel = emulated(tmp_path / "mine.toml")
    panel("clear")
    assert dict(panel.commands)[0x32][:3] == b"\x80\x4a\x40"
    assert "\ndelay 7\n" in panel.trace


def test_names_from_a_file_stay_text(epdctl, config):
    (config / "panels").mkdir()
    (config / "panels" / "mine.toml").write_text(
        SAMPLE.replace("Waveshare 2.9 inch V2", r'\u001b[2J\"\n'))
    assert "\x1b" not in epdctl("panels").stdout
    assert json.loads(epdctl("panels", "--json", "mine").stdout)[0]["name"] == '\x1b[2J"'


@pytest.mark.parametrize("command", [("panels", "--check"), ("waveform", "check"),
                                     ("waveform", "import"), ("clear", "--board")])
def test_an_endless_file_is_refused_under_a_memory_cap(epdctl, command):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (128 << 20, 128 << 20))
    limit = 4096 if "import" in command else 256
    assert f"limit of {limit} KiB" in epdctl(*command, "/dev/zero", preexec_fn=cap, status=1).stderr


def test_a_board_file_is_checked(epdctl, tmp_path):
    text = (DATA / "boards" / "waveshare.toml").read_text()
    (tmp_path / "hat.toml").write_text(text.replace("busy", "bsuy"))
    error = epdctl("clear", "--panel", "gdep0565d90", "--board", tmp_path / "hat.toml", status=1)
    assert re.search(r"hat.toml:\d+: .*did you mean busy", error.stderr)
