// SPDX-License-Identifier: MIT
#pragma once

#include <map>
#include <string>

#include "base/units.hpp"
#include "epd/types.hpp"
#include "picture/ink.hpp"

namespace epd::emulator {

/// The facts about one piece of glass and the chip on it. Nothing here says how to drive it.
struct Model {
    std::string id;
    /// SSD1680, SSD1681, SSD1683, UC8151, UC8176, UC8179, UC8159, AC073TC1 or E673.
    std::string chip;
    Size size;
    Palette inks;
    int first_source = 0;
    /// SSD1680: the source mode bit of command 21 is set by default.
    bool starts_narrow = false;
    /// The waveforms in OTP, and how long each takes.
    std::map<Mode, Duration> otp;
};

}  // namespace epd::emulator
