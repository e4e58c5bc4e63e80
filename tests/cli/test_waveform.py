# SPDX-License-Identifier: MIT
"""Importing, checking, plotting and using waveforms."""
from xml.etree import ElementTree

import pytest

PANEL = "waveshare-2in9-v2"


def solomon_table():
    """A partial waveform that no panel ships: 13 frames, run twice."""
    table = bytearray(153)
    table[12], table[24], table[60], table[66] = 0x80, 0x40, 13, 1
    table[144:150] = b"\x22" * 6
    return bytes(table)


TAIL = bytes.fromhex("22 17 41 b0 32 30")
WHOLE = solomon_table() + TAIL
ULTRACHIP = {name: bytes([levels, 0x1b, 1, 0, 0, 1]).ljust(size, b"\0") for name, levels, size in
             [("vcom", 0, 44), ("ww", 0, 42), ("bw", 0x80, 42), ("wb", 0x40, 42), ("bb", 0, 42)]}


def spelt(data, form="0x{:02X}", gap=", "):
    return gap.join(form.format(byte) for byte in data)


SHARED_AS = {
    "raw": WHOLE,
    "C": f"#include <a.h>\n/* {{1}} */ const uint8_t lut[159] PROGMEM =\n{{ // 0x99\n"
         f"{spelt(WHOLE)},\n}};\n".encode(),
    "Python": f"self.lut_2 = [  # [0x99]\r\n{spelt(WHOLE, '{}')}]".encode("utf-8-sig"),
    "tuple": f"LUT = bytes(({spelt(WHOLE, '0x{:x}')}))".encode("utf-16"),
    "Rust": f"#[rustfmt::skip]\npub(crate) const LUT: [u8; 159] = [\n{spelt(WHOLE, '{}u8')}];\n"
            f"fn name<'a>(x: &'a str) -> &'a str {{ let y = [x; 2]; x }}".encode(),
    "Rust slice": f"static LUT: &[u8] = &[{spelt(WHOLE, '0b{:09_b}')}];".encode(),
    "byte string": f"class A:\n    LUT = bytearray({WHOLE[:99]!r}\n  {WHOLE[99:]!r})".encode(),
    "defines": f"#define T1 0\n#undef T1\n#define T1 10 // drive\n# define T2 (T1 + 1 * 3)\n"
               "enum { N = 2 };\n"
               f"uint8_t lut[] = {{{spelt(WHOLE).replace('0x0D', 'T2')}}};".encode(),
    "command first": f"static const uint8_t LUT[] = {{0x32, {spelt(WHOLE)}}};".encode(),
    "web page": f"uint8_t lut[] = {{{spelt(WHOLE)}}};".replace(" ", "\u00a0").encode(),
    "bare hex": spelt(WHOLE, "{:02x}", " ").encode(),
}


@pytest.fixture
def imported(epdctl, tmp_path):
    def run(content, *options, status=0):
        (tmp_path / "lut").write_bytes(content)
        result = epdctl("waveform", "import", tmp_path / "lut", "-o", tmp_path / "lut.toml",
                        *options, status=status)
        assert (tmp_path / "lut.toml").exists() == (status == 0)
        return result.stderr if status else tmp_path / "lut.toml"
    return run


def show_with(panel, waveform, photos, *options, **keywords):
    return panel("show", photos / "camera.png", "--waveform", waveform, *options, **keywords)


@pytest.mark.parametrize("how", SHARED_AS)
def test_an_imported_table_reaches_the_controller_byte_for_byte(emulated, imported, photos, how):
    panel = emulated(PANEL)
    panel("clear")
    show_with(panel, imported(SHARED_AS[how]), photos)
    sent = dict(panel.commands)
    assert b"".join(sent[command] for command in (0x32, 0x3F, 0x03, 0x04, 0x2C)) == WHOLE
    assert panel.status["refreshes"]["partial"] == 1


@pytest.mark.parametrize("order", [list(ULTRACHIP), ["ww", "bw", "bb", "wb", "vcom"]])
def test_five_arrays_go_to_the_commands_that_their_names_say(emulated, imported, photos, order):
    panel = emulated("gdew0154i9fc")
    panel("clear")
    source = "".join(f"lut_{name}1 = [{spelt(ULTRACHIP[name])}]\n" for name in order)
    show_with(panel, imported(source.encode()), photos)
    sent = dict(panel.commands)
    assert [sent[command] for command in range(0x20, 0x25)] == list(ULTRACHIP.values())


def five_arrays(names, order=("vcom", "ww", "bw", "bb", "wb"), lead=False):
    """Out of the commands' order, as in ESPHome's 4.2 inch driver."""
    return "".join(
        f"const uint8_t {name}[] = {{"
        f"{spelt(bytes([0x20 + list(ULTRACHIP).index(lane)] * lead) + ULTRACHIP[lane])}}};\n"
        for name, lane in zip(names.split(), order)).encode()


@pytest.mark.parametrize("names", [
    "LUT_VCOM LUT_WHITE_TO_WHITE LUT_BLACK_TO_WHITE LUT_BLACK_TO_BLACK LUT_WHITE_TO_BLACK",
    "lutc lutww lutkw lutkk lutwk", "vcomDcLut w2wLut b2wLut b2bLut w2bLut",
    "lut_20_a lut_21_a lut_22_a lut_24_a lut_23_a", "EPD_R20 EPD_R21 EPD_R22 EPD_R24 EPD_R23",
    "lutVcom lutWhiteToWhite lutBlackToWhite lutBlackToBlack lutWhiteToBlack"])
def test_the_common_spellings_of_lanes_are_followed(imported, names):
    expected = imported(b"".join(ULTRACHIP.values())).read_text()
    assert imported(five_arrays(names)).read_text() == expected
    assert imported(five_arrays("p q x y z", lead=True)).read_text() == expected


@pytest.mark.parametrize("names, cause", [
    ("common keep lighten stay darken", "which table 'common' is"),
    ("lut_vcom lut_ww lut_bw lut_bb other", "which table 'other' is"),
    ("lut_vcom lut_ww lut_bw lut_bb lut_bw2", "are both the bw table"),
    ("lut_vcom lut_ww lut_bw lut_23_bb lut_24_wb", "could be the wb table or the bb one")])
def test_lanes_are_never_guessed(imported, names, cause):
    assert cause in imported(five_arrays(names), status=1)


def test_arrays_that_are_only_counted_go_by_their_order_with_a_warning(epdctl, tmp_path):
    (tmp_path / "lut").write_bytes(five_arrays("t0 t1 t2 t3 t4", ULTRACHIP))
    result = epdctl("waveform", "import", tmp_path / "lut")
    assert 'black_to_white = "-000"' in result.stdout and "tell no lanes" in result.stderr


def test_the_user_chooses_among_the_arrays_of_a_whole_driver(imported):
    driver = (b'#include "epd.h"\nstatic const char *names[] = {"a, b", "}"};\n'
              + five_arrays("vcom_fast ww_fast bw_fast bb_fast wb_fast")
              + five_arrays("common keep lighten stay darken")
              + f"const unsigned char Epd::WS_20_30[159] PROGMEM = {{{spelt(WHOLE)}}};\n".encode()
              + b"void f(int w) { for (int i = 0; i <= 9; i++) { uint8_t x = (w % 8 == 0); } }")
    error = imported(driver, status=1)
    assert "--array" in error and "WS_20_30 (159 bytes)" in error and "ww_fast (42 bytes)" in error
    assert "no array is called" in imported(driver, "--array", "slow*", status=1)
    for whole, choice in [(WHOLE, "ws_20_30"), (b"".join(ULTRACHIP.values()), "*_fast"),
                          (b"".join(ULTRACHIP.values()), "common,keep,lighten,darken,stay")]:
        assert imported(whole).read_text() == imported(driver, "--array", choice).read_text()


def test_the_loaded_waveform_is_the_one_that_runs(emulated, imported, photos):
    def busy_time(frames):
        panel = emulated(PANEL, f"panel-{frames}")
        panel("clear")
        show_with(panel, imported(WHOLE[:60] + bytes([frames]) + WHOLE[61:]), photos)
        return panel.report["busy_ms"]
    assert busy_time(23) - busy_time(13) == 2 * 10 * 20


def test_a_waveform_can_give_a_panel_grays(emulated, photos):
    panel = emulated("waveshare-2in13-v3")
    show_with(panel, "waveshare-2in7-v2-gray", photos, "--mode", "gray")
    assert {colour[0] for _, colour in panel.glass.getcolors()} == {0, 85, 170, 255}
    panel("refresh")
    assert {colour[0] for _, colour in panel.glass.getcolors()} == {0, 255}


@pytest.mark.parametrize("content, cause", [
    (WHOLE[:152], "152 bytes is the wrong length"),
    (WHOLE[:155] + b"\x4c" + WHOLE[156:], "vsh1 voltage code 4C is outside the datasheet"),
    (WHOLE[:154] + b"\x18" + WHOLE[155:], "gate voltage"),
    (WHOLE[:155] + b"\xa8" + WHOLE[156:], "vsh2 is above vsh1"),
    (WHOLE[:144] + b"\x88" + WHOLE[145:], "frame rate"),
    (WHOLE[:60] + b"\xff" * 7 + WHOLE[67:], "the limit is 120 s"),
    (bytes(153), "drives nothing"),
    (b"", "0 arrays"),
    (b"x = {\n0x00,\nT1}", "lut:3: 't1' is not a byte"),
    (b"x = [0x100]", "not a byte"),
    (b"x = [0, 010]", "not a byte"),
    (b"x = [0, -1]", "not a byte"),
    (b"#if A\n#define T 1\n#else\n#define T 2\n#endif\nx = {0, T}", "no single value"),
    (b"x = {0,\n#ifdef A\n1,\n#endif\n0}", "not a byte"),
    (b"x = [0, 1] + [0] * 151", "not a byte"),
    (b"x = b'\\x0'", "not a byte"),
    (b"x = {0x00,", "does not end"),
    (b"a = [0]\nb = [0]", "2 arrays"),
    ("".join(f"{name} = [{spelt(table[:41])}]\n" for name, table in ULTRACHIP.items()).encode(),
     "wrong length: 41 bytes"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_import_refuses(imported, content, cause):
    assert cause in imported(content, status=1)


@pytest.mark.parametrize("good, bad, cause", [
    ("vsh1 = 15", "vsh1 = 17.2", "outside the datasheet"),
    ("vcom = -1.2", "vcom = -3.1", "outside the datasheet"),
    ("[13, 0, 0, 0]", "[13, 0, 0]", "wrong length"),
    ('"+000"', '"+00"', "four levels"),
    ("runs", "rnus", "did you mean runs"),
    ("SSD168x", "UC8151", "other controller family"),
    ("[[table.group]]", "[[table.group]]\nframes = [1, 0, 0, 0]\n" * 12 + "[[table.group]]",
     "holds 12 groups"),
])
def test_a_bad_file_is_refused_before_any_traffic(epdctl, emulated, imported, photos, good, bad,
                                                  cause):
    path = imported(WHOLE)
    path.write_text(path.read_text().replace(good, bad))
    assert cause in epdctl("waveform", "check", path, status=1).stderr
    panel = emulated(PANEL)
    assert "lut.toml:" in show_with(panel, path, photos, status=1).stderr
    assert panel.report["bytes"] == 0


def test_the_wrong_family_is_refused_before_any_traffic(epdctl, emulated, imported, photos):
    assert "wrong controller family" in imported(WHOLE, "--panel", "gdew0154i9fc", status=1)
    path, panel = imported(WHOLE), emulated("gdew0154i9fc")
    epdctl("waveform", "check", path, "--panel", "gdew0154i9fc", status=1)
    assert "wrong controller family" in show_with(panel, path, photos, status=1).stderr
    assert panel.report["bytes"] == 0


def test_a_table_is_picked_by_temperature(emulated, imported, photos):
    path = imported(WHOLE)
    head, table = path.read_text().split("[[table]]\n")
    path.write_text(f"{head}[[table]]\ntemperature = [0, 9]\n{table.replace('[13,', '[40,')}"
                    f"[[table]]\ntemperature = [15, 30]\n{table}")
    for celsius, frames in [(5, 40), (20, 13), (12, None)]:
        panel = emulated(PANEL, f"at-{celsius}")
        panel("clear")
        result = show_with(panel, path, photos, "--temperature", celsius)
        assert dict(panel.commands).get(0x32, [None] * 61)[60] == frames
        assert ("outside the range" in result.stderr) == (frames is None)


def test_check_and_show_report_the_figures(epdctl, imported):
    path = imported(WHOLE)
    summary = " ".join(epdctl("waveform", "check", path).stdout.split())
    for figure in ["duration 520 ms", "vsh1 15 V", "vsl -15 V", "vcom -1.2 V", "gate 20 V",
                   "black_to_white -7.80 V s", "white_to_black +7.80 V s",
                   "white_to_white +0.00 V s"]:
        assert figure in summary
    phases = " ".join(epdctl("waveform", "show", path).stdout.split())
    assert "black_to_white - for 13 0 for 0 0 for 0 0 for 0 x2" in phases


def test_a_plot_is_svg_in_which_a_name_stays_text(epdctl, imported):
    path = imported(WHOLE)
    path.write_text(path.read_text().replace('"lut"', r'"<script>&\u0007\uFFFF"'))
    svg = ElementTree.fromstring(epdctl("waveform", "plot", path, "-o", "/dev/stdout").stdout)
    assert svg.find("{*}text").text.startswith("<script>&")
    assert len({trace.get("d").count("V") for trace in svg.iterfind("{*}path")}) == 2
    assert {element.tag.split("}")[1] for element in svg} == {"rect", "text", "path"}


def test_a_drivers_table_is_neither_overwritten_nor_taken_for_a_waveform_file(epdctl, tmp_path):
    source = tmp_path / "lut.c"
    source.write_bytes(SHARED_AS["C"])
    epdctl("waveform", "import", source, "-o", source, status=2)
    assert source.read_bytes() == SHARED_AS["C"]
    assert "waveform import" in epdctl("waveform", "check", source, status=1).stderr


def c_arrays(tables):
    return "".join(f"const char lut_{name}[] = {{{', '.join(map(str, data))}}};\n"
                   for name, data in tables.items())


@pytest.mark.parametrize("name, mode", [
    ("waveshare-2in9-v1", "partial"), ("waveshare-2in13-v1", "full"), ("inky-what-red", "full"),
    ("gdeh0213b73", "full"), ("waveshare-4in26", "gray"), ("gdew075t7", "partial"),
    ("se0420nq04", "full"), ("waveshare-3in52", "full"), ("waveshare-1in02", "full"),
    ("gdew027w3", "full"), ("gdew0154z04", "full")])
def test_each_layout_is_imported_checked_plotted_and_sent(epdctl, emulated, tmp_path, name, mode):
    def tables_sent(panel, *options):
        panel("clear")
        card = panel.glass
        card.paste("black", (8, 8, 40, 40))
        card.save(tmp_path / "card.png")
        panel("show", tmp_path / "card.png", "--mode", mode, *options)
        sent = dict(panel.commands)
        return {f"{code:x}": sent[code] for code in ([0x32] if 0x32 in sent else range(0x20, 0x28))
                if code in sent}

    sent = tables_sent(emulated(name, "first"))
    (tmp_path / "lut.c").write_text(c_arrays(sent))
    mine = tmp_path / "mine.toml"
    epdctl("waveform", "import", tmp_path / "lut.c", "--panel", name, "--mode", mode, "-o", mine,
           "--array", ",".join(f"lut_{code}" for code in sent))
    assert "black_to_white" in epdctl("waveform", "check", mine, "--panel", name).stdout
    assert epdctl("waveform", "plot", mine).stdout.count("<path") == 10
    assert tables_sent(emulated(name, "second"), "--waveform", mine) == sent


def test_a_drive_that_a_layout_has_no_room_for_is_refused(epdctl, tmp_path):
    (tmp_path / "mine.toml").write_text(
        'format = 1\ncontroller = "SSD1608"\nmode = "full"\n[[table]]\n[[table.group]]\n'
        'frames = [5, 0, 0, 0]\nblack_to_white = "-000"\nvcom = "+000"\n')
    error = epdctl("waveform", "check", tmp_path / "mine.toml", status=1).stderr
    assert "no room for what group 1 asks of vcom" in error
