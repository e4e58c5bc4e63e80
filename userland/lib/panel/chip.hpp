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

/// A protocol. Colour is one plane of pixel codes: the UC8159, the 7.3-inch and the four-ink chips.
enum class Family { Ssd16xx, Uc81xx, Colour, It8951 };

/// A command that a panel file may send, and how many data bytes it takes.
struct Register {
    std::uint8_t command = 0;
    std::size_t least = 0;
    std::size_t most = 0;
};

/// UC81xx: how a part of RAM is addressed.
enum class Windows {
    /// Commands 90 to 92, of which 90 and 91 program the OTP of four-ink and Spectra chips.
    Switched,
    /// A header before the pixels of commands 14 and 15.
    Headed,
    None,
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
    /// How long its firmware may take to start after a reset.
    Duration boot{};
    /// The smallest window, in pixels.
    Size min_window{8, 1};
    /// How many bytes a coordinate takes in a window. On an SSD16xx, an x of two counts pixels.
    int window_x_bytes = 1;
    int window_y_bytes = 2;
    /// SSD16xx: the first of the family has no soft reset, no sensor, no waveform in OTP, and one
    /// command for its two RAMs.
    bool forerunner = false;
    /// No field driver shows beyond doubt where a window lies, so only whole frames are sent.
    bool whole_frames = false;
    /// SSD16xx: the value for command 22 that turns the drive voltage off.
    std::uint8_t power_off_stages = 0x83;
    /// SSD16xx: commands 03, 04 and 2C have the scales of the SSD1680's.
    bool known_voltages = true;
    Windows windows = Windows::Switched;
    /// The bits of a pixel in the plane of command 10.
    int pixel_bits = 1;
    /// Field drivers give each byte a chip-select frame of its own.
    bool bytewise = false;
    /// Its chip select must stay low from a command to the end of that one's data.
    bool holds_select = false;
    /// UC81xx: it has no waveform in OTP, and no bit that chooses one.
    bool only_registers = false;
    /// UC81xx: GxEPD2 finds that the next power on hangs unless a partial refresh is repeated
    /// first.
    bool repeats_last_partial = false;
    /// UC81xx: a refresh may be kept to a window. GxEPD2 turns that off on the larger chips, whose
    /// picture suffers.
    bool refreshes_window = false;
    /// UC81xx: a bit of command 50 has the new frame copied to the old after a refresh.
    bool copies_on_request = false;
    /// UC81xx: some release BUSY only after command 71. The colour chips must not be sent it.
    bool needs_status_query = false;
    /// UC81xx: how command 30 gives the frame rate, and how much of each waveform table is sent,
    /// where that is not all.
    FrameRates frame_rates = FrameRates::Ratio;
    std::array<std::size_t, 5> table_bytes{};
    /// Colour: commands 12 and 02 take a zero byte.
    bool commands_take_zero = false;
    /// BUSY may stay asserted after command 02.
    bool busy_after_power_off = false;
    /// Empty where we know of no way to load a waveform.
    std::optional<Layout> layout;
    /// UC81xx: command 25 holds a waveform for the border.
    bool border_waveform = false;
    /// UC81xx: the highest code that the datasheet gives for VDH and VDL.
    std::uint8_t highest_source_code = 0x3F;
    /// The family's, and the chip's own, which go first. None of these programs OTP.
    std::span<const Register> registers;
    std::span<const Register> own_registers;

    /// Null for a command that no file may send.
    const Register* find(std::uint8_t command) const;
    /// BUSY's level at rest.
    bool idles_high() const { return family != Family::Ssd16xx; }
    /// It shows sixteen grays in any window, and keeps the old frame itself.
    bool has_shades() const { return family == Family::It8951; }
};

std::span<const Chip> known_chips();

}  // namespace epd
