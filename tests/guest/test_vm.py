# SPDX-License-Identifier: MIT
"""tools/vm, as a user runs it."""
import json
import os
import pty
import struct
import subprocess
import urllib.error
import urllib.request

import pytest
from PIL import Image

from guest.host import SOURCE
from rig import MONO, difference, pattern, raw
from waiting import eventually

# Prints the first press that each of the keyboard and the pointer has, by udev's word for them.
READ_EVENTS = """
import glob, struct, subprocess
def device(name):
    for node in glob.glob("/dev/input/event*"):
        facts = subprocess.check_output(["udevadm", "info", node], text=True)
        if "virtio" in facts and name + "=1" in facts:
            return open(node, "rb", buffering=0)
devices = [device("ID_INPUT_KEYBOARD"), device("ID_INPUT_MOUSE")]
print("listening", flush=True)
for events in devices:
    while (event := struct.unpack("16xHHi", events.read(24)))[0] != 1:
        if event[0] == 3:
            print(*event)
    print(*event)
"""


def vm(*arguments, **options):
    return subprocess.run([SOURCE / "tools/vm", "run", *arguments], capture_output=True, text=True,
                          timeout=600, **({"input": ""} | options))


def test_a_command_draws_and_its_output_status_and_files_come_back(kernel, tmp_path):
    picture = pattern((128, 296), 1)
    (tmp_path / "a frame").write_bytes(raw(picture))
    (tmp_path / "mine.toml").write_text('mode = "fast"\n')
    script = """wc -c; epdctl mode; echo first >&2; echo second >/dev/stderr; ls /sys/class/net
        touch new /usr/new 2>/dev/null || echo read-only
        sleep 1000 & cat "$1" >/dev/fb0; exit 7"""
    result = vm("--panel", MONO.upper(), "--out", "out", "--kernel", kernel,
                "--settings", "mine.toml", "--", "sh", "-c", script, "sh", "a frame",
                cwd=tmp_path, input="x" * 300_000)
    assert (result.returncode, result.stdout) == (7, "300000\nfast\nlo\nread-only\n"), result.stderr
    assert result.stderr == "first\nsecond\n" and not (tmp_path / "new").exists()

    out = tmp_path / "out"
    assert difference(Image.open(out / "glass.png").convert("RGB"), picture) is None
    assert Image.open(out / "preview.png").size == picture.size
    assert "\ncmd 24\n" in (out / "wire.trace").read_text()
    report = json.loads((out / "report.json").read_text())
    assert report["violations"] == report["warnings"] == []
    assert report["refreshes"] > 0 and report["asleep"]


def fetch(url, event=None):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    return direct.open(url, event and json.dumps(event).encode(), timeout=120).read()


def test_a_shell_with_a_live_picture_keys_and_a_pointer(kernel, tmp_path):
    (tmp_path / "events.py").write_text(READ_EVENTS)
    picture = pattern((128, 296), 1)
    picture.save(tmp_path / "picture.png")
    ours, theirs = pty.openpty()
    heard = b""

    def hear(text):
        nonlocal heard
        while text.encode() not in heard:
            heard += os.read(ours, 4096)
        before, _, heard = heard.partition(text.encode())
        return before.decode()

    def enter(line):
        hear("vm:")
        os.write(ours, line.encode() + b"\r")

    def press(key):
        for down in (True, False):
            fetch(url + "input", {"key": key, "down": down})

    # `timeout` only ends a test that has failed.
    with subprocess.Popen(["timeout", "--foreground", "600", SOURCE / "tools/vm", "shell", "--view",
                           "--console", "--panel", MONO, "--out", "out", "--kernel", kernel],
                          cwd=tmp_path, stdin=theirs, stdout=theirs, stderr=theirs) as guest:
        try:
            os.close(theirs)
            hear("The glass is at ")
            url = hear("\r\n")
            assert url.startswith("http://127.0.0.1:") and b"<canvas>" in fetch(url)
            with pytest.raises(urllib.error.HTTPError, match="404"):
                fetch(url[:-2] + "/input", {"key": "KeyA", "down": True})
            with pytest.raises(urllib.error.HTTPError, match="400"):
                press("KeyOfNoKeyboard")

            enter("sh -c 'echo slee\"\"ping; exec sleep 1000'")
            hear("sleeping")
            os.write(ours, b"\x03")

            enter("python3 -SI events.py")
            hear("listening\r\n")
            press("Space")
            fetch(url + "input", {"x": 0.25, "y": 1, "button": 0, "down": True})
            assert hear("1 272 1").split("\r\n") == ["1 57 1", "3 0 8192", "3 1 32767", ""]

            for key in ("KeyC", "KeyD", "Space", "Slash", "KeyR", "KeyU", "KeyN", "Enter"):
                press(key)
            enter("until grep -aq 'vm:run' /dev/vcs1; do sleep 0.2; done; "
                  "echo 0 >/sys/class/vtconsole/vtcon1/bind; epdctl show picture.png")
            hear("vm:")

            def live():
                assert fetch(url + "preview.png")[16:24] == struct.pack(">II", *picture.size)
                with Image.open(tmp_path / "out/preview.png") as preview:
                    return preview.convert("L").point(lambda value: 255 * (value > 128))

            assert eventually(lambda: live().tobytes() == picture.convert("L").tobytes())
            os.write(ours, b"exit 3\r")
            assert guest.wait() == 3
        finally:
            guest.terminate()
            os.close(ours)


def test_an_unknown_panel_is_one_message_with_near_matches(tmp_path):
    result = vm("--panel", "waveshare-2in9-v3", "--out", tmp_path / "out", "--", "true")
    assert result.returncode == 1 and MONO in result.stderr and result.stderr.count("\n") == 1
    assert not (tmp_path / "out").exists()


def test_a_missing_command_is_wrong_usage(tmp_path):
    assert vm("--panel", MONO, "--out", tmp_path).returncode == 2
