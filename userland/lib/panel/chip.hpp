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
    /// How long BUSY usually lasts for these, as GxEPD2 measures it.
    Duration power_on{};
    Duration power_off{};
    /// The smallest window, in pixels.
    Size min_window{8, 1};
    /// UC81xx: how many bytes an x coordinate takes in command 90.
    int window_x_bytes = 1;
    /// UC81xx: a refresh may be kept to a window. GxEPD2 turns that off on the larger chips, whose
    /// picture suffers.
    bool refreshes_window = false;
    /// UC81xx: a bit of command 50 has the new frame copied to the old after a refresh.
    bool copies_on_request = false;
    /// UC81xx: some release BUSY only after command 71. The colour chips must not be sent it.
    bool needs_status_query = false;
    /// UC81xx: how command 30 gives the frame rate, and how much of waveform table 20 is sent.
    FrameRates frame_rates = FrameRates::Ratio;
    std::size_t vcom_table_bytes = 44;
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

    /// BUSY's level at rest.
    bool idles_high() const { return family != Family::Ssd16xx; }
};

std::span<const Chip> known_chips();

}  // namespace epd
