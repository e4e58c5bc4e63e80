# SPDX-License-Identifier: MIT
"""The build keeps the layers apart."""
import re
import shutil
import subprocess

import pytest

from conftest import BUILD, SOURCE


def test_an_include_against_the_layers_fails_the_build(tmp_path):
    for name in ("Documentation", "dts-overlays", "kernel", "tools", "userland"):
        shutil.copytree(SOURCE / name, tmp_path / name)
    shutil.copy(SOURCE / "CMakeLists.txt", tmp_path)
    subprocess.run(["cmake", "-B", "build", "-G", "Ninja"], cwd=tmp_path, check=True)

    def check(layer):
        """Runs that one step of building the layer."""
        steps = subprocess.check_output(["ninja", "-C", "build", "-t", "commands", f"epd_{layer}"],
                                        cwd=tmp_path, text=True).splitlines()
        step, = (step for step in steps if re.search(rf"/{layer} .*check_includes", step))
        return subprocess.run(step, shell=True, capture_output=True, text=True)

    for layer, header in [("bus", "refresh/engine.hpp"), ("controller", "emulator/model.hpp"),
                          ("emulator", "controller/link.hpp"), ("setup", "control/status.hpp")]:
        assert check(layer).returncode == 0
        with open(min(tmp_path.glob(f"userland/lib/{layer}/*.hpp")), "a") as file:
            file.write(f'#include "{header}"\n')
        refused = check(layer)
        assert refused.returncode != 0
        assert f'{header}"` goes against the layers' in " ".join(refused.stderr.split())


@pytest.mark.parametrize("tool, pattern", [
    (["readelf", "--dynamic"], r"lib(png|jpeg|webp|gif|lcms|exif|freetype|harfbuzz)"),
    (["nm", "--demangle"], r"epd::emulator::|epd::load_picture|epd::save_png")])
def test_the_daemon_has_no_codec_emulator_or_font(tool, pattern):
    def found(program):
        return re.findall(pattern, subprocess.check_output([*tool, BUILD / "bin" / program],
                                                           text=True))
    assert found("epdctl") and not found("epdd")


def test_only_the_library_loads_libdrm():
    files = "bin/epdctl", "bin/epdd", "userland/lib/api/libepd.so"
    assert [name for name in files if b"libdrm" in subprocess.check_output(
        ["readelf", "--dynamic", BUILD / name])] == [files[-1]]
