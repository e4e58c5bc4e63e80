// SPDX-License-Identifier: MIT
#pragma once

#include <string_view>

#include "base/toml_table.hpp"
#include "panel/sectors.hpp"

namespace epd {

/// A list of commands with their data, and of delays. Only the chip's `registers` pass. A
/// step may be meant for only some of the chips in `split`.
Sequence read_sequence(const TomlValue& value, const Chip& chip, const Split& split = {});

}  // namespace epd
