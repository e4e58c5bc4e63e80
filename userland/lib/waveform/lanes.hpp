// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <functional>

#include "waveform/arrays.hpp"

namespace epd {

/// What the UC81xx's tables for commands 20 to 24 are called here.
inline constexpr std::array<std::string_view, 5> table_names = {"vcom", "ww", "bw", "wb", "bb"};

/// Takes the border's table out of six: by its name, or else the last if their order is `chosen`.
ByteArray take_border(std::vector<ByteArray>& arrays, bool chosen);

/// Puts five arrays in the order of their commands, by their names and by leading command bytes,
/// which it takes off. Where those say nothing it fails, unless the order is `chosen` or the names
/// only count; for the latter it calls `warn`.
void sort_into_lanes(std::vector<ByteArray>& arrays, bool chosen,
                     const std::function<void(const std::string&)>& warn);

}  // namespace epd
