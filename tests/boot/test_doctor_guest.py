# SPDX-License-Identifier: MIT
"""The doctor finds each break in a guest, with the module and real spidev and GPIO nodes."""
import shutil
import struct

import pytest
from guest import display, qemu
from guest.board import Board
from guest.kernel import Kernel
from guest.machine import MODULES, SHARE, Machine, Recipe
from support import SOURCE, as_user

PANEL = "waveshare-2in9-v2"
DIRECT = f"--panel {PANEL} --board waveshare"


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    with Board([(PANEL, tmp_path_factory.mktemp("panel"))], display.QUICK_EMULATOR) as board:
        yield board


@pytest.fixture(scope="module")
def guest(board):
    recipe = Recipe(Kernel(arch=qemu.host_arch()), board_options="decoy=last")
    with Machine(recipe, board) as machine:
        display.write_settings(machine, display.QUICK_SETTINGS)
        machine.check("printf '%s\n' epd:x:4243: spi:x:4244: gpio:x:4245: >>/etc/group")
        yield machine
        assert "of the decoy was requested" not in machine.check("dmesg")


@pytest.fixture
def machine(guest, board):
    """With spidev bound and no module. Whatever the test does, the glass must not change."""
    display.bind_spidev(guest)
    guest.check("""chgrp spi /dev/spidev*; chgrp gpio /dev/gpiochip*
        chmod 660 /dev/spidev* /dev/gpiochip*""")
    board.panels[0].set("none")
    yield guest
    guest.run("rmmod epdfb")
    status = board.panels[0].status()
    assert (status["refreshes"], status["violations"]) == (0, [])


@pytest.fixture
def loaded(machine, board):
    machine.check(display.insmod(board.panels) + """
        install -d -g epd -m 2750 /run/epd
        chgrp epd /dev/epd0 /dev/fb0 /dev/dri/card0
        chmod 640 /dev/epd0; chmod 660 /dev/fb0 /dev/dri/card0""")
    return machine


@pytest.fixture
def daemon(loaded, board):
    daemon = display.Daemon(loaded, board.panels[0])
    yield daemon
    daemon.stop()


def doctor(machine, options="", runner=""):
    """The links that passed, and the error."""
    result = machine.run(f"{runner} epdctl doctor {options}")
    assert result.status == (1 if result.err else 0)
    passed = [line.split()[1] for line in result.out.splitlines() if line.startswith("ok")]
    return passed, result.err.removeprefix("epdctl: ")


def test_a_sound_direct_chain_passes_for_a_user_in_the_groups(machine, board):
    assert doctor(machine, DIRECT, as_user("spi", "gpio")) == (
        ["settings", "spi", "permissions", "lines", "panel"], "")
    assert board.panels[0].status()["asleep"]


def test_a_sound_display_passes_for_a_user_in_the_group(machine, daemon):
    assert doctor(machine, runner=as_user("epd")) == (
        ["overlay", "module", "settings", "spi", "permissions", "daemon", "panel"], "")


def test_no_display(machine):
    passed, error = doctor(machine)
    assert passed == [] and error.startswith("overlay: ")


def test_no_spi_device(loaded):
    loaded.check("echo spi0.0 >/sys/bus/spi/drivers/spidev/unbind")
    for options in ("", DIRECT):
        assert doctor(loaded, options)[1].startswith("spi: there is no SPI device /dev/spidev0.0")


@pytest.mark.parametrize("options, groups, node, wanted", [
    ("", [], "/dev/epd0", "epd"),
    (DIRECT, [], "/dev/spidev0.0", "spi"),
    (DIRECT, ["spi"], "/dev/gpiochip0", "gpio"),
])
def test_no_permission(loaded, options, groups, node, wanted):
    error = doctor(loaded, options, as_user(*groups))[1]
    assert error.startswith(f"permissions: cannot open {node}") and f"-aG {wanted} " in error


def test_a_line_held_by_another_program(loaded):
    shutil.copy(SOURCE / "tests/boot/hold_line.py", loaded.share)
    error = doctor(loaded, runner=f"/usr/bin/python3 -IS {SHARE}/hold_line.py /dev/gpiochip0 24")[1]
    assert error.startswith('lines: BUSY (line 24 of pinctrl-bcm2835) is held by "doorbell"')


def test_a_direct_check_is_told_of_the_daemon(machine, daemon):
    assert f"in use by epdd (process {daemon.pid})" in doctor(machine, DIRECT)[1]


def test_an_unplugged_panel_behind_a_running_daemon(machine, daemon, board):
    board.panels[0].set("unplugged")
    assert doctor(machine)[1].startswith("panel: no response from the panel")
    board.panels[0].set("none")
    assert doctor(machine)[1] == ""


def test_the_wrong_family(machine, board):
    sent = board.panels[0].status()["bytes"]
    machine.check(f"insmod {MODULES}/epdfb.ko panel=gdew0154i9fc board=waveshare "
                  "width=152 height=152")
    error = doctor(machine)[1]
    assert error.startswith("panel: ") and "another controller family" in error
    assert machine.run("grep -rl gdew0154i9fc /var/lib/epd").out == ""
    assert board.panels[0].status()["bytes"] == sent


def test_a_daemon_that_is_not_running(loaded):
    for runner, last in (("", "panel"), (as_user("epd"), "permissions")):
        passed, error = doctor(loaded, runner=runner)
        assert passed[-1] == last
        assert error.startswith("daemon: epdd is not running") and "restart epdd@epd0" in error


def test_a_daemon_that_is_frozen(machine, daemon):
    daemon.signal("STOP")
    assert doctor(machine)[1].startswith("daemon: the daemon of epd0 did not answer")


def fake_node(machine, panel, size):
    """A folder stands for the platform devices, since this guest may have no device tree."""
    node = machine.share / "devices/epd-cs0/of_node"
    node.mkdir(parents=True, exist_ok=True)
    (node / "compatible").write_text("epd,framebuffer\0")
    (node / "epd,panel").write_text(panel + "\0")
    for name, side in zip(("epd,width", "epd,height"), size):
        (node / name).write_bytes(struct.pack(">I", side))
    return f"mount --bind {SHARE}/devices /sys/bus/platform/devices"


def after(mount):
    return f"unshare --mount sh -c '{mount} && exec \"$@\"' sh"


def test_a_32_bit_system_on_a_64_bit_kernel_is_told_its_ways_out(machine):
    (machine.share / "sh").write_bytes(b"\x7fELF\x01".ljust(64, b"\0"))
    mounts = f"{fake_node(machine, PANEL, (128, 296))} && mount --bind {SHARE}/sh /bin/sh"
    error = doctor(machine, runner=after(mounts))[1]
    assert error.startswith("module: ") and "32-bit" in error and "arm_64bit=0" in error


@pytest.mark.parametrize("panel, size, module, message", [
    ("", (0, 0), False, "overlay: epd-cs0 names no panel"),
    ("waveshare-2in9-v3", (0, 0), False, PANEL),
    (PANEL.upper(), (0, 0), False, f"give the overlay panel={PANEL},width=128,height=296"),
    (PANEL, (128, 296), False, "module: epdfb is not loaded"),
    (PANEL, (128, 296), True, "module: epdfb did not take epd-cs0"),
])
def test_a_node_of_the_tree_without_a_display(machine, panel, size, module, message):
    if module:
        machine.check(f"insmod {MODULES}/epdfb.ko")
    assert message in doctor(machine, runner=after(fake_node(machine, panel, size)))[1]
