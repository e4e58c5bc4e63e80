# SPDX-License-Identifier: MIT
"""A guest's keyboard and pointer, worked from the host."""
import json
import re
import socket
import threading

from . import qemu
from .host import VmError
from .machine import Machine

MODULES = ("evdev", "virtio_input")
BUTTONS = ("left", "middle", "right")
_AXIS_END = 0x7FFF

# From a browser's KeyboardEvent.code to QEMU's QKeyCode, where they differ in more than case.
_KEYS = {
    "AltLeft": "alt", "AltRight": "alt_r", "ArrowDown": "down", "ArrowLeft": "left",
    "ArrowRight": "right", "ArrowUp": "up", "Backquote": "grave_accent",
    "BracketLeft": "bracket_left", "BracketRight": "bracket_right", "CapsLock": "caps_lock",
    "ControlLeft": "ctrl", "ControlRight": "ctrl_r", "Enter": "ret", "Escape": "esc",
    "IntlBackslash": "less", "MetaLeft": "meta_l", "MetaRight": "meta_r",
    "NumpadEnter": "kp_enter", "PageDown": "pgdn", "PageUp": "pgup", "Period": "dot",
    "Quote": "apostrophe", "ShiftLeft": "shift", "ShiftRight": "shift_r", "Space": "spc",
}


def class_devices(machine: Machine) -> None:
    """Compositors and libinput take only devices that udev has classed."""
    machine.check("""/lib/systemd/systemd-udevd --daemon --resolve-names=never 2>/dev/null
        udevadm trigger --action=add --subsystem-match=input --settle""")


class Inputs:
    """Give a Recipe `arguments`, `descriptor` and MODULES; then attach() its machine."""

    def __init__(self) -> None:
        ours, self._theirs = socket.socketpair()
        self.descriptor = self._theirs.fileno()
        self.arguments = qemu.keyboard_and_pointer(self.descriptor)
        self._monitor = ours.makefile("rw")
        self._lock = threading.Lock()

    def attach(self, machine: Machine) -> None:
        self._theirs.close()
        self._execute("qmp_capabilities")
        class_devices(machine)

    def key(self, code: str, down: bool) -> None:
        """`code` is a browser's name for the key's place, such as "KeyA"."""
        name = _KEYS.get(code, re.sub("^(Key|Digit)", "", code).lower())
        self._send(("key", {"down": down, "key": {"type": "qcode", "data": name}}))

    def point(self, x: float, y: float) -> None:
        """Each runs from 0 to 1 across the screen."""
        self._send(*(("abs", {"axis": axis, "value": round(min(max(value, 0), 1) * _AXIS_END)})
                     for axis, value in (("x", x), ("y", y))))

    def button(self, number: int, down: bool) -> None:
        self._send(("btn", {"down": down, "button": BUTTONS[number]}))

    def _send(self, *events: tuple[str, dict[str, object]]) -> None:
        self._execute("input-send-event",
                      events=[{"type": kind, "data": data} for kind, data in events])

    def _execute(self, command: str, **arguments: object) -> None:
        with self._lock:
            print(json.dumps({"execute": command, "arguments": arguments}), file=self._monitor,
                  flush=True)
            for reply in map(json.loads, self._monitor):
                if "return" in reply:
                    return
                if "error" in reply:
                    raise VmError(reply["error"]["desc"])
        raise VmError("the guest has stopped")
