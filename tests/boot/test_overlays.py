# SPDX-License-Identifier: MIT
"""The overlays' parameters, their fit to real trees, and the binding."""
import json
import tomllib

import pytest
from firmware import Node, Refused, dtoverlay
from support import BUILD, OVERLAYS, SOURCE, run

DATA = SOURCE / "userland" / "data"
BINDINGS = SOURCE / "Documentation" / "devicetree" / "bindings"
SHARED = SOURCE.parent / "shared"
PLAIN = SOURCE / "dts-overlays" / "plain"
PI_TREES = ["bcm2837-rpi-3-b", "bcm2837-rpi-3-b-plus", "bcm2711-rpi-4-b"]
USUAL = "panel=waveshare-2in9-v2,board=waveshare"


@pytest.fixture(scope="module")
def pi_os(tmp_path_factory):
    """pi_os(LINE...) is a tree in the shape of Raspberry Pi OS's, after those dtoverlay lines."""
    blob = tmp_path_factory.mktemp("tree") / "base.dtb"
    run("dtc", "-q", "-@", "-i", SOURCE / "tests" / "boot", "-O", "dtb", "-o", blob, input="""
        /dts-v1/;
        / { spi0: spi { }; gpio: gpio { gpio-controller; #gpio-cells = <2>; }; };
        /include/ "pi-os.dtsi"
        """)

    def boot(*lines):
        tree = Node.load(blob)
        for line in lines:
            dtoverlay(tree, OVERLAYS, line)
        return tree
    return boot


@pytest.fixture(scope="module")
def schema(tmp_path_factory):
    path = tmp_path_factory.mktemp("schema") / "schema.json"
    run("dt-mk-schema", "-j", "-o", path, BINDINGS)
    return path


def complaints(schema, blob):
    """What dt-validate says of our nodes."""
    said = run("dt-validate", "-s", schema, blob).stderr
    return [line for line in said.splitlines() if ": epd-cs" in line or ": e-paper@" in line]


def pins_of(tree, display):
    specifiers = {role: display.cells(f"{role}-gpios") for role in ("dc", "reset", "busy", "power")}
    used = {role: cells for role, cells in specifiers.items() if any(cells)}
    assert {cells[0] for cells in used.values()} <= {tree.by_label("gpio").phandle}
    return {role: cells[1] for role, cells in used.items()}


def size_of(display):
    return display.cells("epd,width") + display.cells("epd,height")


def every_name():
    """Each id and alias, with its entry of `epdctl panels`."""
    listing = run(BUILD / "bin" / "epdctl", "panels", "--json", env={"EPD_CONFIG_DIR": "/none"})
    names = [(name, panel) for panel in json.loads(listing.stdout)
             for name in [panel["id"], *panel["aliases"]]]
    assert len(names) > 300
    return names


def assert_is_for(display, panel):
    assert display.text("epd,panel") == panel["id"]
    assert size_of(display) == [panel["width"], panel["height"]]


def test_each_panel_and_alias_brings_its_size(pi_os):
    for name, panel in every_name():
        assert_is_for(pi_os(f"epd,panel={name}")["epd-cs0"], panel)


def test_each_panel_and_alias_applies_to_a_tree_of_raspberry_pi_os():
    if not SHARED.is_dir():
        pytest.skip("the reference material in ../shared is missing")
    trees = sorted((SHARED / "pi-trees").glob("*.dtb"))
    # A name's look-up does not depend on the tree, so they take turns.
    for index, (name, panel) in enumerate(every_name()):
        tree = Node.load(trees[index % len(trees)])
        dtoverlay(tree, OVERLAYS, f"epd,panel={name},board=waveshare")
        assert_is_for(tree["epd-cs0"], panel)


@pytest.mark.parametrize("board", [path.stem for path in sorted(DATA.glob("boards/*.toml"))])
def test_each_board_brings_its_wiring(pi_os, board):
    facts = tomllib.loads((DATA / "boards" / f"{board}.toml").read_text())
    tree = pi_os(f"epd,board={board}")
    display = tree["epd-cs0"]
    # Of several lines the tree has the first, and the board's file gives the rest.
    lines = {role: facts[role] for role in ("dc", "reset", "busy", "power") if role in facts}
    assert pins_of(tree, display) == {role: line[0] if isinstance(line, list) else line
                                      for role, line in lines.items()}
    assert tree.by_phandle(*display.cells("epd,spi")).cells("spi-max-frequency") == [facts["speed"]]


def test_no_pin_is_assumed_without_a_board(pi_os):
    tree = pi_os("epd,panel=waveshare-2in9-v2")
    assert pins_of(tree, tree["epd-cs0"]) == {}


def test_a_panel_of_ones_own_takes_a_size(pi_os):
    assert size_of(pi_os("epd,panel=mine")["epd-cs0"]) == [0, 0]
    display = pi_os("epd,panel=mine,width=104,height=212")["epd-cs0"]
    assert (display.text("epd,panel"), size_of(display)) == ("mine", [104, 212])


def test_later_parameters_override_the_board(pi_os):
    tree = pi_os(f"epd,{USUAL},dc=5,reset=6,busy=13,power=none,speed=8000000,rotation=270,"
                 "depth=16,console")
    display = tree["epd-cs0"]
    assert pins_of(tree, display) == {"dc": 5, "reset": 6, "busy": 13}
    assert tree["spi/e-paper@0"].cells("spi-max-frequency") == [8000000]
    assert display.cells("rotation") + display.cells("epd,depth") == [270, 16]
    assert "epd,console" in display.properties

    tree = pi_os("epd,board=inky,power=26,console=off")
    assert pins_of(tree, tree["epd-cs0"])["power"] == 26
    assert "epd,console" not in tree["epd-cs0"].properties


def test_chip_selects_and_a_vcom_can_be_given(pi_os):
    tree = pi_os("epd,select0=5,select1=6,vcom=-1.53")
    gpio = tree.by_label("gpio").phandle
    assert tree["epd-cs0"].cells("select-gpios") == [gpio, 5, 1, gpio, 6, 1]
    assert tree["epd-cs0"].text("epd,vcom") == "-1.53"


@pytest.mark.parametrize("wrong", ["board=wavshare", "cs=2", "rotation=45", "depth=24", "dc=x"])
def test_a_wrong_value_is_refused(pi_os, wrong):
    with pytest.raises(Refused):
        pi_os(f"epd,{wrong}")


def test_only_our_chip_select_is_taken_from_spidev(pi_os):
    spi = pi_os(f"epd,{USUAL},cs=1")["spi"]
    assert spi.text("status") == "okay"
    assert spi["e-paper@1"].cells("reg") == [1]
    assert spi["spidev@1"].text("status") == "disabled"
    assert "status" not in spi["spidev@0"].properties


def test_two_lines_give_two_displays(pi_os):
    tree = pi_os(f"epd,{USUAL}", "epd,panel=gdew0154i9fc,cs=1,dc=5,reset=6,busy=13")
    assert {display.text("epd,panel"): tree.by_phandle(*display.cells("epd,spi")).name
            for display in tree.compatible("epd,framebuffer")} == {
                "waveshare-2in9-v2": "e-paper@0", "gdew0154i9fc": "e-paper@1"}


def test_dt_schema_accepts_the_binding_and_its_examples(schema, tmp_path):
    assert run("dt-doc-validate", "-u", BINDINGS, BINDINGS).stderr == ""
    for binding in BINDINGS.glob("*/*.yaml"):
        example = run("dt-extract-example", binding).stdout
        run("dtc", "-q", "-O", "dtb", "-o", tmp_path / "example.dtb", input=example)
        assert complaints(schema, tmp_path / "example.dtb") == []


def test_the_binding_refuses_a_node_without_a_panel(pi_os, schema, tmp_path):
    blob = pi_os("epd,board=inky").save(tmp_path / "tree.dtb")
    assert any("'epd,panel' is a required property" in line for line in complaints(schema, blob))


@pytest.mark.parametrize("name", PI_TREES)
def test_parameters_apply_to_debians_raspberry_pi_trees(debian_trees, schema, tmp_path, name):
    tree = Node.load(debian_trees / "broadcom" / f"{name}.dtb")
    dtoverlay(tree, OVERLAYS, f"epd-mainline,{USUAL},rotation=90,depth=16,console")
    dtoverlay(tree, OVERLAYS, "epd-mainline,panel=inky-impression-5in7,board=inky,cs=1")
    spi = tree.by_label("spi")
    assert spi.text("status") == "okay"
    assert [child.name for child in spi.children] == ["e-paper@1", "e-paper@0"]
    assert tree.by_phandle(*spi.cells("pinctrl-0")).cells("brcm,pins") == [9, 10, 11]
    assert pins_of(tree, tree["epd-cs0"]) == {"dc": 25, "reset": 17, "busy": 24, "power": 18}
    assert complaints(schema, tree.save(tmp_path / "tree.dtb")) == []


@pytest.mark.parametrize("name", ["bcm2708-rpi-zero-w", "bcm2710-rpi-zero-2-w",
                                  "bcm2710-rpi-3-b-plus", "bcm2711-rpi-4-b", "bcm2712-rpi-5-b"])
def test_two_lines_apply_to_raspberry_pi_oss_trees(schema, tmp_path, name):
    if not SHARED.is_dir():
        pytest.skip("the reference material in ../shared is missing")
    tree = Node.load(SHARED / "pi-trees" / f"{name}.dtb")
    spi = tree[tree["aliases"].text("spi0")]
    assert spi.text("status") == "disabled"
    selects = spi.cells("cs-gpios")

    dtoverlay(tree, OVERLAYS, f"epd,{USUAL},rotation=90,console")
    assert spi.text("status") == "okay" and spi["spidev@0"].text("status") == "disabled"
    assert "status" not in spi["spidev@1"].properties
    dtoverlay(tree, OVERLAYS, "epd,panel=inky-impression-5in7,board=inky,cs=1")
    assert spi["spidev@1"].text("status") == "disabled"
    assert spi.cells("cs-gpios") == selects and selects[1::3] == [8, 7]

    last, first = tree.compatible("epd,framebuffer")
    assert (first.name, last.name) == ("epd-cs0", "epd-cs1"), "the last line comes first, as epd0"
    assert pins_of(tree, first) == {"dc": 25, "reset": 17, "busy": 24, "power": 18}
    assert pins_of(tree, last) == {"dc": 22, "reset": 27, "busy": 17}
    assert first.cells("busy-gpios")[0] == selects[0], "the pins are on the header's chip"
    for select, display in enumerate((first, last)):
        assert tree.by_phandle(*display.cells("epd,spi")) is spi[f"e-paper@{select}"]
    # dt-validate cannot read the firmware's own nodes.
    tree.children = [node for node in tree.children
                     if node.name not in ("aliases", "__overrides__")]
    assert complaints(schema, tree.save(tmp_path / "tree.dtb")) == []


def with_labels(blob, labels, path):
    """A tree as `dtc -@` would have left it. Debian builds only Raspberry Pi trees that way."""
    tree = Node.load(blob)
    tree.merge(Node("", {}, [Node("__symbols__", {})]))
    for label, place in labels.items():
        tree["__symbols__"].properties[label] = place.encode() + b"\0"
        if not tree[place].phandle:
            tree[place].set_cell("phandle", 0, max(node.phandle for node in tree.walk()) + 1)
    return tree.save(path)


@pytest.mark.parametrize("overlay, base, labels", [
    *[("raspberry-pi", f"broadcom/{name}", {}) for name in PI_TREES],
    ("allwinner", "allwinner/sun50i-a64-pine64-plus",
     {"spi0": "/soc/spi@1c68000", "pio": "/soc/pinctrl@1c20800"}),
    ("rockchip", "rockchip/rk3399-nanopi-m4",
     {"spi1": "/spi@ff1d0000", "gpio4": "/pinctrl/gpio@ff790000"}),
])
def test_fdtoverlay_merges_a_plain_overlay(debian_trees, schema, tmp_path, overlay, base, labels):
    blob, merged = debian_trees / f"{base}.dtb", tmp_path / "merged.dtb"
    if labels:
        blob = with_labels(blob, labels, tmp_path / "base.dtb")
    compiled = run("dtc", "-@", "-o", tmp_path / "plain.dtbo", PLAIN / f"{overlay}.dts")
    assert compiled.stderr == ""
    run("fdtoverlay", "-i", blob, "-o", merged, tmp_path / "plain.dtbo")

    tree = Node.load(merged)
    display = tree["epd-cs0"]
    assert tree.by_phandle(*display.cells("epd,spi")).text("compatible") == "epd,spi-panel"
    chip, *specifier = display.cells("busy-gpios")
    assert tree.by_phandle(chip).cells("#gpio-cells") == [len(specifier)]
    assert complaints(schema, merged) == []
