// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "base/chip_set.hpp"
#include "base/units.hpp"

namespace epd {

/// One command with its data, then an optional fixed delay. The driver knows which commands assert
/// BUSY and waits for those itself.
struct Step {
    std::uint8_t command = 0;
    Bytes data;
    Duration delay{};
    ChipSet chips = all_chips;

    bool operator==(const Step&) const = default;
};

using Sequence = std::vector<Step>;

/// The data of the last `command`, or null.
const Bytes* last_write(const Sequence& sequence, std::uint8_t command);

}  // namespace epd
