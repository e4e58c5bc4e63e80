// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "base/units.hpp"
#include "epd/types.hpp"
#include "waveform/layout.hpp"
#include "waveform/step.hpp"

namespace epd {

/// A protocol. Colour is the UC8159 and the 7.3-inch controllers that resemble it.
enum class Family { Ssd16xx, Uc81xx, Colour };

/// A command that a panel file may send, and how many data bytes it takes.
struct Register {
    std::uint8_t command = 0;
    std::size_t least = 0;
    std::size_t most = 0;
};

/// These program an SSD16xx's OTP, or prepare for that. To other families 08 and 30 are settings.
inline constexpr std::array<std::uint8_t, 7> solomon_otp_commands = {0x08, 0x09, 0x2A, 0x30,
                                                                     0x36, 0x38, 0x39};

/// What sets a controller apart from the others of its family.
struct Chip {
    std::string_view name;
    Family family = Family::Ssd16xx;
    /// Sources by gates.
    Size ram;
    std::uint32_t max_write_hz = 0;
    std::uint32_t max_read_hz = 0;
    /// The smallest window, in pixels.
    Size min_window{8, 1};
    /// UC81xx: how many bytes an x coordinate takes in command 90.
    int window_x_bytes = 1;
    /// Colour: commands 12 and 02 take a zero byte.
    bool commands_take_zero = false;
    /// Colour: BUSY may stay asserted after command 02.
    bool busy_after_power_off = false;
    /// Empty where we know of no way to load a waveform.
    std::optional<Layout> layout;
    /// UC81xx: command 25 holds a waveform for the border.
    bool border_waveform = false;
    /// UC81xx: the highest code that the datasheet gives for VDH and VDL.
    std::uint8_t highest_source_code = 0x3F;
    /// None of these programs OTP.
    std::span<const Register> registers;
};

std::span<const Chip> known_chips();

}  // namespace epd
