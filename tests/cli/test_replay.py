# SPDX-License-Identifier: MIT
"""`epdctl replay`, on our own traces and on bad ones."""
import gzip
import resource

import pytest

PANEL = "waveshare-2in9-v2"
MIB = 1 << 20


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (256 * MIB, 256 * MIB))


def test_a_recorded_trace_gives_the_same_glass(each_panel, emulated, tmp_path):
    original = emulated(each_panel["id"], "original")
    original("test-card")
    packed = tmp_path / "card.gz"
    packed.write_bytes(gzip.compress(original.trace.encode(), 1))
    copy = emulated(each_panel["id"], "copy")
    assert copy("replay", packed).stderr == ""
    assert copy.glass.tobytes() == original.glass.tobytes()
    assert copy.report["bytes"] == original.report["bytes"]


def test_the_host_does_not_trust_its_old_frame_after_a_replay(emulated):
    card, panel = emulated(PANEL, "card"), emulated(PANEL)
    card("test-card")
    panel("clear")
    white = panel.glass
    white.save(panel.folder / "white.png")
    panel("replay", card.folder / "wire.trace")
    assert panel.glass.tobytes() != white.tobytes()
    panel("show", panel.folder / "white.png")
    assert panel.glass.tobytes() == white.tobytes()


def test_a_violation_fails_and_a_warning_does_not(emulated, tmp_path):
    panel, trace = emulated(PANEL), tmp_path / "t"
    trace.write_text("reset\ncmd 3c\ndata 05\n")
    assert "warning: line 2: commands while BUSY" in panel("replay", trace).stderr
    trace.write_text("wait\ncmd 30\n")
    assert "line 2: command 30" in panel("replay", trace, status=1).stderr
    assert len(panel.report["violations"]) == 1


def test_bad_input_leaves_the_folder_alone(emulated, tmp_path):
    panel, trace = emulated(PANEL), tmp_path / "t"
    assert "cannot open" in panel("replay", trace, status=1).stderr
    trace.write_text("reset\ncmd zz\n")
    assert f"{trace}:2: " in panel("replay", trace, status=1).stderr
    trace.write_text("reset\n")
    assert "unplugged" in panel("replay", trace, "--fault", "unpluged", status=1).stderr
    assert not panel.folder.exists()


@pytest.mark.parametrize("content, cause", [
    (lambda: gzip.compress(b"\n" * MIB) * 1024, "unpacks to more than the limit of 96 MiB"),
    (lambda: b"\n" * (96 * MIB + 1), "larger than the limit"),
    (lambda: b"cmd 7f\n" * (4 * MIB), "limit of 2000000 events"),
    (lambda: b"read 9999999\n" * 1000, "reads add up to more than"),
    (lambda: b"x" * (32 * MIB), "unknown event"),
], ids=["gzip", "file", "events", "reads", "word"])
def test_too_large_a_trace_is_refused_in_256_mib(emulated, tmp_path, content, cause):
    trace = tmp_path / "t"
    trace.write_bytes(content())
    assert cause in emulated(PANEL)("replay", trace, status=1, preexec_fn=cap_memory).stderr
