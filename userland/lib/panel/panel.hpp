// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/bulky.hpp"
#include "base/toml_table.hpp"
#include "panel/chip.hpp"
#include "panel/sectors.hpp"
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
    /// - Partial mode: one bit, the same in the old plane and the new.
    /// - Colour: the pixel code.
    /// - Otherwise two bits. The high one goes to RAM 26 or plane 10, the low to RAM 24 or
    /// plane 13.
    std::array<std::uint8_t, ink_count> codes{};
    /// How long BUSY usually lasts.
    Duration duration{};
    /// Where the mode may be used. A waveform's tables narrow it further.
    TemperatureRange temperature;
    /// Why the mode is in doubt on this glass; empty when it is not.
    std::string unproven;
    /// Partial: only while the glass holds nothing but black and white.
    bool mono_only = false;
    /// UC81xx: each refresh is followed by a power off and `init`, and so needs `setup` again.
    bool restarts = false;
    /// The panel's, unless the mode has its own.
    Waits waits;
};

/// What a panel's file rests on, weakest first.
enum class Grade { Untold, FieldDriver, VendorDriver, Datasheet };

inline constexpr std::array<std::string_view, 4> grade_names = {"untold", "field", "vendor",
                                                                "datasheet"};

struct Panel {
    EPD_BULKY(Panel);

    std::string id;
    /// The maker's name for it, with its revision.
    std::string name;
    std::vector<std::string> aliases;
    std::string evidence;
    Grade grade = Grade::Untold;
    /// The name that it shares with its other revisions, if it has any, and what sets it apart.
    std::string product;
    std::string note;
    /// The display variants by which an Inky board's EEPROM names this panel.
    std::vector<int> inky_variants;
    Chip chip;
    /// Sources by gates: the native orientation.
    Size size;
    double inches = 0;
    /// Without the grays.
    Palette inks;
    Split split;
    /// IT8951: the names that its board may give for its waveforms. Empty if they are not known.
    std::vector<std::string> waveform_sets;
    /// IT8951: millivolts below zero. It differs for each piece of glass, so only its owner gives
    /// it.
    std::optional<int> vcom;

    /// The first source that is wired to the glass.
    int first_source = 0;
    /// SSD16xx: the glass's OTP makes `21 00 80` the default.
    bool starts_narrow = false;
    /// The first gate is wired to the last row, or the first source to the last column.
    bool bottom_up = false;
    bool right_to_left = false;
    /// What the glass's OTP makes the defaults of registers that its driver leaves alone.
    Sequence defaults;
    /// SSD16xx: the forced temperature under which the OTP has its gray waveform.
    std::optional<std::uint8_t> gray_at;
    /// SSD16xx: the RAM column, in pixels, of the glass's first pixel after `init` and any `setup`.
    int ram_offset = 0;
    /// The waveforms that the glass has in OTP, and how long each takes.
    std::map<Mode, Duration> otp;
    TemperatureRange temperature;

    /// The deadline for a refresh.
    Duration refresh_limit{};
    /// The datasheet's least time between full refreshes.
    std::optional<Duration> refresh_interval;

    /// The vendor's SPI clock, where that is slower than a board's or the board is part of the
    /// panel.
    std::optional<std::uint32_t> spi_hz;
    int reset_pulses = 1;
    Waits waits;
    /// UC81xx: the last byte of a window.
    std::uint8_t window_end = 0x01;
    /// Colour: the byte of command 12, on the chips that take one.
    std::uint8_t refresh_data = 0;
    Sequence init;
    Sequence after_power_on;
    Sequence after_power_off;
    /// Sent before each power off, to float the border.
    Sequence before_sleep;
    /// Colour: the code whose refresh clears ghosting. IT8951: the waveform that does.
    std::optional<std::uint8_t> clean_code;

    /// Always has Full, never Auto.
    std::map<Mode, Recipe> modes;
    /// The full refresh from OTP, where Full uses a waveform of ours.
    std::optional<Recipe> fallback;
    /// A quicker Fast, which a setting puts in its place.
    std::optional<Recipe> faster;
};

/// One for each chip, even if there is only one.
std::vector<Sector> sectors_of(const Panel& panel);

/// How many levels from black to white the panel can show.
int grays_of(const Panel& panel);

/// Finds what a panel file names: a built-in, a file in the settings folder, or a path from the
/// file in which `name` stands.
struct PanelParts {
    std::function<Waveform(const TomlValue& name)> waveform;
    std::function<Palette(const TomlValue& name)> inks;
    /// The table that read_panel_table() makes of it.
    std::function<TomlTable(const TomlValue& name)> base;
};

/// The bytes of a panel file, laid over those of its bases. `origin` names it in errors.
TomlTable read_panel_table(std::string_view bytes, std::string_view origin,
                           const PanelParts& parts);

/// Reads and checks such a table.
Panel parse_panel(std::string id, const TomlTable& file, const PanelParts& parts);

/// Makes `waveform` the one for its mode. Fails, changing nothing, when the panel cannot run it.
void install_waveform(Panel& panel, const Waveform& waveform);

}  // namespace epd
