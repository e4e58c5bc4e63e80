// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "base/bulky.hpp"
#include "panel/catalog.hpp"
#include "picture/framing.hpp"
#include "refresh/settings.hpp"
#include "setup/wiring_choice.hpp"

namespace epd {

/// All that the settings files say, with what goes into the panel and its wiring.
struct UserSettings : Settings {
    EPD_BULKY(UserSettings);

    Framing framing;
    std::string palette;
    std::vector<std::string> waveforms;
    /// "FILE:LINE" of those settings that can be checked only once the panel is known, by key.
    std::map<std::string, std::string> places;

    /// The panel's quicker fast mode takes the place of its usual one.
    bool faster = false;
    /// As parse_vcom() takes it, or empty.
    std::string vcom;
    WiringChoice wiring;
};

/// Lays the bytes of a settings file over `settings`. `origin` names the file in errors, and
/// relative paths start from its folder.
void parse_settings(std::string_view bytes, const std::filesystem::path& origin,
                    UserSettings& settings);

/// epd.toml in `folder`, then displays/PANEL.toml, then displays/DISPLAY.toml, as far as they
/// exist.
UserSettings load_settings(const std::string& panel, const std::string& display = {},
                           const std::filesystem::path& folder = config_folder());

}  // namespace epd
