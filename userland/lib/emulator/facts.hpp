// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "base/units.hpp"
#include "epd/types.hpp"
#include "picture/ink.hpp"

namespace epd::emulator {

enum class Protocol { Solomon, UltraChip, UltraChipColour, It8951 };

/// A count of data bytes, both ends included.
struct Length {
    std::size_t least = 0;
    std::size_t most = 0;

    bool holds(std::size_t count) const { return least <= count && count <= most; }
};

struct Command {
    enum class Role {
        /// Takes a few bytes or none, and acts once it has the least.
        Plain,
        /// Takes pixels.
        Ram,
        /// Gives bytes.
        Read,
        /// Gives bytes, even while the chip is busy.
        Status,
        /// Does nothing, whenever it comes.
        Nop,
        /// Programs OTP, or prepares to.
        Burn,
    };

    std::uint8_t code = 0;
    std::string_view name;
    Length length;
    /// Wrong lengths that field drivers get away with.
    std::vector<Length> tolerated;
    Role role = Role::Plain;
    /// It has several forms, and a shorter one acts only when the host has ended it.
    bool acts_at_end = false;
};

using Role = Command::Role;
using Commands = std::vector<Command>;

Commands operator+(Commands base, const Commands& more);
Command with_role(Role role, std::uint8_t code, std::string_view name);
Command with_forms(std::uint8_t code, std::string_view name, Length length);

/// How the bytes of a register waveform are laid out.
enum class TableLayout {
    /// Command 32: five level tables, then timing that all of them share.
    SharedTiming,
    /// Command 32: five tables, each phase with its level and length in one byte.
    PackedPhases,
    /// Command 32: five level tables, then four lengths and a count for each group, then perhaps
    /// frame rates.
    PlainTiming,
    /// Command 32: a byte of levels for each phase, then their lengths in nibbles, or in bytes.
    PhaseNibbles,
    PhaseBytes,
    /// Commands 20 to 24: groups of levels, four lengths and a count.
    Groups,
    /// Likewise, with two bytes before those of command 20.
    LateVcomGroups,
    /// Likewise, but only 23 (to white) and 24 (to black).
    TwoTables,
    /// Commands 20 to 24: groups as those of PackedPhases.
    PackedGroups,
    /// Commands 20 to 27: groups of two phases and a count, in two stages.
    TwoStages,
};

/// What sets a chip apart from the others that speak its protocol.
struct ChipFacts {
    std::string_view name;
    Protocol protocol = Protocol::Solomon;
    /// Sources by gates.
    Size ram;
    /// A later entry replaces an earlier one with its code.
    std::vector<Command> commands;
    std::uint32_t max_write_hz = 10'000'000;
    std::uint32_t max_read_hz = 6'600'000;
    Duration power_on{};
    Duration power_off{};
    TableLayout layout = TableLayout::Groups;
    /// Film::swing for the glass that is sold with the chip, fitted to the vendors' gray tables.
    double swing = 1;

    /// The time of a frame, where we do not know how the registers set it.
    Duration frame{};
    /// Its tables for glass with a third ink are beyond our model of that ink.
    bool judged_by_lane = false;

    /// Solomon: how far past the RAM's last row field drivers get away with going.
    int spare_rows = 0;
    /// Solomon: x counts pixels, in two bytes.
    bool x_in_pixels = false;
    /// Solomon: one command writes two banks, which change roles at each refresh.
    bool banked = false;
    /// Solomon: the sources left out at each edge by the source mode bit of command 21.
    int narrow_margin = 0;

    /// UltraChip: the default of command 00, and the sizes that its top two bits choose. With no
    /// sizes, the glass's own holds.
    std::uint8_t panel_setting = 0x0f;
    std::vector<Size> presets;
    /// UltraChip: the bytes of an x coordinate in commands 61 and 90.
    int x_bytes = 2;
    int y_bytes = 2;
    /// UltraChip: the bits of a pixel in the plane of command 10.
    int pixel_bits = 1;
    /// UltraChip: with the upper polarity bit set, the new plane alone picks the table.
    bool can_ignore_old_plane = false;
    /// UltraChip: under a register waveform, the planes change roles at each refresh.
    bool planes_alternate = false;
    /// UltraChip: the new plane may be lost to a swap after a refresh.
    bool may_swap_planes = true;
    /// UltraChip: some release BUSY only after command 71.
    bool may_need_status = false;
    /// UltraChip: BUSY never ends after command 02.
    bool stays_busy_when_off = false;
    /// UltraChip: the command that sets a window, and the pixels that its x counts in.
    std::uint8_t window_command = 0x90;
    int window_bank = 8;
    /// UltraChip: command 62 moves the area that command 61 sizes, which thus is the window.
    bool window_by_origin = false;
    /// UltraChip: command 61 names two of its rows as one.
    bool folds_rows = false;
    /// Boards may leave its D/C open. The first byte after its chip select falls is then the
    /// command.
    bool framed_by_select = false;
    /// UltraChip: a window's y end is the row after its last.
    bool window_ends_past_last_row = false;
    /// UltraChip: field drivers send commands while it powers on.
    bool listens_while_powering_on = false;
    /// UltraChip: the datasheet wants a window to end in a later bank and row than it starts in.
    bool window_must_span = false;
    /// UltraChip: command 50 has two bytes, with polarity in the low bits of the first, and the new
    /// plane is copied to the old only when that byte asks.
    bool long_data_interval = false;
    /// UltraChip: the frame rate in hertz for each value of command 30. Empty for a ratio M/N.
    std::vector<int> frame_rates;
    double max_source_volts = 11;
    /// UltraChip: the OTP waveforms behind temperatures forced with command E5.
    std::map<std::uint8_t, Mode> forced_modes;

    /// Colour: command 65 can pass later commands to the flash that holds the waveform.
    bool has_flash = false;
    /// Colour: the ink of each pixel code, on glass with all of them. The cleaning code leaves the
    /// glass blank, like white.
    std::array<std::optional<Ink>, 8> codes{};

    const Command* find(std::uint8_t code) const;
};

/// Each family's folder has its list.
std::vector<ChipFacts> solomon_chips();
std::vector<ChipFacts> ultrachip_chips();

/// Fails for a chip that is not modelled.
const ChipFacts& facts_of(std::string_view chip);

}  // namespace epd::emulator
