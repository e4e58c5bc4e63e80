# SPDX-License-Identifier: MIT
"""Real clients, started by the commands in Documentation/toolkits.md."""
import re
import shlex

import pytest
from PIL import Image, ImageDraw, ImageOps

from guest.host import SOURCE
from guest.machine import SHARE
from rig import BLACK, CLIENT, INKS, WHITE, raw
from waiting import eventually

MANUAL = (SOURCE / "Documentation/toolkits.md").read_text()
NO_DITHER = '[framebuffer]\ndither = "none"\n'


def commands(heading):
    section = MANUAL.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return re.findall(r"```sh\n(.*?)```", section, re.DOTALL)


@pytest.fixture
def launch(rig):
    """launch(SCRIPT, PICTURE) starts a client beside picture.png, and returns a way to end it."""
    def end():
        rig.check("""cd /proc
            holders() { find [0-9]*/fd -lname '/dev/fb*' -o -lname '/dev/dri/*' 2>/dev/null; }
            for pid in $(holders | cut -d/ -f1 | sort -u); do kill $pid || true; done
            while [ -n "$(holders)" ]; do sleep 0.1; done""")

    def start(script, picture=None):
        if picture:
            picture.save(rig.machine.share / "picture.png")
            ImageOps.invert(picture).convert("1").save(rig.machine.share / "picture.xbm")
        jobs.append(rig.start(f"cd {SHARE}; sleep 600 | sh -c {shlex.quote(script)} 2>&1"))
        return end

    jobs = []
    yield start
    end()
    # A killed client may leave its terminal in graphics mode, from which there is no switching.
    text_mode = "import fcntl; fcntl.ioctl(0, 0x4B3A, 0)"  # KDSETMODE, KD_TEXT
    # A switch is also lost if it was put to a client that is still dying.
    rig.check(f"until python3 -c '{text_mode}' </dev/tty0; timeout 5 /run/vm/busybox chvt 1; "
              "do :; done")
    print(*(job.out.read_text() for job in jobs))


def test_pillow(rig):
    rig.bring_up()
    rig.check(commands("Pillow")[0])
    expected = Image.new("RGB", rig.panel.size, WHITE)
    draw = ImageDraw.Draw(expected)
    draw.fontmode = "1"
    draw.rectangle((4, 4, 80, 30), outline=BLACK)
    draw.text((10, 12), "Hello", fill=BLACK)
    rig.await_glass(expected)


@pytest.mark.parametrize("client", ["fbi", "Qt 5", "Weston"])
def test_a_client_shows_a_picture(rig, launch, client):
    rig.bring_up()
    picture = rig.picture(1)
    script = commands(client)[0]
    if client == "Weston" and "--tty" not in rig.run("weston --help 2>&1").out:
        script = script.replace("--tty=4", "")
    end = launch(script, picture)
    rig.await_glass(picture)
    end()
    rig.check("epdctl refresh")
    rig.assert_glass(picture)


@pytest.mark.soak
def test_weston_takes_a_card_that_is_not_on_its_seat(rig, launch):
    rig.bring_up()
    picture = rig.picture(1)
    launch(commands("Weston")[0].replace("--tty=4", "--seat=another"), picture)
    rig.await_glass(picture)


def test_xorg(rig, launch):
    rig.bring_up()
    picture = rig.picture(1)
    server, client = commands("Xorg")
    launch(server, picture)
    assert eventually(lambda: rig.run(f"cd {SHARE}; {client}").status == 0)
    rig.await_glass(picture)


@pytest.mark.every_kernel
@pytest.mark.parametrize("pixel_format", ["", "@RG16"])
def test_modetest(rig, launch, pixel_format):
    rig.bring_up("gdep0565d90", NO_DITHER)
    end = launch(commands("modetest")[0].replace("128x296", "600x448" + pixel_format))
    # Of the seven bars, the second, fourth, sixth and seventh have an ink of their own.
    bars = {1: "yellow", 3: "green", 5: "red", 6: "blue"}

    def bars_are_shown():
        glass = rig.glass()
        return all(glass.crop((bar * 86 + 3, 0, bar * 86 + 80, 290)).getcolors()
                   == [(77 * 290, INKS[ink])] for bar, ink in bars.items())

    assert eventually(bars_are_shown), rig.glass().getcolors()
    end()
    rig.check("epdctl refresh")
    assert bars_are_shown()


def console_shows_text(rig, paper):
    """The glass is the console's buffer in black and white, and mostly paper."""
    text = rig.framebuffer().point(lambda value: 255 * (value > 0))
    colours = sorted(text.getcolors())
    return len(colours) == 2 and colours[1][1] == paper and rig.glass() == text


@pytest.mark.every_kernel
def test_the_console_scrolls_yields_to_a_drm_client_and_comes_back(rig, launch):
    rig.bring_up(console=1)
    rig.check(r"printf '\033c' >/dev/tty1; seq 100 >/dev/tty1")
    assert eventually(lambda: console_shows_text(rig, BLACK))

    picture = rig.picture(1)
    end = launch(f"{CLIENT} commit-and-stay {rig.put(raw(picture))}")
    rig.await_glass(picture)
    rig.check(commands("The console")[0] + "sleep 0.2; epdctl refresh")
    rig.assert_glass(picture)
    assert "close it first" in rig.show(rig.picture(2)).err

    end()
    assert eventually(lambda: console_shows_text(rig, WHITE))


@pytest.mark.every_kernel
@pytest.mark.recipe(qemu_arguments=["-device", "bochs-display"], modules=["bochs"],
                    board_options="decoy=first")
def test_beside_another_display_and_another_gpio_chip(rig):
    def console_is_bound():
        return "1" in rig.check("cat /sys/class/vtconsole/vtcon1/bind || true")

    def other_display(action):
        rig.check(f"echo {address} >/sys/bus/pci/drivers/bochs-drm/{action}")

    address = rig.check("cd /sys/bus/pci/drivers/bochs-drm; echo 0000:*").strip()
    assert "decoy" in rig.check("cat /sys/class/gpio/*/label")
    for seed, we_come_first in enumerate((False, True)):
        if we_come_first:
            other_display("unbind")
        rig.load()
        if we_come_first:
            other_display("bind")
        rig.start_daemon()
        assert rig.check("readlink /dev/epd0-fb") == "fb1\n" and console_is_bound()
        picture = rig.picture(seed)
        rig.write(picture)
        rig.check("echo text >/dev/tty1")
        rig.await_glass(picture)

        # As when a graphics driver takes over from the firmware's framebuffer.
        other_display("unbind")
        rig.check("echo text >/dev/tty1; sleep 0.2; epdctl refresh")
        rig.assert_glass(picture)
        other_display("bind")
        assert console_is_bound()
        assert rig.show(rig.picture(2)).status == 0
        rig.assert_glass(rig.picture(2))

        rig.daemon.stop()
        rig.check("rmmod epdfb; rm -r /var/lib/epd")

    rig.bring_up(console=1)
    assert rig.check("readlink /dev/epd0-fb; epdd --take-console; seq 100 >/dev/tty1") == "fb1\n"
    assert eventually(lambda: console_shows_text(rig, BLACK))
