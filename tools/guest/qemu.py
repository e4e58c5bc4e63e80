# SPDX-License-Identifier: MIT
"""QEMU's command line. A guest has no network, no disk and no display of its own."""
import os
import platform
from pathlib import Path

# The emulator, its machine, the kernel's serial console, and further arguments for that kernel.
_TARGETS = {
    "amd64": ("x86_64", ["-machine", "pc"], "console=ttyS0 tsc=reliable no_timer_check"),
    "arm64": ("aarch64", ["-machine", "virt", "-cpu", "cortex-a72"], "console=ttyAMA0"),
}


def host_arch() -> str:
    """Debian's name for the architecture whose programs the host has."""
    return {"x86_64": "amd64", "aarch64": "arm64"}.get(platform.machine(), platform.machine())


def program(arch: str) -> str:
    return f"qemu-system-{_TARGETS[arch][0]}"


def machine(arch: str, memory_mib: int, cpus: int) -> list[str]:
    """Add `-machine dumpdtb=FILE` to learn the device tree that such a guest gets."""
    kvm = arch == host_arch() == "amd64" and os.access("/dev/kvm", os.R_OK | os.W_OK)
    # Before 8.1, QEMU's threads can run code that another has just patched, and the kernel panics.
    emulation = "tcg,thread=single" if arch == "amd64" else "tcg"
    return [program(arch), *_TARGETS[arch][1], "-accel", "kvm" if kvm else emulation,
            "-m", str(memory_mib), "-smp", str(cpus), "-nodefaults", "-no-user-config",
            "-nic", "none", "-display", "none", "-no-reboot"]


def boot(arch: str, kernel: Path, initramfs: Path, arguments: str, log: Path) -> list[str]:
    # QEMU translates a library anew for each address at which it is mapped.
    quick = "mitigations=off norandmaps"
    return ["-kernel", str(kernel), "-initrd", str(initramfs),
            "-append", f"{_TARGETS[arch][2]} loglevel=5 panic=-1 {quick} {arguments}",
            "-chardev", f"file,id=log,path={_escape(log)}", "-serial", "chardev:log",
            "-device", "virtio-serial-pci"]


def port(name: str, fd: int, device: str = "virtserialport") -> list[str]:
    """With "virtconsole" it is the terminal /dev/hvc0."""
    return ["-chardev", f"socket,id={name},fd={fd}",
            "-device", f"{device},chardev={name},name={name}"]


def keyboard_and_pointer(fd: int) -> list[str]:
    """They are worked through QMP, on the socket."""
    return ["-chardev", f"socket,id=qmp,fd={fd}", "-mon", "chardev=qmp,mode=control",
            "-device", "virtio-keyboard-pci", "-device", "virtio-tablet-pci"]


def export(tag: str, folder: Path, *, writable: bool) -> list[str]:
    return ["-fsdev", f"local,id={tag},path={_escape(folder)},security_model=none,"
            f"multidevs=remap,readonly={'off' if writable else 'on'}",
            "-device", f"virtio-9p-pci,fsdev={tag},mount_tag={tag}"]


def _escape(path: Path) -> str:
    return str(path).replace(",", ",,")
