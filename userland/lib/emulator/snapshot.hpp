// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

#include "base/units.hpp"

namespace epd::emulator {

/// What a Folder keeps of its panel between commands.
struct Snapshot {
    std::string panel;
    Time now;
    /// From Emulator::save().
    std::string board;

    bool operator==(const Snapshot&) const = default;
};

inline constexpr std::size_t max_snapshot_bytes = 32 << 20;

/// A magic word, then the version of the format and the fields, then a CRC-32 of those.
std::string encode_snapshot(Snapshot snapshot);
/// Fails with a bare cause, such as "it is damaged".
Snapshot decode_snapshot(std::string_view bytes);

}  // namespace epd::emulator
