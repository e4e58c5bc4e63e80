# SPDX-License-Identifier: MIT
"""epdctl text, and the same call in Python."""
import os
import signal
import subprocess

import pytest
from PIL import Image, ImageChops, ImageOps

from conftest import EPDCTL, SOURCE
from python_rig import noise
from tesseract import words_in
from waiting import eventually

import epd  # isort: skip

MONO, WIDE = "waveshare-2in9-v2", "waveshare-4in2-v2"
WORDS = "Next train leaves from platform seven at noon".split()


def inked(image):
    return ImageOps.invert(image).getbbox()


@pytest.fixture
def text(emulated):
    """text(ARGUMENTS) is the glass after that command."""
    panel = emulated(WIDE)

    def show(*arguments, **options):
        panel("text", *arguments, **options)
        return panel.glass
    return show


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("name, ink", [(MONO, "black"), ("waveshare-7in3e", "red")])
def test_wrapped_text_is_read_back(emulated, name, ink, rotation):
    panel = emulated(name)
    panel("text", *WORDS, "--rotate", rotation, "--ink", ink)
    glass = panel.glass.rotate(rotation, expand=True)
    assert {colour for _, colour in glass.getcolors()} == {(255,) * 3, (255 * (ink == "red"), 0, 0)}
    page = ImageOps.expand(glass, 12, "white")
    assert list(words_in(ImageOps.contain(page, (300, 300), Image.LANCZOS))) == [
        word.lower() for word in WORDS]


def test_it_is_centred_and_as_large_as_fits(text, emulated):
    left, top, right, bottom = inked(text("HOH"))
    assert abs(left - (400 - right)) <= 2 and abs(top - (300 - bottom)) <= 9
    assert right - left > 340
    assert "does not fit in 400x300 pixels at a size of 300" in emulated(WIDE)(
        "text", "HOH", "--size", 300, status=1).stderr
    assert inked(text("x" * 300)), "a long word is broken"


def test_alignment_is_the_same_in_both_directions_of_writing(text):
    for word in ("Hello", "مرحبا"):
        left, top, _, _ = inked(text(word, "--size", 20, "--align", "left", "--valign", "top"))
        _, _, right, bottom = inked(text(word, "--size", 20, "--align", "right",
                                         "--valign", "bottom"))
        assert max(left, 400 - right) <= 3 and max(top, 300 - bottom) <= 8


@pytest.mark.parametrize("name, words", [("arabic", "مرحبا بالعالم 2026"), ("chinese", "欢迎光临"),
                                         ("latin", "Ångström façade Việt")])
def test_other_scripts_are_as_they_were_when_looked_at(emulated, name, words):
    panel = emulated(MONO)
    font = "WenQuanYi Micro Hei" if name == "chinese" else "DejaVu Sans"
    assert panel("text", words, "--rotate", 90, "--size", 26, "--font", font).stderr == ""
    kept = Image.open(SOURCE / f"tests/cli/text/{name}.png").convert("RGB")
    glass = panel.glass.rotate(90, expand=True)
    # Another FreeType may hint a few dots otherwise.
    differing = ImageChops.difference(glass, kept).convert("L").histogram()[255]
    assert differing < kept.convert("L").histogram()[0] / 10


def test_fonts_fall_back_and_what_none_has_is_said(emulated):
    panel = emulated(WIDE)
    assert panel("text", "Tea 茶", "--font", "DejaVu Serif").stderr == ""
    assert "no installed font has 1 of" in panel("text", "a \U0010FF00").stderr


def test_a_font_is_chosen_by_name_or_file(text):
    file = "/usr/share/fonts/truetype/dejavu/DejaVuSerif-Bold.ttf"
    assert text("Aa", "--font", "dejavu serif Bold") == text("Aa", "--font", file) != text("Aa")


def test_words_are_never_markup(text):
    assert "amp" in words_in(text("<b>bold</b> &amp; more", "--size", 24))


def test_a_terminals_colour_codes_are_left_out(text):
    assert text("\033[01;31m\033[Kdown\033[m since [5m") == text("down since [5m")


def test_inverse_is_the_negative(text):
    assert text("Open", "--inverse") == ImageOps.invert(text("Open"))


@pytest.mark.parametrize("rotation", [0, 90])
def test_a_rectangle_is_one_small_partial_and_the_rest_stays(emulated, tmp_path, rotation):
    panel = emulated(MONO)
    noise((128, 296), 1).save(tmp_path / "noise.png")
    panel("show", tmp_path / "noise.png")
    before = panel.glass.rotate(rotation, expand=True)
    panel("text", "Warm", "--rect", "16,8,96,40", "--rotate", rotation)
    after = panel.glass.rotate(rotation, expand=True)
    assert ImageChops.difference(before, after).getbbox() == (16, 8, 112, 48)
    assert list(words_in(ImageOps.expand(after.crop((16, 8, 112, 48)), 9, "white"))) == ["warm"]
    assert panel.status["refreshes"] == {"full": 1, "partial": 1, "fast": 0, "gray": 0}


def test_a_clock_from_cron_changes_only_its_last_digit(emulated):
    panel = emulated(MONO)
    panel("text", "10:40", "--rotate", 90)
    for minute in (1, 2, 7):
        before = panel.glass
        panel("text", f"10:4{minute}", "--rotate", 90)
        _, top, _, bottom = ImageChops.difference(before, panel.glass).getbbox()
        assert 220 < top < bottom
        # After sleep the chip needs both planes once. All else is the window.
        sizes = sorted(len(data) for code, data in panel.commands if code in (0x24, 0x26))
        assert sizes[-2:] == [4736] * 2 and sum(sizes[:-2]) < 3 * 16 * (bottom - top)
    assert panel.status["refreshes"]["partial"] == 3


@pytest.mark.parametrize("name", [MONO, "waveshare-7in3f"])
def test_zbar_reads_the_qr_code(emulated, name):
    panel, words = emulated(name), "https://example.org/Straße?a=1 b"
    panel("text", "--qr", words)
    assert subprocess.check_output(["zbarimg", "--quiet", "--raw", "--oneshot", "-Sbinary",
                                    "--nodbus", panel.folder / "glass.png"]).decode() == words


def test_a_bar_fills_by_its_percentage(text):
    dark = [text("--bar", share, "--rect", "0,0,400,24").convert("L").histogram()[0]
            for share in ("0", "25%", "100")]
    assert 0 < dark[0] and (dark[1] - dark[0]) * 4 == dark[2] - dark[0]
    assert "copying" in words_in(text("--bar", 40, "Copying", "--size", 24).crop((0, 0, 400, 183)))


def test_lines_from_a_pipe_replace_each_other_as_they_come(emulated, text):
    panel = emulated(WIDE, "piped")
    with subprocess.Popen([EPDCTL, "text", "-", "--panel", WIDE, "--emulate", panel.folder],
                          stdin=subprocess.PIPE, bufsize=0) as process:
        for line in ("one", "two"):
            process.stdin.write(f"{line}\r\n\n".encode())
            expected = text(line)
            assert eventually(lambda: (panel.folder / "glass.png").exists()
                              and panel.glass == expected)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    assert panel.report["asleep"]


def test_a_flood_of_lines_ends_with_the_last(emulated, text, tmp_path):
    (tmp_path / "lines").write_text("\n".join(map(str, range(5000))))
    panel = emulated(WIDE, "piped")
    with open(tmp_path / "lines") as lines:
        panel("text", "-", stdin=lines)
    assert panel.glass == text("4999") and panel.report["refreshes"] == 1


@pytest.mark.parametrize("arguments, status, cause", [
    (["a", "--font", "DejaVu Sanz"], 1, "did you mean dejavu sans?"),
    (["a", "--font", "gone.ttf"], 1, "cannot open the font gone.ttf"),
    (["a", "--font", "/etc/passwd"], 1, "not a font file"),
    (["word " * 3000], 1, "does not fit in 400x300 pixels even at a size of 8"),
    (["a" * 20000], 1, "longer than"), ([os.fsdecode(b"caf\xe9")], 1, "UTF-8"),
    (["a", "--ink", "red"], 2, "it has black and white"),
    (["a", "--ink", "white"], 2, "nothing would show"),
    (["a", "--rect", "390,0,20,20"], 2, "outside"), (["--bar", "101"], 1, "from 0 to 100"),
    (["--bar", "4o"], 1, "from 0 to 100"), (["--qr", "a" * 4000], 1, "no QR code holds"),
    (["--qr", "a", "--rect", "0,0,20,20"], 1, "needs 29x29"), (["--qr", "--bar", "1"], 2, "--qr")])
def test_what_cannot_be_shown_is_said_and_changes_nothing(emulated, text, arguments, status, cause):
    before = text("old")
    assert cause in emulated(WIDE)("text", *arguments, status=status).stderr
    assert emulated(WIDE).glass == before


def test_only_text_loads_the_font_libraries(emulated):
    def loads(*arguments):
        return "pango" in emulated(MONO)(*arguments, env={**os.environ, "LD_DEBUG": "libs"}).stderr
    assert loads("text", "a") and not loads("clear") and not loads("text", "--qr", "a")


def test_python_has_the_same_call(text, tmp_path):
    with epd.open(WIDE, emulate=tmp_path / "python") as screen:
        screen.text("Grüße", font="Serif", size=30, align="right", valign="top",
                    margin=(5, 9), invert=True)
        assert screen.glass() == text(
            "Grüße", *"--font Serif --size 30 --align right --valign top".split(),
            "--margin", "5,9", "--inverse")
        screen.text("7", form="bar", area=(8, 8, 99, 20))
        assert screen.glass() == text("--bar", "7", "--rect", "8,8,99,20")
        with pytest.raises(epd.Error, match="does not fit"):
            screen.text("large", size=900)
