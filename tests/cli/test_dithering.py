# SPDX-License-Identifier: MIT
"""What `epdctl convert` makes of photos and dashboards."""
import runpy

import numpy as np
import pytest
from PIL import Image, ImageOps

from pictures import ACEP, NOMINAL, SIZE, convert, dashboard, encoded, photo

PHOTOS = ["astronaut.png", "coffee.png", "chelsea.png", "rocket.jpg", "motorcycle_left.png",
          "hubble_deep_field.jpg", "ihc.png", "retina.jpg"]
GRAY_PHOTOS = ["camera.png", "moon.png", "coins.png", "grass.png", "brick.png", "clock_motion.png"]
SEEN = [57, 48, 57, 255, 255, 255, 156, 72, 75, 208, 190, 71, 58, 91, 70, 61, 59, 94, 177, 106, 73]
METHODS = ["none", "stable", "diffuse", "best"]


@pytest.fixture
def score(shared, config):
    """score(INKS, PICTURES, OPTIONS...) is dither-score's figures for each picture."""
    judge = runpy.run_path(str(shared / "dither-score"))

    def figures(inks, pictures, *options, prepare=lambda picture: picture):
        panel = ACEP if inks == "acep" else large_panel(config, inks)
        rows = [judge["score"](judge["reference"](np.asarray(picture), inks),
                               judge["simulate"](convert(prepare(picture), *options, panel=panel),
                                                 inks))
                for picture in pictures]
        found = {key: np.array([row[key] for row in rows], float) for key in rows[0]}
        print(inks, *options, {key: round(values.mean(), 3) for key, values in found.items()})
        return found
    return figures


def large_panel(config, inks):
    """A black and white panel of the photos' size, with or without red."""
    codes = ", ".join(f"{name} = {code}"
                      for code, name in enumerate(["black", "white", "red"][:len(inks)]))
    (config / "panels").mkdir()
    (config / "panels/large.toml").write_text(
        f'format = 1\nname = "Large"\nevidence = "None"\nbase = "{ACEP}"\n'
        f'inks = "{"red" if len(inks) == 3 else "mono"}"\nfull.codes = {{ {codes} }}\n')
    return "large"


def test_diffuse_is_the_default_and_meets_its_targets(score):
    inks = Image.new("P", (1, 1))
    inks.putpalette(SEEN)

    def by_pillow(picture):
        dots = picture.quantize(palette=inks)
        dots.putpalette(bytes(np.ravel(NOMINAL).tolist()))
        return dots.convert("RGB")

    # Pillow's result holds only nominal colours, so it passes through unchanged.
    theirs = score("acep", map(photo, PHOTOS), prepare=by_pillow)
    found = score("acep", map(photo, PHOTOS))
    assert found["ssim"].mean() >= theirs["ssim"].mean() - .005
    assert found["deltaE"].mean() <= .78 * theirs["deltaE"].mean()
    assert found["hue"].mean() <= theirs["hue"].mean()
    assert found["chroma"].mean() >= theirs["chroma"].mean()
    assert found["grain"].mean() <= 5.4
    coffee = photo("coffee.png")
    assert np.array_equal(convert(coffee), convert(coffee, "--dither", "diffuse"))


def test_best_meets_its_targets(score):
    found = score("acep", map(photo, PHOTOS), "--dither", "best")
    assert found["deltaE"].mean() <= 3.4
    assert found["ssim"].mean() >= .86


@pytest.mark.parametrize("inks, method, most", [("acep", "stable", 4), ("bw", "diffuse", 2.9),
                                                ("bwr", "diffuse", 8.8)])
def test_the_other_rows_meet_their_targets(score, inks, method, most):
    assert score(inks, map(photo, PHOTOS), "--dither", method)["deltaE"].mean() <= most


def test_gray_photos_meet_the_target_too(score):
    assert score("acep", map(photo, GRAY_PHOTOS[:4]))["deltaE"].mean() <= 3.9


@pytest.mark.parametrize("intent", ["auto", "photo", "graphics"])
def test_stable_changes_nothing_far_from_an_edit(intent):
    picture = photo("coffee.png")
    before = convert(picture, "--dither", "stable", "--intent", intent)
    picture.paste((20, 90, 200), (301, 203, 341, 223))
    changed = (convert(picture, "--dither", "stable", "--intent", intent) != before).any(axis=2)
    near = 0 if intent == "photo" else 24
    assert changed.sum() == changed[203 - near:223 + near, 301 - near:341 + near].sum() > 400


@pytest.mark.parametrize("options", [[], *(["--dither", method] for method in METHODS),
                                     ["--intent", "photo"]], ids=" ".join)
@pytest.mark.parametrize("panel, size, inks", [
    (ACEP, SIZE, 7), ("waveshare-7in3e", (800, 480), 6), ("waveshare-7in5b-v2", (800, 480), 3),
    ("waveshare-4in2-v2", (400, 300), 2)])
def test_a_dashboard_keeps_every_nominal_pixel(panel, size, inks, options):
    source = np.asarray(dashboard(size, NOMINAL[:inks]))
    frame = convert(Image.fromarray(source), *options, panel=panel)
    for colour in NOMINAL[:inks]:
        area = (source == colour).all(axis=2)
        assert area.sum() > 5000
        assert (frame[area] == colour).all()


def test_a_dashboards_text_has_no_coloured_fringe():
    text = convert(dashboard())[:, 155:355]
    assert np.array_equal(np.unique(text.reshape(-1, 3), axis=0), NOMINAL[:2])


@pytest.mark.parametrize("name", PHOTOS + GRAY_PHOTOS)
def test_a_photo_is_never_taken_for_graphics(name):
    cases = [(encoded(photo(name), "JPEG", quality=50), ACEP),
             (encoded(ImageOps.pad(photo(name, (300, 400)), SIZE)), ACEP)]
    # At 88 pixels, the wall is nothing but rules on a flat ground.
    cases += [] if name == "brick.png" else [(encoded(photo(name)), "gdem0097z61")]
    for content, panel in cases:
        ours, as_photo = (convert(content, "--dither", "stable", *options, panel=panel)
                          for options in ([], ["--intent", "photo"]))
        # The stars at the edge of a black mat are taken to be drawn on it.
        assert (ours != as_photo).any(axis=2).mean() < (.03 if "hubble" in name else .005)


def test_tone_changes_the_picture_but_not_its_margins():
    def seen(*options):
        frame = convert(photo("chelsea.png", (448, 448)), "--preview", *options)
        assert (frame[:, :76] == 255).all() and (frame[:, -76:] == 255).all()
        blocks = np.asarray(Image.fromarray(frame[:, 76:-76]).reduce(8), float)
        return {"--brightness": blocks.mean(), "--contrast": blocks.mean(axis=2).std(),
                "--saturation": np.ptp(blocks, axis=2).mean()}

    for option, plain in seen().items():
        assert seen(option, .6)[option] < .9 * plain
        assert seen(option, 1.5)[option] > 1.1 * plain


def test_a_palette_file_changes_the_mix_and_the_preview(tmp_path):
    palette = tmp_path / "palette.toml"
    palette.write_text("format = 1\n[inks]\nblack = [0, 0, 0]\nwhite = [230, 230, 220]\n"
                       "red = [200, 0, 0]\n")
    picture, panel = photo("coffee.png"), "gdem0097z61"
    preview = convert(picture, "--palette", palette, "--preview", panel=panel)
    assert set(map(tuple, preview.reshape(-1, 3))) == {(0, 0, 0), (230, 230, 220), (200, 0, 0)}
    assert not np.array_equal(convert(picture, "--palette", palette, panel=panel),
                              convert(picture, panel=panel))
