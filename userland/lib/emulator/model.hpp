// SPDX-License-Identifier: MIT
#pragma once

#include <map>
#include <optional>
#include <string>

#include "base/units.hpp"
#include "epd/types.hpp"
#include "panel/sectors.hpp"
#include "picture/ink.hpp"

namespace epd::emulator {

/// The facts about one piece of glass and the chips on it. Nothing here says how to drive it.
struct Model {
    std::string id;
    std::string chip;
    Size size;
    Palette inks;
    int first_source = 0;
    /// SSD1680: the source mode bit of command 21 is set by default.
    bool starts_narrow = false;
    /// The waveforms in OTP, and how long each takes.
    std::map<Mode, Duration> otp;
    /// The first gate is wired to the last row, or the first source to the last column.
    bool bottom_up = false;
    bool right_to_left = false;
    /// Registers whose default comes from the glass's OTP, by command.
    std::map<std::uint8_t, Bytes> defaults;
    /// Solomon: the forced temperature under which the OTP has a gray waveform.
    std::optional<std::uint8_t> gray_at;
    Split split;
    /// IT8951: the name of the waveforms in its firmware.
    std::string waveform_set;
};

}  // namespace epd::emulator
