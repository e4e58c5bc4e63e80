// SPDX-License-Identifier: MIT
#include "setup/setup.hpp"

#include "base/error.hpp"
#include "refresh/planner.hpp"
#include "setup/identify.hpp"

namespace epd {
namespace {

Panel customise(Panel panel, const UserSettings& settings, const Catalog& catalog) {
    const auto apply = [&](const char* key, const auto& action) {
        try {
            action();
        } catch (const Error& error) {
            fail("{}: {} (a setting for one panel goes in displays/PANEL.toml)",
                 settings.places.at(key), error.what());
        }
    };
    if (!settings.palette.empty()) {
        apply("palette", [&] { panel.inks = load_palette(settings.palette, panel.inks); });
    }
    for (const std::string& name : settings.waveforms) {
        apply("waveforms",
              [&] { install_waveform(panel, parse_waveform(catalog.waveform_text(name), name)); });
    }
    if (const auto mode = settings.mode) {
        apply("mode", [&] { require_mode(panel, *mode); });
    }
    return panel;
}

}  // namespace

Setup find_setup(const std::string& panel, const std::string& display) {
    const Catalog catalog;
    Panel found = catalog.panel(panel);
    UserSettings settings = load_settings(found.id, display);
    return {customise(std::move(found), settings, catalog), std::move(settings)};
}

Setup find_wired_setup(const std::string& panel, const WiringChoice& flags, const Wiring& base,
                       const std::string& display) {
    const Catalog catalog;
    std::string id = panel;
    if (id.empty()) {
        const Wiring wiring = choose_wiring(base, load_settings({}).wiring, flags, catalog);
        if (wiring.eeprom.empty()) {
            fail("this board cannot tell which panel it has; add --panel ID (see `epdctl panels`)");
        }
        id = identify_panel(wiring, catalog).id;
    }
    Setup setup = find_setup(id, display);
    setup.wiring = choose_wiring(base, setup.settings.wiring, flags, catalog);
    setup.settings.timing.spi_hz = setup.wiring.spi_hz;
    setup.settings.timing.reset_pulse = setup.wiring.reset_pulse;
    choose_thermometer(setup, setup.settings.thermometer);
    return setup;
}

void choose_thermometer(Setup& setup, Thermometer thermometer) {
    using Kind = Thermometer::Kind;
    if (thermometer.kind == Kind::Unset && setup.wiring.can_read) {
        thermometer.kind = Kind::Controller;
    }
    if (thermometer.kind == Kind::Controller && !setup.wiring.can_read) {
        fail(
            "the controller's temperature cannot be read over this wiring; it takes 3-wire SPI and "
            "can_read = true");
    }
    setup.settings.thermometer = std::move(thermometer);
}

}  // namespace epd
