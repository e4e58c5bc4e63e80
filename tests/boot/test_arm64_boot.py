# SPDX-License-Identifier: MIT
"""From two dtoverlay lines to two pictures: an arm64 guest with Debian's systemd and udev.

The guest has what `make install` leaves of the daemon, and the module. Nothing in it is loaded,
bound or started by the tests.
"""
import arm64
import pytest
from guest import display
from guest.board import Board
from guest.cross import CrossBuild
from guest.kernel import Kernel
from guest.machine import SHARE
from PIL import Image
from support import OVERLAYS, as_user, await_picture, lopsided, run

PANELS = ["waveshare-2in9-v2", "gdew0154i9fc"]
# The last line is epd0.
CONFIG_TXT = [f"epd,panel={PANELS[1]},cs=1,dc=6,reset=5,busy=13,power=19,depth=16",
              f"epd,panel={PANELS[0]},board=waveshare,rotation=90"]
# What dtoverlay=spi0-0cs leaves: the daemons must work the chip selects themselves.
SPI0_0CS = "cs-gpios;"
SYSTEM = ["coreutils", "dash", "grep", "kmod", "systemd", "udev", "util-linux"]


def make_root(kernel):
    cross = CrossBuild("arm64", SYSTEM)
    cross.build(["epdd"], ["-DCMAKE_BUILD_TYPE=None"])
    run("cmake", "--install", cross.build_folder, "--component", "daemon",
        "--prefix", "/usr/local", env={"DESTDIR": cross.root, "PATH": "/usr/bin"})
    arm64.furnish(cross.root, kernel, kernel.build("epdfb"))
    return cross.root


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    panels = [(panel, tmp_path_factory.mktemp("panel")) for panel in PANELS]
    with Board(panels, [*display.QUICK_EMULATOR, "power-line"]) as board:
        yield board


@pytest.fixture(scope="module")
def machine(board, tmp_path_factory):
    kernel = Kernel("6.12", "arm64")
    tree = arm64.make_tree(tmp_path_factory.mktemp("tree"), OVERLAYS, CONFIG_TXT, SPI0_0CS)
    with arm64.booted(kernel, make_root(kernel), tree, board) as machine:
        yield machine


def status_of(machine, name):
    process = machine.check(f"systemctl show --value --property MainPID epdd@{name}").strip()
    lines = machine.check(f"cat /proc/{process}/status").splitlines()
    return {key: value.split() for key, _, value in (line.partition(":") for line in lines)}


def write(machine, name, pixels, user):
    (machine.share / name).write_bytes(pixels)
    return machine.run(f"{user} dd status=none bs=1M if={SHARE}/{name} of=/dev/{name}-fb")


def test_booting_starts_a_daemon_for_each_panel_and_sends_nothing(machine, board):
    machine.check("systemctl is-system-running --wait >/dev/null || true")
    assert machine.check("systemctl is-active epdd@epd0 epdd@epd1").split() == ["active"] * 2
    log = machine.check("journalctl --output cat --identifier epdd")
    assert sorted(log.splitlines()) == [f"epdd: epd{slot} is ready, with {panel}"
                                        for slot, panel in enumerate(PANELS)]
    assert [panel.status()["bytes"] for panel in board.panels] == [0, 0]


def test_the_daemon_is_unprivileged_and_confined(machine):
    status = status_of(machine, "epd0")
    assert status["Uid"][0] == machine.check("id -u epd").strip() != "0"
    assert int(status["CapBnd"][0], 16) == 0
    assert status["NoNewPrivs"] + status["Seccomp"] == ["1", "2"]
    owners = machine.check("cd /dev; stat -c '%n %U' spidev* gpiochip*").splitlines()
    assert owners == ["spidev0.0 epd", "spidev0.1 epd", "gpiochip0 root", "gpiochip1 epd"], \
        "the first chip is QEMU's own"


def test_links_name_our_nodes_whatever_their_numbers(machine):
    nodes = machine.check("readlink /dev/epd0-fb /dev/epd1-fb /dev/epd0-card /dev/epd1-card")
    assert nodes.split() == ["fb1", "fb2", "dri/card1", "dri/card2"]


def test_a_desktop_is_not_offered_the_panel(machine):
    ours, other = (machine.check(f"udevadm info --query property /dev/{node}")
                   for node in ("epd0-card", "dri/card0"))
    assert "ID_SEAT=seat-epd" in ours and "ID_SEAT" not in other


def test_only_the_group_may_draw(machine):
    refused = write(machine, "epd0", b"\xff" * 4, as_user())
    assert "Permission denied" in refused.err


def test_a_member_of_the_group_draws_on_both_panels(machine, board):
    wide, square = lopsided((296, 128)), lopsided((152, 152))
    rgb565 = square.convert("L").resize((304, 152), Image.NEAREST).tobytes()
    assert write(machine, "epd0", wide.tobytes("raw", "BGRX"), as_user("epd")).err == ""
    assert write(machine, "epd1", rgb565, as_user("epd")).err == ""
    await_picture(board.panels[0], wide.transpose(Image.ROTATE_270))
    await_picture(board.panels[1], square)


def test_a_killed_daemon_comes_back_with_the_newest_frame(machine, board):
    picture = lopsided((296, 128)).transpose(Image.ROTATE_180)
    machine.check("systemctl kill --signal KILL epdd@epd0")
    assert machine.check("systemctl show --value --property RestartUSec epdd@epd0") == "100ms\n"
    assert write(machine, "epd0", picture.tobytes("raw", "BGRX"), as_user("epd")).err == ""
    await_picture(board.panels[0], picture.transpose(Image.ROTATE_270))


def test_stopping_puts_the_panel_to_sleep_and_saves_its_picture(machine, board):
    machine.check("systemctl stop epdd@epd0")
    board.panels[0].save()
    trace = (board.panels[0].folder / "wire.trace").read_text()
    assert trace.rpartition("\ncmd ")[2].splitlines()[:3] == ["10", "data 01", "# power line low"]
    assert machine.check("stat -c %U:%G /var/lib/epd/spidev0.0.state").strip() == "epd:epd"
