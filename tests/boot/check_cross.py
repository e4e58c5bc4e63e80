# SPDX-License-Identifier: MIT
"""For `make test-packages`: what `make deb ARCH=arm64` and `make static` give a Raspberry Pi."""
import re
import shutil

import arm64
import pytest
from guest import display
from guest.board import Board
from guest.host import fetch_debs
from guest.kernel import Kernel
from guest.machine import SHARE, Machine, Recipe
from PIL import Image
from support import BUILD, PHOTO, as_user, await_picture, run

PANEL = "waveshare-2in9-v2"
SYSTEM = ["apt", "base-files", "base-passwd", "bash", "coreutils", "dash", "debianutils",
          "diffutils", "dkms", "findutils", "grep", "gzip", "init-system-helpers", "libc-bin",
          "mawk", "python3", "sed", "systemd", "udev", "util-linux"]


def packages_for(suite):
    return sorted((BUILD / f"packages-{suite}-arm64").glob("*.deb"))


def unpack_debian(root, suite, *packages):
    """With the libraries that our packages ask for, since a guest can fetch nothing."""
    needs = "".join(run("dpkg-deb", "--field", deb, "Depends").stdout
                    for deb in packages_for(suite))
    for name in ("bin", "lib", "sbin"):
        (root / "usr" / name).mkdir(parents=True)
        (root / name).symlink_to(f"usr/{name}")
    fetch_debs("--suite", suite, "--arch", "arm64", "--depends", "--register", root, *packages,
               *set(re.findall(r"\b(?:lib(?!epd)|zlib)[\w.+-]+", needs)))


def traffic(folder, panel, *epdctl):
    run(*epdctl, "show", PHOTO, "--panel", panel, "--emulate", folder,
        env={"EPD_CONFIG_DIR": "/nonexistent", "PATH": "/usr/bin"})
    return (folder / "wire.trace").read_text()


@pytest.mark.parametrize("processor", ["arm1176", "cortex-a7"])
@pytest.mark.parametrize("panel", [PANEL, "waveshare-2in13b-v4", "gdep0565d90"])
def test_the_static_epdctl_sends_the_native_bytes(tmp_path, panel, processor):
    native = traffic(tmp_path / "native", panel, BUILD / "bin/epdctl")
    assert "\ndata " in native
    assert traffic(tmp_path / "static", panel, "qemu-arm", "-cpu", processor,
                   BUILD / "static/epdctl") == native


@pytest.mark.parametrize("program", ["epdctl", "epdd"])
def test_a_static_program_needs_no_file_and_suits_pages_of_16_kib(program):
    file = BUILD / "static" / program
    headers = run("readelf", "--wide", "--program-headers", file).stdout
    alignments = re.findall(r"^ +LOAD .* (0x\w+)$", headers, re.MULTILINE)
    assert alignments and all(int(alignment, 16) % 16384 == 0 for alignment in alignments)
    assert "INTERP" not in headers and "DYNAMIC" not in headers
    assert run("qemu-arm", "-cpu", "arm1176", file, "--version").stdout == \
        run(BUILD / "bin" / program, "--version").stdout


def test_debian_13s_epdctl_runs_on_the_libraries_that_it_asks_for(tmp_path):
    root = tmp_path / "root"
    unpack_debian(root, "trixie")
    for deb in packages_for("trixie"):
        run("dpkg-deb", "--extract", deb, tmp_path / "ours")
    assert traffic(tmp_path / "cross", PANEL, "qemu-aarch64", "-L", root,
                   tmp_path / "ours/usr/bin/epdctl") == \
        traffic(tmp_path / "native", PANEL, BUILD / "bin/epdctl")


def install_with_apt(kernel, root, board):
    """In a guest, whose changes are then laid over `root`."""
    for name in ("passwd", "group"):
        shutil.copy(root / f"usr/share/base-passwd/{name}.master", root / "etc" / name)
    (root / "usr/bin/awk").symlink_to("mawk")
    (root / "boot/firmware/overlays").mkdir(parents=True)
    (root / "boot/firmware/config.txt").touch()
    recipe = Recipe(kernel, root=root, writable=["/"], programs=None, preload=False, cpus=2)
    with Machine(recipe, board) as machine:
        for deb in packages_for("bookworm"):
            shutil.copy(deb, machine.share)
        said = machine.check(f"""apt-get -qy install --no-install-recommends {SHARE}/*.deb 2>&1
            dkms status
            tar -C /run/vm/changes/_ -cf {SHARE}/changes.tar --exclude ./tmp .""", 3000)
        assert f"{kernel.release}, aarch64: installed" in said and "not built" not in said, said
        run("tar", "-C", root, "-xf", machine.share / "changes.tar", "--keep-directory-symlink",
            "--no-same-owner")


def test_a_guest_installs_the_packages_boots_from_a_line_and_shows_a_photo(tmp_path):
    kernel, root = Kernel("6.12", "arm64"), tmp_path / "root"
    unpack_debian(root, "bookworm", *SYSTEM, f"linux-headers-{kernel.release}")
    # The guest's depmod would read thousands of modules that it has no use for.
    shutil.rmtree(root / "lib/modules" / kernel.release / "kernel", ignore_errors=True)
    arm64.furnish(root, kernel)
    with Board([(PANEL, tmp_path / "unused")]) as board:
        install_with_apt(kernel, root, board)

    run(BUILD / "bin/epdctl", "convert", PHOTO, "--panel", PANEL, "-o", tmp_path / "frame.png")
    tree = arm64.make_tree(tmp_path, root / "boot/firmware/overlays",
                           [f"epd,panel={PANEL},board=waveshare"])
    with (Board([(PANEL, tmp_path / "panel")], [*display.QUICK_EMULATOR, "power-line"]) as board,
          arm64.booted(kernel, root, tree, board) as machine):
        assert "/updates/dkms/" in machine.check("modinfo --filename epdfb")
        shutil.copy(PHOTO, machine.share / "photo.jpg")
        assert "join the group epd" in machine.run(f"{as_user()} epdctl show {SHARE}/photo.jpg").err
        machine.check(f"{as_user('epd')} epdctl show {SHARE}/photo.jpg")
        await_picture(board.panels[0], Image.open(tmp_path / "frame.png").convert("RGB"), 0)
    shutil.rmtree(root)
