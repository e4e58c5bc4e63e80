// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "setup/settings_file.hpp"

namespace epd {

/// All that is known of a panel before its bus is opened.
struct Setup {
    Panel panel;
    UserSettings settings;
    Wiring wiring;
    /// For the user, from whoever opens the bus.
    std::vector<std::string> warnings;
};

/// A panel with the user's settings, and no wiring.
Setup find_setup(const std::string& panel, const std::string& display = {});

/// A panel that is wired as `base`, the settings and `flags` say. An empty `panel` is read from the
/// board's EEPROM, and any other is checked against it.
Setup find_wired_setup(const std::string& panel, const WiringChoice& flags, const Wiring& base = {},
                       const std::string& display = {});

/// An emulated panel, with what the settings say of the wiring's pace and power line.
Setup find_emulated_setup(const std::string& panel);

/// With no source set, the controller's own sensor is used if the wiring can read it.
/// Fails if that sensor is asked for and the wiring cannot.
void choose_thermometer(Setup& setup, Thermometer thermometer);

}  // namespace epd
