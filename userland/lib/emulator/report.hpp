// SPDX-License-Identifier: MIT
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/units.hpp"
#include "epd/types.hpp"

namespace epd::emulator {

struct Counters {
    /// Commands and data.
    std::uint64_t bytes = 0;
    /// Chip-select frames.
    std::uint64_t transfers = 0;
    /// Fixed delays, with the time that RES# was low.
    Duration delay{};
    Duration busy{};
    /// Those that were started.
    std::uint64_t refreshes = 0;
    std::uint64_t resets = 0;
};

/// The data last written with each command, since the defaults were last restored.
using Registers = std::map<std::uint8_t, Bytes>;

struct Refresh {
    /// What the waveform does. A register waveform that drives every pixel to black or white is
    /// Full whatever its length; Fast is the OTP waveform of a forced temperature.
    Mode kind = Mode::Full;
    bool from_otp = false;
    /// The part of the glass that was scanned.
    Rect window;
    Time start;
    Duration duration{};
    Registers registers;
    /// Those of each further chip that took part.
    std::vector<Registers> further;
};

/// What the chip has seen.
struct Report {
    /// What would harm or confuse a real chip. Each text stands once.
    std::vector<std::string> violations;
    /// What a datasheet forbids but field drivers get away with.
    std::vector<std::string> warnings;
    Counters counters;
    /// The newest, oldest first. Bounded, so that memory stays flat over a long run.
    std::vector<Refresh> refreshes;

    static constexpr std::size_t kept_refreshes = 256;
    static constexpr std::size_t kept_messages = 100;
};

/// The text of report.json.
std::string to_json(const Report& report, bool asleep);

}  // namespace epd::emulator
