// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "base/glib.hpp"

namespace epd {

struct Font {
    /// PangoFontDescription.
    Foreign description;
    /// PangoFontMap, which has the font and its fallbacks.
    Foreign map;
};

/// As TextStyle::font names it. Fails if it is not there, where Pango would take another.
Font find_font(const std::string& name);

}  // namespace epd
