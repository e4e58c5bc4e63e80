// SPDX-License-Identifier: MIT
#pragma once

#include "panel/panel.hpp"

namespace epd {

/// Whether a word from a label or a shop fits a panel: a size in inches or pixels, an ink, a
/// driver's name, or part of the panel's.
bool fits_word(const Panel& panel, std::string_view word);

/// What sets a panel apart from the other revisions of its product, which `all` has.
std::string difference_from_revisions(const Panel& panel, std::span<const Panel> all);

/// With a ? after each that is unproven.
std::string modes_text(const Panel& panel);

}  // namespace epd
