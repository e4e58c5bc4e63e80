# SPDX-License-Identifier: MIT
"""An arm64 guest that boots as a Raspberry Pi does: from overlay lines, into systemd and udev."""
import contextlib
import shutil

from firmware import Node, dtoverlay
from guest import display, qemu
from guest.kernel import needs_of
from guest.machine import Machine, Recipe
from support import SOURCE, run

MEMORY_MIB = 1024


def furnish(root, kernel, *more_modules):
    """Gives unpacked packages the modules that epdfb needs, our quick settings, and a start."""
    stock, modules = (top / "lib/modules" / kernel.release for top in (kernel.root, root))
    (modules / "kernel").mkdir(parents=True, exist_ok=True)
    for file in [*more_modules, *kernel.stock_modules(needs_of(kernel.build("epdfb")))]:
        shutil.copy(file, modules / "kernel")
    for file in [stock / "modules.order", *stock.glob("modules.builtin*")]:
        shutil.copy(file, modules)
    run("/sbin/depmod", "--basedir", root, kernel.release)

    for folder in ("dev", "proc", "run", "sys", "tmp", "etc/epd/displays", "var/lib"):
        (root / folder).mkdir(parents=True, exist_ok=True)
    for name in ("epd0", "epd1"):
        (root / f"etc/epd/displays/{name}.toml").write_text(display.QUICK_SETTINGS)
    shutil.copy(SOURCE / "tests/boot/arm64-init", root / "init")


def make_tree(folder, overlays, lines, spi_properties=""):
    """QEMU's tree, with the virtual board where a Raspberry Pi has SPI0 and its GPIO chip."""
    run(*qemu.machine("arm64", MEMORY_MIB, 1), "-machine", f"dumpdtb={folder}/virt.dtb")
    source = run("dtc", "-q", "-O", "dts", folder / "virt.dtb").stdout + f"""
        / {{ spi0: gpio: header {{ {spi_properties}
            compatible = "epd,virtual-board"; gpio-controller; #gpio-cells = <2>; }}; }};
        /include/ "pi-os.dtsi"
        """
    run("dtc", "-q", "-@", "-i", SOURCE / "tests/boot", "-o", folder / "base.dtb", input=source)
    tree = Node.load(folder / "base.dtb")
    for line in lines:
        dtoverlay(tree, overlays, line)
    return tree.save(folder / "merged.dtb")


@contextlib.contextmanager
def booted(kernel, root, tree, board):
    """Once each panel has its daemon. Another display takes fb0 and card0."""
    recipe = Recipe(kernel, root=root, writable=["/"], programs=None, init="/init", preload=False,
                    modules=["virtio_gpu"], memory_mib=MEMORY_MIB,
                    qemu_arguments=["-dtb", str(tree), "-device", "virtio-gpu-pci"])
    sockets = " && ".join(f"[ -S /run/epd/epd{panel.slot}.sock ]" for panel in board.panels)
    with Machine(recipe, board) as machine:
        ready = machine.run(f"""for try in $(seq 400); do {sockets} && exit; sleep 1; done
            journalctl --lines 100; false""", 900)
        assert ready.status == 0, ready.out + machine.log()
        yield machine
