// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "panel/chip.hpp"
#include "panel/waits.hpp"
#include "picture/ink.hpp"
#include "waveform/waveform.hpp"

namespace epd {

/// How a panel does one kind of refresh. The driver resets the chip, sends the panel's `init`, then
/// `setup`, then the waveform; windows, pixel data, the refresh and sleep are the driver's own.
struct Recipe {
    Sequence setup;
    std::optional<Waveform> waveform;
    /// SSD16xx: the value for command 22. Empty to send none, and run the chip's default.
    std::optional<std::uint8_t> update;
    /// What each ink is on the wire, indexed by Ink.
    /// - Colour: the four-bit code.
    /// - Partial mode: one bit, the same in the old plane and the new.
    /// - Otherwise two bits. The high one goes to RAM 26 or plane 10, the low to RAM 24 or
    /// plane 13.
    std::array<std::uint8_t, ink_count> codes{};
    /// How long BUSY usually lasts.
    Duration duration{};
    /// Where the mode may be used. A waveform's tables narrow it further.
    TemperatureRange temperature;
    /// Why the mode is in doubt on this glass; empty when it is not.
    std::string unproven;
    /// The panel's, unless the mode has its own.
    Waits waits;
};

struct Panel {
    std::string id;
    /// The maker's name for it, with its revision.
    std::string name;
    std::vector<std::string> aliases;
    std::string evidence;
    /// The display variants by which an Inky board's EEPROM names this panel.
    std::vector<int> inky_variants;
    Chip chip;
    /// Sources by gates: the native orientation.
    Size size;
    double inches = 0;
    /// Without the grays.
    Palette inks;

    /// The first source that is wired to the glass.
    int first_source = 0;
    /// SSD16xx: the glass's OTP makes `21 00 80` the default.
    bool starts_narrow = false;
    /// SSD16xx: the RAM column, in pixels, of the glass's first pixel after `init` and any `setup`.
    int ram_offset = 0;
    /// The waveforms that the glass has in OTP, and how long each takes.
    std::map<Mode, Duration> otp;
    TemperatureRange temperature;

    /// The deadline for a refresh.
    Duration refresh_limit{};
    /// The datasheet's least time between full refreshes.
    std::optional<Duration> refresh_interval;

    /// The vendor's SPI clock, where that is slower than a board's.
    std::optional<std::uint32_t> spi_hz;
    int reset_pulses = 1;
    Waits waits;
    /// UC81xx: the last byte of a window.
    std::uint8_t window_end = 0x01;
    Sequence init;
    Sequence after_power_on;
    Sequence after_power_off;
    /// Sent before each power off, to float the border.
    Sequence before_sleep;
    /// Colour: the code whose refresh clears ghosting.
    std::optional<std::uint8_t> clean_code;

    /// Always has Full, never Auto.
    std::map<Mode, Recipe> modes;
    /// The full refresh from OTP, where Full uses a waveform of ours.
    std::optional<Recipe> fallback;
    /// A quicker Fast, which a setting puts in its place.
    std::optional<Recipe> faster;
};

/// Finds a waveform by the name or path that a panel file gives.
using WaveformFinder = std::function<Waveform(const std::string&)>;

/// Reads and checks the bytes of a panel file. `origin` names it in errors.
Panel parse_panel(std::string id, std::string_view bytes, std::string_view origin,
                  const WaveformFinder& find_waveform);

/// Makes `waveform` the one for its mode. Fails, changing nothing, when the panel cannot run it.
void install_waveform(Panel& panel, const Waveform& waveform);

}  // namespace epd
