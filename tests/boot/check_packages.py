# SPDX-License-Identifier: MIT
"""For `make test-packages`: the Debian packages, and a clone, as their users meet them.

The packages go into a minimal Debian 12 of its own, which then boots with systemd and udev.
"""
import os
import re
import shutil
from pathlib import Path

import pytest
from guest import display, qemu
from guest.board import Board
from guest.kernel import Kernel
from guest.machine import SHARE, Machine, Recipe
from support import (BUILD, OUTSIDE, SOURCE, as_user, assert_shows, await_picture, in_debian,
                     lopsided, run, top_half_black)

PACKAGES = BUILD / "packages"
PANEL = "waveshare-2in9-v2"
ROOT = Path(os.environ.get("EPD_ROOTS", "/var/cache/epd-tests")) / "bookworm.packages"
INSTALL = "apt-get -qq install --no-install-recommends"


def inside(script, *options, **checks):
    return in_debian("bookworm", "packages", script, "--share", PACKAGES, *options, **checks)


@pytest.fixture(scope="module")
def kernel():
    return Kernel("6.1", qemu.host_arch())


@pytest.fixture(scope="module")
def without_headers():
    """What apt said, on a system with a Raspberry Pi's boot partition and no kernel headers."""
    return inside(f"""mkdir /boot/firmware; touch /boot/firmware/config.txt
        apt-get -qq update
        {INSTALL} systemd-sysv udev /share/*.deb 2>&1""", "--fresh").stdout


@pytest.fixture(scope="module")
def with_kernel(without_headers, kernel):
    inside(f"INITRD=No {INSTALL} linux-image-{kernel.release} linux-headers-{kernel.release}")


def test_a_second_make_deb_compiles_nothing():
    said = run("make", "-C", SOURCE, "deb", f"BUILD={BUILD}").stdout
    assert "ninja: no work to do" in said and "Unity/" not in said


def test_lintian_has_no_complaint():
    changes, = PACKAGES.glob("*.changes")
    assert run("lintian", "--fail-on", "error,warning", changes).stdout == ""


def assert_direct_mode_works():
    top_half_black().save(PACKAGES / "half.png")
    inside(f"""cd /tmp; rm -rf panel
        epdctl show /share/half.png --panel {PANEL} --emulate panel""")
    assert_shows(ROOT / "tmp/panel", top_half_black())


def test_without_headers_the_packages_install_and_epdctl_works(without_headers):
    assert "the kernel module was not built" in without_headers
    assert_direct_mode_works()


def test_the_overlay_reaches_the_boot_partition(without_headers):
    copy = ROOT / "boot/firmware/overlays/epd.dtbo"
    assert copy.read_bytes() == (BUILD / "dts-overlays/epd.dtbo").read_bytes()


def test_an_outside_project_builds_against_the_packages(without_headers):
    inside(f"""{INSTALL} cmake g++ pkgconf; mkdir -p /tmp/outside; cd /tmp/outside
        cmake /src/tests/boot/outside; make; ./half
        c++ -std=c++20 /src/tests/boot/outside/half.cpp $(pkg-config --cflags --libs epd)""")
    assert_shows(ROOT / "tmp/outside/panel", top_half_black())


def test_a_module_that_does_not_compile_leaves_apt_and_epdctl_working(with_kernel):
    said = inside("""cd /usr/src/epd-*; cp drv.c /tmp; echo '#error' >>drv.c
        dpkg-reconfigure epd-dkms 2>&1
        cp /tmp/drv.c .""").stdout
    assert "the kernel module was not built" in said
    assert inside("dpkg --audit").stdout == ""
    assert_direct_mode_works()
    assert "installed" in inside("dpkg-reconfigure epd-dkms >&2; dkms status epd").stdout


def test_the_module_is_built_for_every_kernel_that_has_headers(with_kernel, kernel):
    """Neither is the running one. DKMS's own script would take only the newer."""
    newer = Kernel("6.12", qemu.host_arch())
    status = inside(f"""apt-get -qq purge epd-dkms >&2
        {INSTALL} linux-headers-{newer.release} >&2
        {INSTALL} /share/epd-dkms*.deb >&2
        dkms status epd
        apt-get -qq purge linux-headers-{newer.release} >&2
        dkms remove "epd/$(ls /usr/src | sed -n s/^epd-//p)" -k {newer.release} >&2""").stdout
    assert set(re.findall(r", (\S+), \S+: installed", status)) == {kernel.release, newer.release}


@pytest.fixture(scope="module")
def booted(with_kernel, kernel, tmp_path_factory):
    """A PC has no device tree, so module parameters and one property stand for the overlay."""
    inside(f"""echo epdfb >/etc/modules-load.d/epd.conf
        echo options epdfb panel={PANEL} board=waveshare width=128 height=296 \\
            >/etc/modprobe.d/epd.conf
        echo 'KERNEL=="spi0.0", ENV{{OF_COMPATIBLE_0}}="epd,spi-panel"' \\
            >/etc/udev/rules.d/10-tree.rules
        printf %s '{display.QUICK_SETTINGS}' >/etc/epd/epd.toml
        # QEMU reads this root as an ordinary user. It has no passwords.
        chmod a+r /etc/shadow /etc/gshadow; chmod a+rx /var/lib/epd""")
    recipe = Recipe(kernel, root=ROOT, writable=["/"], programs=None, init="/sbin/init",
                    preload=False)
    with (Board([(PANEL, tmp_path_factory.mktemp("panel"))], display.QUICK_EMULATOR) as board,
          Machine(recipe, board) as machine):
        ready = machine.run("""for try in $(seq 150); do
            [ -S /run/epd/epd0.sock ] && exit; sleep 1; done; journalctl --lines 100; false""", 600)
        assert ready.status == 0, ready.out
        yield machine, board.panels[0]


def test_the_system_boots_to_a_display_for_the_group(booted):
    machine, panel = booted
    assert "/updates/dkms/" in machine.check("modinfo --filename epdfb")
    assert machine.check("stat -c %U /proc/$(systemctl show -P MainPID epdd@epd0)") == "epd\n"
    assert panel.status()["bytes"] == 0

    machine.check(f"{as_user('epd')} epdctl doctor")
    lopsided(panel.size).save(machine.share / "picture.png")
    machine.check(f"{as_user('epd')} epdctl show {SHARE}/picture.png")
    await_picture(panel, lopsided(panel.size), 0)


@pytest.mark.parametrize("command", ["clear", "status", "doctor"])
def test_anyone_else_is_told_the_group(booted, command):
    result = booted[0].run(f"{as_user()} epdctl {command}")
    assert result.status == 1 and "join the group epd" in result.err


def test_systemd_finds_the_unit_sound_and_confined(booted):
    machine, _ = booted
    assert machine.run("systemd-analyze verify --man=no epdd@epd0.service").err == ""
    machine.check("systemd-analyze security --threshold=15 epdd@epd0.service")


def test_the_manuals_three_commands_give_a_photo_frame(booted):
    machine, panel = booted
    picture = lopsided(panel.size).rotate(180)
    (machine.share / "Pictures").mkdir()
    picture.save(machine.share / "Pictures/one.jpg", "PNG")
    commands = (SOURCE / "Documentation/signs.md").read_text().split("```")[1].removeprefix("sh")
    commands = commands.replace("sudo ", "").replace("waveshare-7in3e", PANEL)
    machine.check(f"systemctl stop epdd@epd0; HOME={SHARE}{commands}")
    await_picture(panel, picture, 120)
    assert machine.run("systemd-analyze verify --man=no epd-sign.service").err == ""
    machine.check("systemd-analyze security --threshold=20 epd-sign.service")

    lopsided(panel.size).save(machine.share / "Pictures/one.jpg", "PNG")
    machine.check(f"""systemctl stop epd-sign; cp {SHARE}/Pictures/one.jpg /srv/epd
        sed -i '/^panel\\|^board/d' /etc/epd/sign.toml; systemctl start epdd@epd0 epd-sign""", 300)
    await_picture(panel, lopsided(panel.size), 120)
    machine.check("systemctl disable --now epd-sign")


def test_the_doctors_fix_for_a_stopped_daemon_works(booted):
    machine, _ = booted
    machine.check("systemctl stop epdd@epd0")
    fix = machine.run(f"{as_user('epd')} epdctl doctor").err.split("`")[1]
    machine.check(f"{fix.removeprefix('sudo ')}; {as_user('epd')} epdctl doctor")


def test_purging_leaves_nothing(with_kernel):
    left = inside("""apt-get -qq purge epd epd-dkms libepd0 libepd-dev python3-epd epd-sign >&2
        find /boot /usr /var/lib -maxdepth 6 -name 'epd*'""")
    assert left.stdout == ""


def test_sudo_make_install_does_what_the_packages_do(with_kernel):
    said = inside("""dpkg --purge epd epd-dkms libepd0 libepd-dev python3-epd epd-sign >&2
        make install BUILD=/tmp/build >&2
        dkms status epd; ls /boot/firmware/overlays; ldconfig -p; id epd""").stdout
    assert all(word in said for word in ("installed", "epd.dtbo", "/usr/local/lib/libepd.so.0"))
    assert_direct_mode_works()


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    """A git repository of the tree as it is now."""
    folder = tmp_path_factory.mktemp("origin")
    shutil.copytree(SOURCE, folder, dirs_exist_ok=True,
                    ignore=shutil.ignore_patterns(".git", "build", BUILD.name))
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], ["commit", "--message", "Test"]):
        run(*git, *step)
    return folder.as_uri()


def test_a_clone_installs_and_shows_a_picture(url, tmp_path):
    run("git", "clone", url, tmp_path / "clone")
    run("make", "-C", tmp_path / "clone", "install", "BUILD=build", f"PREFIX={tmp_path}/prefix")
    shutil.rmtree(tmp_path / "clone")
    top_half_black().save(tmp_path / "half.png")
    run("prefix/bin/epdctl", "show", "half.png", "--panel", PANEL, "--emulate", "panel",
        cwd=tmp_path)
    assert_shows(tmp_path / "panel", top_half_black())


def test_an_outside_project_fetches_the_library(url, tmp_path):
    run("cmake", "-S", OUTSIDE, "-B", tmp_path, "-G", "Ninja", f"-DEPD_URL={url}")
    run("cmake", "--build", tmp_path, f"-j{os.cpu_count()}")
    run("./half", cwd=tmp_path)
    assert_shows(tmp_path / "panel", top_half_black())
