# SPDX-License-Identifier: MIT
"""The module's parameters, ioctls and roles, and its life with and without a daemon."""
import platform
import subprocess

import pytest

from guest import display
from guest.host import BUILD, SOURCE
from rig import CLIENT, MONO, PATIENT, raw
from waiting import eventually

pytestmark = pytest.mark.every_kernel
IOCTLS = BUILD / "tests/bin/guest-ioctls"
DRIVER = "/sys/bus/platform/drivers/epdfb"


@pytest.fixture(scope="session")
def ioctls32(tmp_path_factory):
    if platform.machine() != "x86_64":
        pytest.skip("the 32-bit caller is built for x86 only")
    program = tmp_path_factory.mktemp("i386") / "ioctls"
    subprocess.run(["gcc", "-m32", "-static", "-D_GNU_SOURCE", "-I", SOURCE / "kernel",
                    "-idirafter", "/usr/include/x86_64-linux-gnu", "-o", program,
                    SOURCE / "tests/guest/programs/ioctls.c"], check=True)
    return program.read_bytes()


@pytest.fixture
def callers(rig, ioctls32):
    rig.check(f"install {rig.put(ioctls32)} /tmp/ioctls32")
    return {64: IOCTLS, 32: "/tmp/ioctls32"}


@pytest.mark.parametrize("bits", [64, 32])
def test_ioctls_keep_their_contract_under_bad_arguments(rig, callers, bits):
    rig.load(rotation=180)
    assert rig.check(callers[bits]) == (f"{bits} bits: version 1, {MONO}, 128x296, stride 512, "
                                        "XR24, depth 32, rotation 180\n")


def test_racing_bad_calls_leave_a_working_display(rig, callers, scale):
    rig.load()
    jobs = [rig.start(f"{callers[bits]} {scale(3000, 100_000)}") for bits in (64, 32, 64, 32)]
    results = [job.wait(900) for job in jobs]
    assert [(result.status, result.err) for result in results] == [(0, "")] * 4
    rig.start_daemon()
    picture = rig.picture(1)
    assert rig.show(picture).status == 0
    rig.assert_glass(picture)


def test_bad_parameters_are_refused_with_their_cause(rig):
    causes = {"width and height must be 1 to 4096, not 0x296": {"width": 0},
              "width and height must be 1 to 4096, not 128x4097": {"height": 4097},
              "depth must be 16 or 32, not 24": {"depth": 24},
              "rotation must be 0, 90, 180 or 270, not 45": {"rotation": 45},
              "epd,panel must be at most 63 ASCII characters": {"panel": "x" * 64},
              "not 0x0; epdctl panels lists those of second": {"panel": "first,second"}}
    for cause, parameters in causes.items():
        result = rig.run(f"{display.insmod([rig.panel], **parameters)} || dmesg --read-clear")
        assert cause in result.out and "WARNING" not in result.out
    rig.check("[ ! -e /dev/epd0 ]; [ ! -e /dev/fb0 ]")


def test_a_wrong_size_is_named_by_the_daemon(rig):
    rig.load(width=122)
    result = rig.run("epdd")
    assert result.status == 1 and f"122x296, but {MONO} is 128x296" in result.err


@pytest.mark.parametrize("fate", ["absent", "STOP", "KILL"])
def test_drawing_never_waits_for_the_daemon(rig, fate):
    rig.load()
    if fate != "absent":
        rig.start_daemon().signal(fate)
    newest = rig.picture(1)
    flips = 20
    seconds = rig.check(f"""{CLIENT} scribble write 1 200; {CLIENT} scribble map 2 200
        {CLIENT} flip {rig.put(raw(newest))} {flips}""")
    assert float(seconds) >= (flips - 1) / 30, "flips are paced"

    if fate == "STOP":
        assert "Connection timed out" in rig.run("""python3 -SI -c 'import fcntl, struct
request = bytearray(struct.pack("6IQ", 0, 0, 1, 1, 0, 0, 0))
fcntl.ioctl(0, 0xC020ED01, request)
fcntl.ioctl(0, 0xC018ED02, request[24:] + struct.pack("4I", 100, 0, 0, 0))' </dev/epd0""").err
        rig.daemon.signal("CONT")
    else:
        assert "epdd is not running" in rig.run(f"{CLIENT} map-and-wait {rig.put(raw(newest))}").err
        result = rig.show(rig.picture(2))
        assert result.status == 1 and "not running" in result.err
        rig.start_daemon()
    rig.await_glass(newest)


def test_pages_that_were_only_read_are_freed_cleanly(rig):
    rig.load()
    assert rig.check("""python3 -SI -c 'import mmap
print(set(mmap.mmap(0, 128 * 296 * 4, prot=mmap.PROT_READ)[::4096]))' </dev/fb0""") == "{255}\n"


def test_a_waiter_is_told_when_the_device_goes(rig):
    rig.bring_up(settings=PATIENT)
    rig.hold_refreshes()
    picture = rig.picture(1)
    waiter = rig.start(f"{CLIENT} map-and-wait {rig.put(raw(picture))}")
    rig.await_panel("refreshes", 1)
    rig.check(f"echo epdfb.0 >{DRIVER}/unbind")
    assert "No such device" in waiter.wait().err
    rig.release_refresh()
    assert rig.daemon.job.wait().status == 0 and "epd0 is gone" in rig.daemon.log()
    assert rig.panel.status()["asleep"]
    rig.assert_glass(picture)


def test_unbinding_and_unloading_under_drawing_leaves_the_log_clean(rig, scale):
    """Rig.finish() reads the log, to which slub_debug reports."""
    assert "slub_debug=FZP" in rig.check("cat /proc/cmdline")
    for cycle in range(scale(4, 100)):
        display.load(rig.machine, [rig.panel], console=cycle % 2)
        # In one round of two the device is bound again while the old one is still in use.
        for again in range(cycle // 2 % 2, -1, -1):
            daemon = rig.start_daemon()
            ways = ["map", "write" if cycle % 2 else "canvas", "map" if cycle % 2 else "write"]
            clients = [rig.start(f"{CLIENT} outlive {way}") for way in ways]
            assert eventually(lambda: all("drawing" in job.out.read_text() for job in clients))
            assert "in use" in rig.run("rmmod epdfb").err
            rig.check(f"echo text >/dev/tty1; echo epdfb.0 >{DRIVER}/unbind\n" + (
                f"echo epdfb.0 >{DRIVER}/bind" if again else "until rmmod epdfb; do :; done"))
            assert [job.wait().status for job in clients] == [0, 0, 0]
            assert daemon.job.wait().status == 0, daemon.log()


def test_only_the_group_sees_the_screen_and_only_the_owner_is_the_daemon(rig):
    def user(uid, gid):
        return f"setpriv --reuid {uid} --regid {gid} --clear-groups"

    rig.load()
    stranger, member, owner = user(702, 702), user(701, 700), user(700, 700)
    for node in ("fb0", "epd0", "dri/card0"):
        assert "Permission denied" in rig.run(f"{member} cat /dev/{node}").err, "without udev"
    rig.check("""echo owner:x:700:700::/:/bin/false >>/etc/passwd; epdd --grant owner
        chown 700:700 /dev/epd0 /dev/fb0 /dev/dri/card0
        chmod 640 /dev/epd0; chmod 660 /dev/fb0 /dev/dri/card0
        install -d -o 700 -g 700 /run/epd /var/lib/epd""")
    assert rig.check("stat -c %u /dev/spidev0.[01] /dev/gpiochip0").split() == ["700", "0", "700"]
    assert "only its owner or root can run the daemon" in rig.run(f"{member} epdd").err

    rig.start_daemon(runner=owner)
    assert "another epdd already runs epd0" in rig.run("epdd").err
    picture = rig.picture(1)
    file = rig.put(picture, ".png")
    refused = rig.run(f"{stranger} epdctl show {file}")
    assert refused.status == 1 and "group" in refused.err
    assert "Permission denied" in rig.run(f"{stranger} cat /dev/fb0").err
    rig.check(f"{member} epdctl show {file}; chown 0:0 /dev/spidev0.0 /dev/gpiochip0")
    rig.assert_glass(picture)
