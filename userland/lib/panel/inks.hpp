// SPDX-License-Identifier: MIT
#pragma once

#include "base/toml_table.hpp"
#include "picture/ink.hpp"

namespace epd {

/// A table of inks as seen, each [r, g, b] or "#rrggbb". Black and white are required.
Palette read_inks(const TomlValue& value);

/// That table in the bytes of a palette file.
TomlValue palette_inks(std::string_view bytes, std::string_view origin);

/// An ink's name, for its nominal colour, or #rrggbb or #rgb. Unset for any other text.
std::optional<Rgb> colour_named(std::string_view text);

}  // namespace epd
