# SPDX-License-Identifier: MIT
"""One program, unchanged, on the emulator, directly on the wires, and through the daemon."""
import subprocess

import pytest
from PIL import Image

from guest.host import BUILD, SOURCE
from rig import MONO, difference

PHOTO = SOURCE / "Documentation/images/scene.png"


@pytest.mark.parametrize("language", ["c", "cpp"])
def test_a_program_shows_the_same_picture_in_all_three_ways(rig, tmp_path, language):
    program = BUILD / f"tests/bin/badge-{language}"
    subprocess.run([program, PHOTO], check=True, env={
        "EPD_CONFIG_DIR": "/nonexistent", "EPD_PANEL": MONO, "EPD_EMULATE": tmp_path / "emulated"})
    expected = Image.open(tmp_path / "emulated/glass.png").convert("RGB")
    ramp = expected.crop((8, 16, 72, 48)).convert("L").resize((4, 1), Image.BOX).tobytes()
    assert list(ramp) == sorted(set(ramp)), "it is darker to the left"
    assert len(expected.crop((0, 100, 128, 200)).getcolors()) == 2

    rig.check(f"EPD_PANEL={MONO} EPD_BOARD=waveshare {program} {PHOTO}")
    rig.assert_glass(expected)
    assert rig.panel.status()["asleep"]

    rig.check("rm -r /var/lib/epd")
    rig.bring_up()
    rig.check(f"{program} {PHOTO}")
    rig.assert_glass(expected)


def test_a_screenshot_of_a_turned_display_is_as_it_was_drawn(rig):
    rig.bring_up(rotation=90)
    picture = rig.picture(1).rotate(90, expand=True)
    assert rig.show(picture).status == 0
    shot = rig.put(b"", ".png")
    rig.check(f"epdctl screenshot -o {shot}")
    assert difference(Image.open(rig.machine.share / shot.name).convert("RGB"), picture) is None


def test_text_and_a_sign_go_through_the_daemon(rig):
    rig.bring_up()
    picture = rig.picture(1)
    sign = f"epd-sign --folder {rig.put(b'').parent}/slides --once --state /tmp/sign"
    (rig.machine.share / "slides").mkdir()
    picture.save(rig.machine.share / "slides/one.png")
    rig.check(f"{sign}; {sign}")
    rig.assert_glass(picture)
    rig.check("epdctl text 7 --rect 8,16,32,32")
    assert difference(rig.glass(), picture) == (8, 16, 40, 48)
    assert rig.panel.status()["kinds"] == ["full", "partial"]


def test_the_doctors_report_comes_through_the_daemon(rig):
    rig.bring_up()
    text = rig.check("epdctl doctor --report /tmp/report >/dev/null; cat /tmp/report")
    assert "/dev/spidev0.0 at " in text and text.count("\n  refresh ") == 4
    assert rig.daemon.status()["refreshes"] == {"full": 1, "fast": 1, "partial": 1, "gray": 1}
