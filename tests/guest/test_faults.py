# SPDX-License-Identifier: MIT
"""Faults of the panel and of the daemon, met through the real spidev and GPIO nodes."""
import pytest

from rig import MONO, PATIENT
from waiting import eventually

SPI_CORE_COMPLAINTS = ["spidev spi0.0: SPI transfer failed", "spi_master spi0: "]
ULTRACHIP = "gdew0154i9fc"
BRIEF_LIMITS = '[timing]\nrefresh_limit = "1.5 s"\nstep_limit = "1 s"\n'
PARTIAL = 'mode = "partial"\n'
STAY_AWAKE = '[care]\npower_off_after = "1 min"\nsleep_after = "1 min"\n'


def assert_each_try_ended_with_the_voltage_off(rig):
    """A look at the voltage itself could fall into the daemon's next try."""
    falls = rig.panel.status()["voltage_at_power_line_falls"]
    assert falls and not any(falls)


@pytest.mark.parametrize("panel, fault, cause", [
    (MONO, "busy-stuck-high", "line 24 of pinctrl-bcm2835"),
    (MONO, "busy-stuck-low", "no response"),
    (MONO, "unplugged", "no response"),
    (MONO, "spi-broken", "SPI transfer on /dev/spidev0.0 failed"),
    (ULTRACHIP, "busy-stuck-low", "line 24 of pinctrl-bcm2835"),
    (ULTRACHIP, "busy-never", "no response"),
    (ULTRACHIP, "unplugged", "line 24 of pinctrl-bcm2835")])
def test_a_fault_is_named_and_the_newest_frame_follows_it(rig, panel, fault, cause):
    rig.expected = SPI_CORE_COMPLAINTS if fault == "spi-broken" else []
    rig.bring_up(panel, BRIEF_LIMITS)
    first, lost, newest = (rig.picture(seed) for seed in range(3))
    assert rig.show(first).status == 0
    rig.check("epdctl sleep")

    falls = len(rig.panel.status()["voltage_at_power_line_falls"])
    rig.panel.set(fault)
    result = rig.show(lost)
    assert result.status == 1 and cause in result.err and result.err.count("\n") == 1
    assert cause in rig.daemon.status()["last_error"]
    assert len(rig.panel.status()["voltage_at_power_line_falls"]) > falls
    assert_each_try_ended_with_the_voltage_off(rig)
    rig.write(newest)

    rig.panel.mend()
    rig.await_glass(newest)
    assert eventually(lambda: "works again" in rig.daemon.log())
    lines = rig.daemon.log().splitlines()
    assert len(lines) == len(set(lines)) <= 5


def test_busy_that_sticks_in_a_refresh_ends_with_the_voltage_off(rig):
    rig.bring_up(ULTRACHIP, BRIEF_LIMITS)
    rig.panel.set("busy-from-refresh=1", "busy-stuck")
    picture = rig.picture(1)
    result = rig.show(picture)
    assert result.status == 1 and "stuck" in result.err
    assert_each_try_ended_with_the_voltage_off(rig)
    rig.panel.mend()
    assert eventually(lambda: rig.daemon.status()["glass_known"])
    rig.assert_glass(picture)


@pytest.mark.parametrize("panel", [MONO, ULTRACHIP])
def test_late_busy_is_waited_for(rig, panel):
    rig.bring_up(panel)
    rig.panel.set("busy-late=5")
    for seed in range(2):
        picture = rig.picture(seed)
        assert rig.show(picture).status == 0
        rig.assert_glass(picture)


@pytest.mark.parametrize("panel, flag", [(MONO, 1 << 9), (ULTRACHIP, 1 << 8)], ids=["down", "up"])
def test_busy_is_pulled_to_its_resting_level(rig, panel, flag):
    rig.bring_up(panel)
    # GPIO_V2_GET_LINEINFO_IOCTL
    flags = rig.check("""python3 -SI -c 'import fcntl, struct
line = fcntl.ioctl(0, 0xC100B405, struct.pack("64xI188x", 24))
print(*struct.unpack_from("Q", line, 72))' </dev/gpiochip0""")
    assert int(flags) & 3 << 8 == flag


def test_no_byte_is_sent_while_another_panel_has_the_bus(rig):
    rig.bring_up()
    neighbour = rig.start("""exec python3 -SI -uc 'import fcntl, os, signal
fcntl.lockf(0, fcntl.LOCK_EX, 1)
print(os.getpid())
signal.pause()' <>/dev/gpiochip0""")
    assert eventually(lambda: neighbour.out.exists() and neighbour.out.read_text().endswith("\n"))
    picture = rig.picture(1)
    rig.write(picture)
    assert eventually(lambda: not rig.daemon.status()["idle"])
    rig.check("sleep 1")
    transfers = rig.panel.status()["transfers"]
    rig.check(f"kill {neighbour.out.read_text()}")
    assert transfers == 0
    rig.await_glass(picture)


def transfers_of_an_update(rig):
    """Of a partial one from sleep, which has the most steps."""
    assert rig.show(rig.picture(1001)).status == 0
    rig.check("epdctl sleep")
    before = rig.panel.status()["transfers"]
    assert rig.show(rig.picture(1002)).status == 0
    return rig.panel.status()["transfers"] - before


def test_an_spi_error_at_any_step_is_reported_and_overcome(rig, scale):
    rig.expected = SPI_CORE_COMPLAINTS
    rig.bring_up(settings=PARTIAL + STAY_AWAKE)
    steps = range(1, transfers_of_an_update(rig) + 1, scale(17, 1))
    for count, step in enumerate(steps, 1):
        rig.check("epdctl sleep")
        rig.panel.set(f"spi-error-at={rig.panel.status()['transfers'] + step}")
        picture = rig.picture(100 + step)
        rig.write(picture)
        assert eventually(lambda: rig.daemon.log().count("works again") == count), rig.daemon.log()
        assert rig.daemon.log().count("SPI transfer on /dev/spidev0.0 failed") == count
        rig.assert_glass(picture)


def test_a_power_cut_between_updates_is_overcome(rig):
    rig.bring_up(ULTRACHIP)
    for seed in range(3):
        picture = rig.picture(seed)
        rig.write(picture)
        rig.await_glass(picture)
        rig.await_idle()
        rig.panel.cut_power()


def start_held_refresh(rig, picture):
    refreshes = rig.panel.status()["refreshes"]
    rig.hold_refreshes()
    job = rig.start(f"epdctl show {rig.put(picture, '.png')}")
    rig.await_panel("refreshes", refreshes + 1)
    return job


@pytest.mark.parametrize("panel", [MONO, ULTRACHIP])
def test_sigterm_lets_the_refresh_finish_and_sleeps_the_panel(rig, panel):
    rig.bring_up(panel, PATIENT)
    picture = rig.picture(1)
    job = start_held_refresh(rig, picture)
    rig.daemon.signal("TERM")
    assert rig.daemon.job.poll(0.5) is None
    rig.release_refresh()
    assert rig.daemon.stop() == 0
    status = rig.panel.status()
    assert not status["drive_voltage_on"] and status["refreshes"] == 1 and status["asleep"]
    rig.assert_glass(picture)
    result = job.wait()
    assert (result.status, result.err) == (0, "")


@pytest.mark.parametrize("panel", [MONO, ULTRACHIP])
def test_after_sigkill_a_new_daemon_lets_the_refresh_end_and_shows_the_frame_in_full(rig, panel):
    rig.bring_up(panel, PARTIAL + PATIENT)
    assert rig.show(rig.picture(1)).status == 0
    picture = rig.picture(2)
    job = start_held_refresh(rig, picture)
    rig.daemon.signal("KILL")
    result = job.wait()
    assert result.status == 1 and "not running" in result.err

    transfers = rig.panel.status()["transfers"]
    rig.start_daemon()
    job = rig.start("epdctl refresh")
    assert job.poll(1) is None and rig.panel.status()["transfers"] == transfers
    rig.release_refresh()
    assert job.wait().status == 0
    rig.await_panel("drive_voltage_on", False)
    rig.assert_glass(picture)
    assert rig.panel.status()["kinds"] == ["full", "partial", "full"]


def test_sigkill_at_any_step_of_an_update_is_overcome(rig, scale):
    # Killed between a command and its data, it cannot send the data.
    rig.expected = ["wrong data length"]
    rig.bring_up(settings=PARTIAL + STAY_AWAKE)
    for step in range(1, transfers_of_an_update(rig) + 1, scale(17, 1)):
        rig.check("epdctl sleep")
        rig.panel.hold_at(rig.panel.status()["transfers"] + step)
        picture = rig.picture(step)
        rig.write(picture)
        rig.await_panel("holding")
        rig.daemon.signal("KILL")
        rig.panel.hold_at(0)
        rig.start_daemon()
        rig.check("epdctl refresh")
        rig.assert_glass(picture)


def test_a_direct_command_is_told_who_has_the_panel(rig):
    rig.bring_up()
    result = rig.show(rig.picture(1), f"--panel {MONO} --board waveshare")
    assert result.status == 1 and f"epdd (process {rig.daemon.pid})" in result.err
    assert rig.panel.status()["transfers"] == 0


def test_two_direct_commands_take_turns(rig):
    rig.panel.set("busy-cap=600")
    pictures = [rig.picture(seed) for seed in range(2)]
    jobs = [rig.start(f"epdctl show {rig.put(picture, '.png')} --panel {MONO} --board waveshare")
            for picture in pictures]
    assert [job.wait().status for job in jobs] == [0, 0]
    assert rig.panel.status()["refreshes"] == 2 and rig.glass() in pictures


def test_a_line_that_another_program_holds_is_named(rig):
    rig.bring_up()
    result = rig.show(rig.picture(1), f"--panel {MONO} --board waveshare --spi /dev/spidev0.1")
    assert result.status == 1 and f"epdd[{rig.daemon.pid}]" in result.err and "line " in result.err


@pytest.mark.parametrize("trouble", ["size=4k", "ro"])
def test_a_full_or_read_only_state_folder_does_not_stop_pictures(rig, trouble):
    rig.check(f"""mkdir -p /var/lib/epd; mount -t tmpfs -o {trouble} none /var/lib/epd
        head -c 4096 /dev/zero >/var/lib/epd/filler || true""")
    rig.bring_up()
    for seed in range(2):
        picture = rig.picture(seed)
        assert rig.show(picture).status == 0
        rig.assert_glass(picture)
        rig.check("epdctl sleep")
    assert rig.daemon.stop() == 0
    assert len(rig.daemon.log().splitlines()) <= 2
    rig.check("umount /var/lib/epd; rm -rf /tmp/.local")


def test_a_damaged_picture_leaves_daemon_and_glass_alone(rig):
    rig.bring_up()
    picture = rig.picture(1)
    assert rig.show(picture).status == 0
    whole = rig.put(rig.picture(2), ".jpg")
    result = rig.run(f"head -c 2000 {whole} >/tmp/cut.jpg; epdctl show /tmp/cut.jpg")
    assert result.status == 1 and "cut.jpg" in result.err
    rig.check("epdctl refresh")
    assert rig.panel.status()["refreshes"] == 1
    rig.assert_glass(picture)
