# SPDX-License-Identifier: MIT
"""Every processor makes the same frames: lib/picture is cross-built, and run under qemu-user."""
import subprocess
from collections import defaultdict

import pytest

from conftest import BUILD
from cross_build import cross_build


def digests(*command):
    """{kernels: {case: digest}}, fastest kernels first."""
    found = defaultdict(dict)
    for line in subprocess.check_output(command, text=True, timeout=300).splitlines():
        kernels, case, digest = line.split()
        found[kernels][case] = digest
    return found


@pytest.mark.parametrize("triplet, qemu, processors", [
    ("aarch64-linux-gnu", "qemu-aarch64", {"cortex-a53": ["neon", "scalar"]}),
    ("arm-linux-gnueabihf", "qemu-arm",
     {"cortex-a7": ["neon", "scalar"], "cortex-r5f": ["scalar"]}),
], ids=["arm64", "armv6"])
def test_arm_gives_the_same_frames(triplet, qemu, processors):
    program = cross_build(BUILD, triplet, "picture_digests")
    expected = digests(BUILD / "bin/picture_digests")["scalar"]
    assert len(set(expected.values())) > 40
    for processor, kernels in processors.items():
        found = digests(qemu, "-cpu", processor, program)
        assert list(found.items()) == [(name, expected) for name in kernels]
