# SPDX-License-Identifier: MIT
"""Text, rules, flat colours and codes, with no option given."""
import io
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps

from conftest import EPDCTL
from dashboards import PHOTO_BOX, THEMES, font, home_dashboard, text_page
from pictures import NOMINAL, code_in, convert, encoded, photo
from tesseract import words_in

MONO, RED, SPECTRA = "waveshare-7in5-v2", "waveshare-7in5b-v2", "waveshare-7in3e"
BLACK, WHITE, _, _, GREEN, BLUE, _ = NOMINAL


def share(pixels, colour):
    return (pixels == colour).all(axis=-1).mean()


def test_the_findings_cases_pass(shared):
    folder = shared / "findings/cases"
    lines = subprocess.check_output([sys.executable, folder / "check.py", EPDCTL, folder],
                                    text=True).splitlines()
    assert len(lines) >= 18 and [line for line in lines if not line.startswith("PASS")] == []


@pytest.mark.parametrize("theme, name, kind", [
    ("light", "DejaVuSans.ttf", "JPEG"), ("dark", "DejaVuSansMono.ttf", "PNG"),
    ("solarized-light", "DejaVuSerif.ttf", "PNG"), ("solarized-dark", "DejaVuSans.ttf", "PNG")])
def test_tesseract_reads_from_the_glass_what_it_reads_from_the_source(theme, name, kind):
    page = text_page(THEMES[theme], [14] * 6 + [15, 16, 17, 18, 20, 24, 28], name)
    wanted = words_in(page)
    assert wanted.total() > 80
    for panel in MONO, RED, SPECTRA:
        frame = convert(encoded(page, kind, quality=85), panel=panel)
        missed = wanted - words_in(Image.fromarray(frame))
        assert missed.total() <= .05 * wanted.total(), (panel, missed)


@pytest.mark.parametrize("options", [[], ["--dither", "none"]], ids=" ".join)
@pytest.mark.parametrize("ground, colours, ink", [
    ("#111111", ["#888888", "#cc0000", "#3355ff", "#dcdccc"], WHITE),
    ("#353535", ["#eeeeec", "#999999"], WHITE), ("#f6f5f4", ["#aaaaaa", "#ffa000"], BLACK),
    ("#c0c0c0", ["#000000", "#0000ee"], BLACK), ("#1976d2", ["#ffffff"], WHITE)])
def test_strokes_are_solid_and_stand_out(ground, colours, ink, options):
    mask = Image.new("L", (800, 480))
    for y, size in (10, 12), (40, 16), (80, 30), (140, 60):
        ImageDraw.Draw(mask).text((10, y), "Wind 12 km/h: rain at 14:30", 255, font(size))
    for colour in colours:
        picture = Image.composite(Image.new("RGB", mask.size, colour),
                                  Image.new("RGB", mask.size, ground), mask)
        frame = convert(picture, *options, panel=MONO)
        cover = np.asarray(mask)
        assert share(frame[cover > 170], ink) > .98, colour
        beside = (cover == 0) & (np.roll(cover, 2, axis=1) > 170)
        assert share(frame[beside], ink) < .02, colour


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
@pytest.mark.parametrize("theme", THEMES)
def test_grounds_are_clean_and_rules_are_lines(theme, kind):
    paper, ink = (WHITE, BLACK) if "light" in theme else (BLACK, WHITE)
    content = encoded(home_dashboard(THEMES[theme]), kind, quality=95)
    for panel in MONO, SPECTRA:
        frame = convert(content, panel=panel)
        assert share(frame[270:300, 30:200], paper) == 1
        for y in range(80, 280, 24):
            assert share(frame[y, 548:782], ink) > (.97 if kind == "PNG" else .6), y


@pytest.mark.parametrize("ground, colour, paper, ink", [
    ("black", "#aaaaaa", BLACK, WHITE), ("white", "#555555", WHITE, BLACK)])
def test_short_strokes_of_any_width_have_no_holes(ground, colour, paper, ink):
    picture, wanted = (Image.new("RGB", (800, 480), under) for under in (ground, paper))
    for width in range(1, 9):
        for height in range(3, 9):
            box = (30 * width, 30 * height, 31 * width, 31 * height)
            picture.paste(colour, box)
            wanted.paste(ink, box)
    assert (convert(encoded(picture, "PNG"), panel=MONO) == np.asarray(wanted)).all()


@pytest.mark.parametrize("panel", [SPECTRA, "waveshare-7in3f"])
@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_flat_colours_keep_their_hue(panel, kind):
    own_inks = {"#03a9f4": BLUE, "#1f77b4": BLUE, "#1e88e5": BLUE, "#0d47a1": BLUE, "#90caf9": BLUE,
                "#2ca02c": GREEN, "#4caf50": GREEN, "#d62728": NOMINAL[2], "#fdd835": NOMINAL[3]}
    picture = Image.new("RGB", (800, 480), "white")
    for i, colour in enumerate(own_inks):
        picture.paste(colour, (5 + 87 * i, 30, 80 + 87 * i, 400))
    frame = convert(encoded(picture, kind), panel=panel)
    for i, (colour, ink) in enumerate(own_inks.items()):
        patch = frame[50:380, 25 + 87 * i:60 + 87 * i]
        others = [share(patch, other) for other in NOMINAL if other not in (ink, WHITE)]
        assert share(patch, ink) > max(.3, 1.5 * max(others)), colour


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_gray_text_gets_no_colour_and_the_photo_beside_it_stays_a_photo(kind):
    picture = home_dashboard(THEMES["light"])
    frame = convert(encoded(picture, kind, quality=90), panel=SPECTRA)
    for text in frame[56:275, 545:790], frame[225:245, 275:525]:
        assert share(text, BLACK) > .05 and share(text, BLACK) + share(text, WHITE) > .9999

    def from_afar(dots):
        return np.asarray(Image.fromarray(dots).crop(PHOTO_BOX).reduce(9), float)

    alone = convert(picture, "--intent", "photo", panel=SPECTRA)
    flat = convert(picture, "--intent", "graphics", panel=SPECTRA)
    assert abs(from_afar(frame) - from_afar(alone)).mean() < 5
    assert abs(from_afar(flat) - from_afar(alone)).mean() > 10


def test_coloured_text_takes_its_ink_where_that_stands_out():
    frame = convert(home_dashboard(THEMES["light"]), panel=SPECTRA)
    for row, ink in enumerate([BLACK, BLACK, NOMINAL[2], BLUE, GREEN]):
        line = frame[136 + 18 * row:150 + 18 * row, 18:220]
        assert share(line, ink) > .1 and share(line, ink) + share(line, WHITE) > .99


@pytest.mark.parametrize("method", ["diffuse", "stable", "best"])
def test_a_gray_photo_gets_no_red(method):
    content = encoded(photo("camera.png", (400, 240)), "JPEG")
    assert share(convert(content, "--dither", method, panel=RED), NOMINAL[2]) == 0


def qr_code(text, scale):
    return Image.open(io.BytesIO(subprocess.check_output(
        ["qrencode", "-s", str(scale), "-m", "4", "-o", "-", text]))).convert("RGBA").convert("L")


@pytest.mark.parametrize("panel, side", [("waveshare-2in13-v4", 122), ("waveshare-1in54-v2", 200),
                                         (SPECTRA, 480)])
def test_scaled_qr_codes_decode(panel, side):
    lengths = [8, 40, 150] if side < 200 else [20, 120, 500]
    for length in lengths:
        text = "".join(chr(97 + i * i % 26) for i in range(length))
        for scale in 1, 2, 3, 7, 20:
            code = qr_code(text, scale)
            assert side * scale / code.width >= 2
            assert code_in(Image.fromarray(convert(code, panel=panel))) == text, (length, scale)


def test_two_colours_keep_hard_edges_when_scaled():
    dots = Image.fromarray(np.random.default_rng(1).random((120, 200)) < .5).convert("RGB")
    assert np.array_equal(convert(dots, panel=MONO), dots.resize((800, 480), Image.NEAREST))

    drawing = Image.new("RGB", (2000, 1200), "white")
    ImageDraw.Draw(drawing).ellipse((100, 100, 900, 900), "red")
    for i in range(10):
        ImageDraw.Draw(drawing).line((1000 + 41 * i, 100, 1000 + 41 * i, 900), "red")
    frame = convert(drawing, panel=SPECTRA)
    assert share(frame, WHITE) + share(frame, NOMINAL[2]) == 1
    assert (frame[100:300, 380:, 1] == 0).sum(axis=1).tolist() == [10] * 200


def test_a_halftone_that_is_scaled_down_keeps_its_tones():
    ramp = Image.linear_gradient("L").resize((1700, 1020)).convert("1")
    rows = convert(ramp, panel=MONO)[..., 0].reshape(8, -1).mean(axis=1)
    assert (np.diff(rows) > 3).all()


def test_the_vendors_four_grays_are_solid_shades():
    levels = np.random.default_rng(1).choice([0, 0x80, 0xC0, 0xFF], (30, 40)).astype("u1")
    for side in 1, 10:
        source = np.kron(np.tile(levels, (10 // side,) * 2), np.ones((side, side), "u1"))
        frame = convert(Image.fromarray(source), "--mode", "gray", panel="waveshare-4in2-v2")
        assert np.array_equal(frame[..., 0], np.select([source == 0x80, source == 0xC0],
                                                       np.uint8([85, 170]), source))


@pytest.mark.parametrize("ground", ["gray", "photo", "jpeg"])
def test_a_new_digit_changes_only_its_surroundings(emulated, tmp_path, ground):
    panel, glasses = emulated(MONO), []
    for time in "12:34", "12:35", "12:36":
        picture = (Image.new("RGB", (800, 480), "#999999") if ground == "gray"
                   else photo("chelsea.png", (800, 480)))
        ImageDraw.Draw(picture).text((300, 40), time, "white", font(48))
        picture.save(tmp_path / "clock", "JPEG" if ground == "jpeg" else "PNG")
        panel("show", tmp_path / "clock")
        glasses.append(np.array(panel.glass))
    for before, after in zip(glasses, glasses[1:]):
        changed = (before != after).any(axis=2)
        assert changed.sum() == changed[24:112, 384:464].sum() > 100
    assert panel.status["refreshes"]["partial"] == 2


def test_kept_dots_never_outlive_their_picture(emulated, tmp_path):
    panel, picture = emulated(MONO), photo("chelsea.png", (800, 480))
    picture.save(tmp_path / "a.png")
    for spoil in [lambda: panel("test-card"), lambda: panel("show", tmp_path / "a.png", "--invert"),
                  lambda: (panel.folder / "host.dots").write_bytes(b"junk" * 6000)]:
        panel("show", tmp_path / "a.png")
        spoil()
        panel("show", tmp_path / "a.png")
        assert np.array_equal(panel.glass, convert(picture, panel=MONO))
    panel("show", tmp_path / "a.png", "--dither", "best")
    assert np.array_equal(panel.glass, convert(picture, "--dither", "best", panel=MONO))


def test_a_padded_photo_keeps_its_look():
    for name in "rocket.jpg", "camera.png", "astronaut.png", "hubble_deep_field.jpg":
        padded = ImageOps.pad(photo(name, (400, 480)), (800, 480), color="black")
        ours, as_photo = (np.asarray(Image.fromarray(convert(padded, *options, panel=MONO))
                                     .reduce(16), float) for options in ([], ["--intent", "photo"]))
        assert abs(ours - as_photo).mean() < 1.5, name
