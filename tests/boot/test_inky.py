# SPDX-License-Identifier: MIT
"""An Inky board names its panel. i2c-stub stands for the EEPROM, on the guest's /dev/i2c-1."""
import struct

import pytest
from guest import display, qemu
from guest.board import Board
from guest.initramfs import busybox
from guest.kernel import Kernel
from guest.machine import MODULES, Machine, Recipe
from PIL import Image
from support import BUILD, PHOTO, await_picture, run

PANEL = "inky-impression-5in7"
COMMAND = f"epdctl show {PHOTO} --board inky"


def record(width, height, variant):
    """The layout of eeprom.py in Pimoroni's library; 5 stands for seven colours."""
    return struct.pack("<HHBBB22p", width, height, 5, 12, variant, b"2024-01-02 03:04:05.6")


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    with Board([(PANEL, tmp_path_factory.mktemp("panel"))], display.QUICK_EMULATOR,
               hat="inky") as board:
        yield board


@pytest.fixture(scope="module")
def machine(board):
    if qemu.host_arch() != "amd64":
        pytest.skip("only Debian's amd64 kernels have i2c-stub")
    # The PC's own SMBus takes the number 0, and a GPIO chip that is not the header's does too.
    recipe = Recipe(Kernel(), modules=["i2c_piix4", "i2c_dev"], spare_modules=["i2c_stub"],
                    board_options="decoy=first")
    with Machine(recipe, board) as machine:
        display.bind_spidev(machine)
        display.write_settings(machine, display.QUICK_SETTINGS)
        yield machine
        assert "of the decoy was requested" not in machine.check("dmesg")


def fit_eeprom(machine, address, content):
    machine.run("rmmod i2c_stub")
    if address:
        machine.check(f"insmod {MODULES}/i2c-stub.ko chip_addr={address}")
    if content:
        values = " ".join(map(hex, [address, 0, *content]))
        machine.check(f"{busybox('amd64')} i2cset -y 1 {values} i")


@pytest.mark.parametrize("address, content, message", [
    (None, b"", "there is no I2C bus /dev/i2c-1"),
    (0x51, b"", "no reply from the board's EEPROM"),
    (0x50, b"\xff" * 29, "is blank"),
    (0x50, record(600, 448, 99), "unknown variant, 99"),
], ids=["no bus", "no reply", "blank", "unknown variant"])
def test_each_failure_has_its_message_and_no_size_is_guessed(machine, board, address, content,
                                                             message):
    fit_eeprom(machine, address, content)
    sent = board.panels[0].status()["bytes"]
    result = machine.run(COMMAND)
    assert result.status == 1
    assert message in result.err and "--panel" in result.err
    assert board.panels[0].status()["bytes"] == sent


@pytest.mark.parametrize("content, message", [
    (record(800, 480, 22), f"is inky-impression-7in3-spectra6, not {PANEL}"),
    (record(1600, 1200, 21), "is inky-impression-13in3-spectra6, not"),
], ids=["another panel", "two chips"])
def test_a_named_panel_is_checked_too_by_epdctl_and_the_daemon(machine, board, content, message):
    fit_eeprom(machine, 0x50, content)
    sent = board.panels[0].status()["bytes"]
    machine.check(display.insmod(board.panels, board="inky"))
    results = [machine.run(f"{COMMAND} --panel {PANEL}"), machine.run("timeout 60 epdd")]
    machine.check("rmmod epdfb")
    for result in results:
        assert result.status == 1 and message in result.err
    assert board.panels[0].status()["bytes"] == sent
    machine.check(f"epdctl sleep --panel {PANEL} --board inky --eeprom none")


@pytest.mark.parametrize("address, content, message", [
    (0x50, record(640, 400, 14), "contradicts itself"), (None, b"", "could not be checked")],
    ids=["wrong size", "no bus"])
def test_a_doubt_is_a_warning(machine, address, content, message):
    fit_eeprom(machine, address, content)
    result = machine.run(f"epdctl status --panel {PANEL} --board inky")
    assert result.status == 0 and message in result.err


def test_the_board_is_all_that_show_needs_and_a_terminal_sees_progress(machine, board, tmp_path):
    fit_eeprom(machine, 0x50, record(600, 448, 14))
    board.panels[0].set("busy-cap=1500")
    terminal = machine.check(f"script --quiet --return --command '{COMMAND}' /dev/null", 300)
    assert "refreshing: 1 s" in terminal
    run(BUILD / "bin/epdctl", "convert", PHOTO, "--panel", PANEL, "-o", tmp_path / "frame.png")
    await_picture(board.panels[0], Image.open(tmp_path / "frame.png").convert("RGB"), 0)
