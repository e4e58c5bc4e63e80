// SPDX-License-Identifier: MIT
#pragma once

#include <string_view>

#include "panel/panel.hpp"

namespace epd {

/// Millivolts below zero, from a text such as "-1.50", "-1.5 V" or "1500". The sign may be left
/// out.
int parse_vcom(std::string_view text);

/// Gives the panel that VCOM, unless the text is empty. Fails for a panel that takes none.
void set_vcom(Panel& panel, std::string_view text);

/// Fails, saying where to find it and to give it, if the panel needs a VCOM and has none.
void require_vcom(const Panel& panel);

}  // namespace epd
