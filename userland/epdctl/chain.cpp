// SPDX-License-Identifier: MIT
#include "epdctl/chain.hpp"

#include <fcntl.h>

#include <cstdio>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/items.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"
#include "bus/device_tree.hpp"
#include "bus/pins.hpp"
#include "bus/spidev.hpp"
#include "cli/command.hpp"
#include "control/client.hpp"
#include "control/display_setup.hpp"
#include "epdctl/progress.hpp"
#include "epdctl/system.hpp"
#include "target/direct_target.hpp"
#include "target/rig.hpp"
#include "target/signals.hpp"

namespace epd {

void Findings::note(std::string_view verdict, std::string_view link, std::string_view finding) {
    const std::string line = formatted("{:<8}{:<13}{}\n", verdict, link, printable(finding));
    std::fputs(line.c_str(), stdout);
    std::fflush(stdout);
    text += line;
}

void Findings::check(std::string_view link, Callback<std::string()> test) {
    try {
        note("ok", link, test());
    } catch (const Error& error) {
        fail("{}: {}", link, error.what());
    }
}

namespace {

namespace fs = std::filesystem;

bool may_use(const fs::path& node) {
    return ::access(node.c_str(), R_OK | W_OK) == 0;
}

void require_usable(const fs::path& node, int how = R_OK | W_OK) {
    if (!is_present(node)) {
        fail("there is no {}; check that /dev is a devtmpfs, or pass the node to the container",
             node.string());
    }
    if (::access(node.c_str(), how) != 0) {
        fail_permission(node);
    }
}

std::string describe(const Panel& panel) {
    return formatted("{} ({}, {}x{})", panel.id, panel.chip.name, panel.size.width,
                     panel.size.height);
}

std::string test_node(const TreeDisplay& node) {
    const std::string name = node.device.filename();
    if (node.panel.empty()) {
        fail("{} names no panel; add panel=ID to the overlay (see `epdctl panels`) and reboot",
             name);
    }
    const Panel panel = Catalog().panel(node.panel);
    if (node.size != panel.size) {
        fail("{} has a size of {}x{}; give the overlay panel={},width={},height={} and reboot",
             name, node.size.width, node.size.height, panel.id, panel.size.width,
             panel.size.height);
    }
    return formatted("{} has {}", name, panel.id);
}

std::string test_overlay(const std::vector<TreeDisplay>& nodes) {
    const auto findings = converted(nodes, test_node);
    if (!findings.empty()) {
        return join(findings);
    }
    if (!find_displays().empty()) {
        return "none, as the module was given parameters";
    }
    if (is_present("/sys/firmware/devicetree/base")) {
        fail(
            "the device tree has no e-paper display; on a Raspberry Pi, add "
            "dtoverlay=epd,panel=ID,board=NAME to /boot/firmware/config.txt and reboot");
    }
    fail(
        "this machine has no device tree and no e-paper display; run `modprobe epdfb panel=ID "
        "width=W height=H`, or give --panel and --board to do without the module");
}

std::string test_module(const std::vector<TreeDisplay>& nodes) {
    if (!is_present("/sys/module/epdfb")) {
        if (is_32_bit_system_on_64_bit_kernel()) {
            fail(
                "this 32-bit system runs a 64-bit kernel, for which it cannot build a module; use "
                "the 64-bit system, or do without the module by --panel and --board, or on a "
                "Raspberry Pi 4 with bookworm add arm_64bit=0 to config.txt");
        }
        fail(
            "epdfb is not loaded; run `sudo modprobe epdfb`, and if that finds none, install this "
            "kernel's headers and run `sudo dkms autoinstall`");
    }
    for (const TreeDisplay& node : nodes) {
        if (!is_present(node.device / "epd")) {
            fail("epdfb did not take {}; `sudo dmesg | grep epd` says why",
                 node.device.filename().string());
        }
    }
    return "epdfb is loaded";
}

std::string test_spi(const Wiring& wiring) {
    require_spi_device(wiring.spi);
    return formatted("{} at {} Hz", wiring.spi, wiring.spi_hz);
}

std::string test_access(const Wiring& wiring) {
    require_usable(wiring.spi);
    const auto chips = entries_of("/dev", "gpiochip");
    if (!chips.empty() && !ranges::any_of(chips, may_use)) {
        fail_permission(chips.front());
    }
    return "this user may drive the panel";
}

std::string test_lines(const Wiring& wiring) {
    Spidev spi(wiring.spi);
    spi.lock(0s);
    std::vector<std::string> places;
    for (const PlacedPin& pin : place_pins(wiring).all()) {
        pin.require_free();
        places.push_back(formatted("{} ({})", pin.role, pin.place()));
    }
    return "free: " + join(places);
}

std::string answered(const Panel& panel) {
    return formatted("BUSY answers a command as the {} should", panel.chip.name);
}

std::string test_panel(Rig rig) {
    const HeldSignals held;
    rig.engine().probe();
    rig.finish();
    return answered(rig.engine().panel());
}

/// Trying the wrong panel must not cost the right one its saved picture.
Setup unsaved(Setup setup) {
    setup.settings.save_state = false;
    return setup;
}

void check_wires(Findings& findings, const Setup& setup, const std::string& trace = {}) {
    SystemClock clock;
    findings.check("lines", [&] { return test_lines(setup.wiring); });
    findings.check("panel", [&] { return test_panel(Rig(unsaved(setup), clock, trace, warn)); });
}

/// The daemon holds the lines, so it is the one to try them.
void check_through_daemon(Findings& findings, const DisplayInfo& display, const Setup& setup) {
    const fs::path socket = socket_path(display.name);
    findings.check("daemon", [&] {
        ask_daemon(socket, {Verb::Mode});
        return formatted("answers on {}, and holds the lines", socket.string());
    });
    findings.check("panel", [&] {
        const Progress progress;
        // It waits for a refresh that is under way, which may have a clean pass.
        const Duration limit = setup.settings.timing.refresh_limit_of(setup.panel);
        ask_daemon(socket, {Verb::Probe}, 2 * limit + 10s);
        return answered(setup.panel);
    });
}

void check_display(Findings& findings, const DisplayInfo& display) {
    Setup setup;
    findings.check("settings", [&] {
        setup = find_display_setup(display);
        findings.setups.push_back(setup);
        return formatted("{} is {}", display.name, describe(setup.panel));
    });
    for (const std::string& warning : setup.warnings) {
        findings.note("unknown", "board", warning);
    }
    findings.check("spi", [&] { return test_spi(setup.wiring); });
    bool listening = false;
    findings.check("permissions", [&] {
        require_usable(display.node, R_OK);
        for (const fs::path& node : {display.fbdev, display.card}) {
            if (!node.empty()) {
                require_usable(node);
            }
        }
        listening = daemon_listens(socket_path(display.name));
        return "this user may draw and control";
    });
    if (listening) {
        check_through_daemon(findings, display, setup);
        return;
    }
    if (may_use(setup.wiring.spi)) {
        check_wires(findings, setup);
    } else {
        findings.note("unknown", "lines, panel", "without the daemon, only root may try them");
    }
    fail(
        "daemon: epdd is not running for {0}; run `sudo systemctl restart epdd@{0}`, and if it "
        "stops again, `journalctl -u epdd@{0}` says why",
        display.name);
}

void check_displays(Findings& findings, const std::string& name) {
    const std::vector<TreeDisplay> nodes = displays_in_tree();
    // One display's broken overlay must not hide the state of another that was asked for.
    if (name.empty() || find_displays().empty()) {
        findings.check("overlay", [&] { return test_overlay(nodes); });
        findings.check("module", [&] { return test_module(nodes); });
    }
    for (const DisplayInfo& display :
         name.empty() ? find_displays() : std::vector{find_display(name)}) {
        check_display(findings, display);
    }
}

}  // namespace

void check_chain(const TargetOptions& options, Findings& findings) {
    const Route route = route_of(options);
    if (route == Route::Daemon) {
        check_displays(findings, options.display);
        return;
    }
    Setup setup;
    findings.check("settings", [&] {
        setup = setup_of(options);
        findings.setups.push_back(setup);
        return describe(setup.panel);
    });
    if (route == Route::Emulated) {
        findings.check("panel", [&] {
            return test_panel(Rig(unsaved(setup), options.emulate, options.faults, warn));
        });
        return;
    }
    findings.check("spi", [&] { return test_spi(setup.wiring); });
    findings.check("permissions", [&] { return test_access(setup.wiring); });
    check_wires(findings, setup, options.trace);
}

}  // namespace epd
