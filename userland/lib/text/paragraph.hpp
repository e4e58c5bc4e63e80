// SPDX-License-Identifier: MIT
#pragma once

#include "text/stencil.hpp"

namespace epd {

/// Wraps the words, which are UTF-8 and never markup, and draws them hinted for one bit.
Stencil set_paragraph(std::string_view words, const TextStyle& style, Size size);

}  // namespace epd
