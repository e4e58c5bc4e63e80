// SPDX-License-Identifier: MIT
#pragma once

#include "base/toml_table.hpp"
#include "picture/ink.hpp"

namespace epd {

/// A table of inks as seen, each [r, g, b] or "#rrggbb". Black and white are required.
Palette read_inks(const TomlValue& value);

}  // namespace epd
