// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <cstdint>

namespace epd {

/// Some of the controllers on a panel's glass: bit N is chip N.
using ChipSet = std::uint8_t;

inline constexpr ChipSet all_chips = 0xFF;
inline constexpr std::size_t most_chips = 4;

constexpr ChipSet only_chip(std::size_t index) {
    return static_cast<ChipSet>(1U << index);
}

constexpr bool has_chip(ChipSet chips, std::size_t index) {
    return (chips & only_chip(index)) != 0;
}

}  // namespace epd
