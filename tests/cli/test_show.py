# SPDX-License-Identifier: MIT
"""A picture reaches the glass, on every panel."""
import pytest
from PIL import Image, ImageDraw

NOMINAL = {"black": (0, 0, 0), "white": (255, 255, 255), "red": (255, 0, 0),
           "green": (0, 255, 0), "blue": (0, 0, 255), "yellow": (255, 255, 0),
           "orange": (255, 128, 0)}


def card(size, inks):
    """A picture with no symmetry, in nominal colours."""
    image = Image.new("RGB", size, "white")
    draw = ImageDraw.Draw(image)
    draw.rectangle((0, 0, size[0] - 1, size[1] - 1), outline="black")
    draw.polygon([(3, 3), (30, 3), (3, 17)], fill="black")
    for index, ink in enumerate(inks):
        draw.rectangle((5 + 9 * index, 25, 11 + 9 * index, 40 + 3 * index), fill=NOMINAL[ink])
    return image


def assert_clean(panel):
    report = panel.report
    assert (report["violations"], report["warnings"], report["asleep"]) == ([], [], True)


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_glass_equals_convert(each_panel, degrees, emulated, epdctl, photos, tmp_path):
    size = (each_panel["width"], each_panel["height"])
    upright = card(size[::-1] if degrees % 180 else size, each_panel["inks"])
    upright.save(tmp_path / "card.png")
    panel = emulated(each_panel["id"])
    for picture in (photos / "rocket.jpg", tmp_path / "card.png"):
        assert panel("show", picture, "--rotate", degrees).stderr == ""
        epdctl("convert", picture, "--rotate", degrees, "--panel", panel.panel,
               "-o", tmp_path / "out.png")
        assert panel.glass.tobytes() == Image.open(tmp_path / "out.png").convert("RGB").tobytes()
        assert len(panel.glass.getcolors()) > 1
        assert_clean(panel)
    assert panel.glass.tobytes() == upright.rotate(-degrees, expand=True).tobytes()


def test_the_test_card_shows_every_ink_of_every_mode(each_panel, emulated):
    panel = emulated(each_panel["id"])
    for mode in each_panel["modes"]:
        panel("test-card", "--mode", mode)
        shades = {colour for _, colour in panel.glass.getcolors()}
        count = each_panel["grays"]
        count = count if mode == "gray" or (count, mode) == (16, "full") else 2
        grays = {(255 * level // (count - 1),) * 3 for level in range(count)}
        assert shades == {NOMINAL[ink] for ink in each_panel["inks"]} | grays
        assert_clean(panel)


def test_the_preview_is_the_glass_as_seen(emulated, epdctl, photos, tmp_path):
    panel = emulated("gdep0565d90")
    panel("show", photos / "coffee.png")
    epdctl("convert", photos / "coffee.png", "--panel", panel.panel, "--preview",
           "-o", tmp_path / "out.png")
    preview = Image.open(panel.folder / "preview.png").convert("RGB")
    assert preview.tobytes() == Image.open(tmp_path / "out.png").convert("RGB").tobytes()
    assert preview.tobytes() != panel.glass.tobytes()


def test_one_option_turns_a_ramp_into_four_ordered_levels(emulated, tmp_path):
    Image.linear_gradient("L").resize((128, 296)).save(tmp_path / "ramp.png")
    panel = emulated("waveshare-2in9-v2")
    panel("show", tmp_path / "ramp.png", "--mode", "gray", "--dither", "none")
    column = [panel.glass.getpixel((64, y))[0] for y in range(0, 296, 8)]
    assert column == sorted(column)
    assert set(column) == {0, 85, 170, 255}


def test_mirroring_is_an_option_and_a_setting(emulated, config, tmp_path):
    picture = card((128, 296), ["black"])
    picture.save(tmp_path / "card.png")
    panel = emulated("waveshare-2in9-v2")
    panel("show", tmp_path / "card.png", "--mirror")
    assert panel.glass.tobytes() == picture.transpose(Image.FLIP_LEFT_RIGHT).tobytes()
    (config / "epd.toml").write_text("mirror = true")
    panel("show", tmp_path / "card.png")
    assert panel.report["refreshes"] == 0
