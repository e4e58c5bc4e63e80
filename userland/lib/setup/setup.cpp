// SPDX-License-Identifier: MIT
#include "setup/setup.hpp"

#include "base/error.hpp"
#include "panel/vcom.hpp"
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
    if (settings.faster) {
        apply("faster", [&] {
            if (!panel.faster) {
                fail("{} has no quicker fast mode", panel.id);
            }
            panel.modes[Mode::Fast] = *panel.faster;
        });
    }
    apply("vcom", [&] { set_vcom(panel, settings.vcom); });
    for (const std::string& name : settings.waveforms) {
        apply("waveforms",
              [&] { install_waveform(panel, parse_waveform(catalog.waveform_text(name), name)); });
    }
    if (const auto mode = settings.mode) {
        apply("mode", [&] { require_mode(panel, *mode); });
    }
    return panel;
}

void apply_wiring(Setup& setup, Wiring wiring) {
    wiring = fit_wiring(std::move(wiring), setup.panel);
    Timing& timing = setup.settings.timing;
    timing.spi_hz = wiring.spi_hz;
    timing.reset_pulse = wiring.reset_pulse;
    timing.longest_reset = wiring.longest_reset;
    timing.switches_power = wiring.power.has_value();
    setup.wiring = std::move(wiring);
}

InkyRecord read_record_to_identify(const Wiring& wiring) {
    if (wiring.eeprom.empty()) {
        fail("this board cannot tell which panel it has; add --panel ID (see `epdctl panels`)");
    }
    try {
        return read_inky_eeprom(wiring.eeprom);
    } catch (const Error& error) {
        fail("{}; or give --panel ID (see `epdctl panels`)", error.what());
    }
}

/// A board that cannot be asked is no reason to refuse: the oldest Inkys have no EEPROM.
void check_against_eeprom(Setup& setup, const Catalog& catalog) {
    InkyRecord record;
    try {
        record = read_inky_eeprom(setup.wiring.eeprom);
    } catch (const Error& error) {
        setup.warnings.push_back(formatted("{} could not be checked against the board: {}",
                                           setup.panel.id, error.what()));
        return;
    }
    if (std::string doubt = check_record(record, setup.panel, catalog); !doubt.empty()) {
        setup.warnings.push_back(std::move(doubt));
    }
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
        id = panel_of_record(read_record_to_identify(wiring), catalog).id;
    }
    Setup setup = find_setup(id, display);
    apply_wiring(setup, choose_wiring(base, setup.settings.wiring, flags, catalog));
    if (!setup.wiring.eeprom.empty()) {
        check_against_eeprom(setup, catalog);
    }
    choose_thermometer(setup, setup.settings.thermometer);
    return setup;
}

Setup find_emulated_setup(const std::string& panel) {
    Setup setup = find_setup(panel);
    const Pin any{.line = "0"};
    Wiring complete;
    complete.dc = complete.reset = complete.busy = {any};
    complete.power = any;
    Wiring wiring = choose_wiring(complete, setup.settings.wiring, {}, Catalog());
    wiring.chip_selects.assign(setup.panel.split.selects(), any);
    apply_wiring(setup, std::move(wiring));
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
