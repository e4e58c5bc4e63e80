# SPDX-License-Identifier: MIT
"""The three ways in, through the shipped daemon, spidev and libgpiod, to the glass."""
import pytest
from PIL import Image

from guest import display
from rig import BLACK, CLIENT, INKS, MONO, PANELS, PATIENT, WHITE, difference, pattern, raw
from waiting import eventually

FIRST_FIVE = ["gdew0154i9fc", "gdem0097z61", "gdep0565d90", "depg0150bss810f7", MONO]


def draw_in_three_ways(rig, panel):
    rig.bring_up(panel)
    written, mapped, base, next_ = (rig.picture(seed) for seed in range(4))

    rig.write(written)
    rig.await_glass(written)

    rig.check(f"{CLIENT} map-and-wait {rig.put(raw(mapped))}")
    rig.assert_glass(mapped)

    width, height = base.size
    clips = [(3, 5, 21, 9), (width - 13, height - 7, 13, 7)]
    rig.check(f"{CLIENT} commit-clips {rig.put(raw(base))} {rig.put(raw(next_))} "
              + " ".join(str(number) for clip in clips for number in clip))
    for x, y, w, h in clips:
        base.paste(next_.crop((x, y, x + w, y + h)), (x, y))
    rig.assert_glass(base)


@pytest.mark.every_kernel
@pytest.mark.parametrize("panel", FIRST_FIVE)
def test_write_mapping_and_atomic_commit_arrive_exactly(rig, panel):
    draw_in_three_ways(rig, panel)


@pytest.mark.parametrize("panel", [
    "waveshare-1in54-v1", "inky-phat-red", "waveshare-3in7", "gdey029t71h", "gdeq031t10",
    "gdew0371w7", "waveshare-1in02", "se0420nq04", "gdew0154m09", "gdew027w3", "gdew0154z04",
    "waveshare-5in84", "gdew075z09", "waveshare-2in13g-v2", "gdeh0576t81", "waveshare-4in0e"])
def test_a_write_arrives_exactly_on_each_further_family(rig, panel):
    rig.bring_up(panel)
    picture = rig.picture(1)
    rig.write(picture)
    rig.await_glass(picture)


@pytest.mark.soak
@pytest.mark.parametrize("panel", sorted(set(PANELS) - set(FIRST_FIVE)))
def test_they_arrive_on_every_other_panel(rig, panel):
    draw_in_three_ways(rig, panel)


@pytest.mark.every_kernel
def test_wait_returns_only_once_the_glass_has_changed(rig):
    rig.bring_up(settings=PATIENT)
    rig.hold_refreshes()
    picture = rig.picture(1)
    job = rig.start(f"{CLIENT} map-and-wait {rig.put(raw(picture))}")
    rig.await_panel("refreshes", 1)
    assert rig.daemon.status()["panel"] == MONO, "the daemon answers during a refresh"
    assert job.poll() is None
    rig.release_refresh()
    assert job.wait().status == 0
    rig.assert_glass(picture)


@pytest.mark.every_kernel
def test_a_complete_frame_does_not_wait_to_settle(rig):
    rig.bring_up(settings='[care]\nsettle = "1 min"\nsettle_limit = "1 h"\n')
    for seed, way in enumerate(["commit-and-stay", "write-and-sync", "map-and-sync"]):
        picture = rig.picture(seed)
        job = rig.start(f"{CLIENT} {way} {rig.put(raw(picture))} & echo $!; wait")
        assert eventually(lambda: rig.glass() == picture, seconds=50), way
        rig.check(f"kill {job.out.read_text()}")
        job.wait()

    rig.await_idle()
    job = rig.start(f"(cat {rig.put(raw(rig.picture(9)))}; exec sleep 600) >/dev/fb0 & echo $!")
    assert eventually(lambda: not rig.daemon.status()["idle"])
    assert not eventually(lambda: rig.glass() != picture, seconds=1), "a write alone does wait"
    rig.check(f"kill {job.wait().out}")


@pytest.mark.parametrize("rotation, depth", [(0, 32), (90, 32), (180, 32), (270, 32),
                                             (0, 16), (90, 16)])
def test_122_pixels_are_exact_in_every_rotation(rig, rotation, depth):
    rig.bring_up("waveshare-2in13-v4", 'mode = "partial"\n', rotation=rotation, depth=depth)
    for seed in range(2):
        picture = pattern((250, 122) if rotation % 180 else (122, 250), seed)
        rig.write(picture, depth)
        rig.await_glass(picture.rotate(-rotation, expand=True))
    assert rig.panel.status()["kinds"] == ["full", "partial"]


@pytest.mark.every_kernel
def test_writes_of_any_length_arrive(rig):
    rig.bring_up()
    row = rig.panel.size[0] * 4
    for length in (row, row // 2, 1001):
        picture = rig.picture(length)
        rig.check(f"dd if={rig.put(raw(picture))} of=/tmp/frame bs=1M; "
                  f"dd if=/tmp/frame of=/dev/fb0 bs={length}")
        rig.await_glass(picture)


@pytest.mark.parametrize("panel, mode, colours", [
    ("gdep0565d90", "full", list(INKS.values())),
    (MONO, "gray", [(level,) * 3 for level in (0, 85, 170, 255)])], ids=["colour", "gray"])
@pytest.mark.parametrize("depth", [32, 16])
def test_epdctl_shows_nominal_colours_exactly(rig, panel, mode, colours, depth):
    rig.bring_up(panel, depth=depth)
    picture = pattern(rig.panel.size, 1, colours)
    result = rig.show(picture, f"--mode {mode}")
    assert (result.status, result.err) == (0, "")
    rig.assert_glass(picture)


def test_epdctl_controls_the_daemon(rig):
    rig.bring_up()
    first, second = rig.picture(1), rig.picture(2)
    assert rig.show(first).status == 0
    rig.check("epdctl mode fast")
    rig.write(second)
    rig.await_glass(second)
    rig.check("epdctl refresh --mode full; epdctl sleep")
    assert rig.panel.status()["asleep"]
    assert rig.daemon.status()["refreshes"] == {"full": 2, "fast": 1, "partial": 0, "gray": 0}
    rig.check("epdctl park")
    rig.assert_glass(Image.new("RGB", first.size, WHITE))
    assert rig.show(second).status == 0
    rig.assert_glass(second)


def test_full_damage_costs_only_what_changed(rig):
    rig.bring_up(settings='[care]\npower_off_after = "1 min"\nsleep_after = "1 min"\n')
    picture = rig.picture(1)
    costs = []
    for colour in (BLACK, WHITE, BLACK, BLACK):
        picture.putpixel((70, 260), colour)
        before = rig.panel.status()["bytes"]
        rig.check(f"{CLIENT} map-and-wait {rig.put(raw(picture))}")
        rig.assert_glass(picture)
        costs.append(rig.panel.status()["bytes"] - before)
    assert 0 < costs[2] < 100 and costs[3] == 0


@pytest.mark.every_kernel
def test_starting_blanking_and_leaving_keep_the_picture(rig):
    old, new = rig.picture(1), rig.picture(2)
    assert rig.show(old, f"--panel {MONO} --board waveshare").status == 0
    display.load(rig.machine, [rig.panel])
    rig.start_daemon()
    rig.check("""echo text >/dev/tty1; cat /dev/fb0 >/dev/null
        for level in 4 0; do echo $level >/sys/class/graphics/fb0/blank; done
        modetest -M epdfb -c >/dev/null; sleep 0.5; epdctl refresh""")
    assert rig.panel.status()["refreshes"] == 1
    rig.assert_glass(old)

    rig.check(f"{CLIENT} flip {rig.put(raw(new))} 1; sleep 0.5; epdctl refresh")
    rig.assert_glass(new)
    assert difference(rig.framebuffer(), new) is None, "fbdev draws on from that picture"


@pytest.mark.every_kernel
def test_legacy_kms_pans_marks_dirty_and_blanks(rig):
    rig.bring_up()
    picture = rig.picture(1)
    rig.check(f"{CLIENT} pan-and-dirty {rig.put(raw(picture))}; epdctl refresh")
    picture.paste(BLACK, (0, 0, 10, 5))
    rig.assert_glass(picture)


def test_two_panels_work_at_once(rig):
    rig.plug("gdew0154i9fc", 1)
    display.load(rig.machine, rig.panels)
    pictures = [pattern(panel.size, panel.slot) for panel in rig.panels]
    for slot in (0, 1):
        rig.start_daemon(slot)
    jobs = [rig.start(f"epdctl show {rig.put(picture, '.png')} --display epd{slot}")
            for slot, picture in enumerate(pictures)]
    assert [job.wait().status for job in jobs] == [0, 0]
    for slot, picture in enumerate(pictures):
        rig.assert_glass(picture, slot)
    assert "several displays" in rig.run("epdctl status").err


def test_two_clients_at_once_both_finish(rig):
    rig.bring_up()
    pictures = [rig.picture(seed) for seed in range(2)]
    jobs = [rig.start(f"epdctl show {rig.put(picture, '.png')}") for picture in pictures]
    assert [job.wait().status for job in jobs] == [0, 0]
    assert eventually(lambda: rig.glass() in pictures)


def with_bufsiz(size, *marks):
    own = pytest.mark.recipe(kernel_arguments=f"spidev.bufsiz={size}", board_options="decoy=last")
    return pytest.param(size, marks=[own, *marks])


@pytest.mark.parametrize("bufsiz", [with_bufsiz(512), with_bufsiz(65536, pytest.mark.soak)])
def test_a_colour_frame_arrives_at_any_bufsiz(rig, bufsiz):
    assert rig.check("cat /sys/module/spidev/parameters/bufsiz") == f"{bufsiz}\n"
    rig.bring_up("gdep0565d90")
    picture = rig.picture(bufsiz)
    rig.write(picture)
    rig.await_glass(picture)
    assert (rig.panel.status()["transfers"] > 134_400 / 512) == (bufsiz == 512)


def test_a_hat_that_needs_its_power_line_works(rig):
    rig.bring_up()
    rig.panel.set("power-line")
    for seed in range(2):
        picture = rig.picture(seed)
        assert rig.show(picture).status == 0
        rig.assert_glass(picture)
        rig.check("epdctl sleep")


def test_chip_select_can_be_a_gpio(rig):
    rig.load()
    rig.start_daemon(flags="--spi /dev/spidev0.1 --chip-select 8")
    picture = rig.picture(1)
    rig.write(picture)
    rig.await_glass(picture)
