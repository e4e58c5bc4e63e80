// SPDX-License-Identifier: MIT
#pragma once

#include <string_view>

#include "base/toml_table.hpp"
#include "panel/chip.hpp"

namespace epd {

/// A list of commands with their data, and of delays. Only the chip's `registers` pass.
Sequence read_sequence(const TomlValue& value, const Chip& chip);

}  // namespace epd
