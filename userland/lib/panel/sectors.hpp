// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <vector>

#include "base/chip_set.hpp"
#include "base/toml_table.hpp"
#include "panel/chip.hpp"

namespace epd {

/// How a command reaches only some of the chips on a glass.
enum class Addressing {
    /// There is one chip.
    None,
    /// Each has a chip select.
    Selects,
    /// SSD16xx: bit 7 of a command that addresses RAM sends it to the second.
    HighBit,
    /// Four-ink: command A2 names those that listen.
    Register,
};

/// The part of the glass that one chip drives, and how it is wired to that.
struct Sector {
    Rect area;
    /// The first gate is wired to the last row, or the first source to the last column.
    bool bottom_up = false;
    bool right_to_left = false;
    /// The gates take rows from the top and from the bottom in turn.
    bool interleaved = false;
    /// The chip whose supplies it uses, having none of its own.
    std::optional<int> powered_by;
};

struct Split {
    Addressing addressing = Addressing::None;
    /// Empty for one chip.
    std::vector<Sector> sectors;

    /// How many lines the wiring must have for it, or zero if the bus's own will do.
    std::size_t selects() const { return addressing == Addressing::Selects ? sectors.size() : 0; }
};

/// The keys `addressing` and `chips` of a panel file. The sectors cover `size` once.
Split read_split(const TomlTable& file, const Chip& chip, Size size);

}  // namespace epd
