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
};

/// A panel with the user's settings, and no wiring.
Setup find_setup(const std::string& panel, const std::string& display = {});

/// A panel that is wired as `base`, the settings and `flags` say. An empty `panel` is read from the
/// board's EEPROM.
Setup find_wired_setup(const std::string& panel, const WiringChoice& flags, const Wiring& base = {},
                       const std::string& display = {});

/// With no source set, the controller's own sensor is used if the wiring can read it.
/// Fails if that sensor is asked for and the wiring cannot.
void choose_thermometer(Setup& setup, Thermometer thermometer);

}  // namespace epd
