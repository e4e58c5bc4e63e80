// SPDX-License-Identifier: MIT
#pragma once

#include "text/stencil.hpp"

namespace epd {

/// With its quiet zone, in the largest whole number of pixels a module that fits.
Stencil qr_code(std::string_view data, const TextStyle& style, Size size);

}  // namespace epd
