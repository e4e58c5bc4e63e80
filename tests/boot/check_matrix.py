# SPDX-License-Identifier: MIT
"""For `make test-matrix`: other kernels, Debian 13 with libgpiod 2, and 32-bit Arm.

Each test prints what it used, for Documentation/tested-systems.md.
"""
import os
import sys

import pytest
from guest import qemu
from guest.cross import CrossBuild
from guest.kernel import Kernel
from support import SOURCE, assert_shows, in_debian, lopsided, run

# Checks every file, built or not. Kernel.build() itself makes W=1's warnings errors.
SPARSE = ["C=2", "CF=-Wsparse-error"]
IN_TRIXIE = "export EPD_BUILD=/build EPD_DEB_CACHE=/build/debs PYTHONPATH=/src/tools"


@pytest.fixture
def say(capsys):
    def write(text):
        with capsys.disabled():
            print(f"[{text.strip()}] ", end="")
    return write


def summary(result):
    return result.stdout.strip().splitlines()[-1]


@pytest.mark.parametrize("arch", ["amd64", "armhf"])
@pytest.mark.parametrize("series", ["6.1", "6.12"])
def test_the_module_builds_without_a_warning(say, series, arch):
    kernel = Kernel(series, arch)
    assert kernel.build("epdfb", SPARSE).is_file()
    say(kernel.release)


def test_the_module_runs_on_debian_12s_kernels(say):
    say(summary(run(sys.executable, "-m", "pytest", "-n", os.cpu_count(), "-m", "every_kernel",
                    SOURCE / "tests/guest", env=os.environ | {"EPD_KERNELS": "6.1 6.12"})))


def test_the_userland_builds_for_armhf_and_shows_a_picture(tmp_path):
    cross = CrossBuild("armhf")
    cross.build(["epdctl", "epdd", "epd"])
    lopsided((128, 296)).save(tmp_path / "picture.png")
    run("qemu-arm", "-L", cross.root, cross.build_folder / "bin/epdctl", "show", "picture.png",
        "--panel", "waveshare-2in9-v2", "--emulate", "panel", cwd=tmp_path)
    assert_shows(tmp_path / "panel", lopsided((128, 296)))


@pytest.fixture(scope="module")
def trixie():
    def inside(script):
        return in_debian("trixie", "matrix", f"{IN_TRIXIE}; {script}")
    inside("make BUILD=/build everything; tools/deps vm guest; apt-get -qq install sparse")
    return inside


def test_debian_13_passes_the_unit_and_command_tests_with_libgpiod_2(say, trixie):
    version = trixie("pkg-config --modversion libgpiod").stdout
    assert version.startswith("2.")
    say(f"libgpiod {version.strip()}, {summary(trixie('make -s BUILD=/build test-unit test-cli'))}")


@pytest.mark.parametrize("series", ["trixie", "backports"])
def test_debian_13_builds_the_module_without_a_warning(say, trixie, series):
    say(trixie(f'''python3 -c "from guest.kernel import Kernel
kernel = Kernel('{series}', '{qemu.host_arch()}')
kernel.build('epdfb', {SPARSE})
print(kernel.release)"''').stdout)


def test_debian_13_passes_the_guest_tests_on_the_newest_kernel(say, trixie):
    say(summary(trixie(f"EPD_KERNELS=backports python3 -m pytest -n {os.cpu_count()} tests/guest")))
