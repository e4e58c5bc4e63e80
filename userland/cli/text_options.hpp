// SPDX-License-Identifier: MIT
#pragma once

#include "cli/command.hpp"
#include "text/stencil.hpp"

namespace epd {

/// --font, --size, --align, --valign and --ink.
void add_text_options(Command command, TextStyle& style, std::optional<Rgb>& ink);

}  // namespace epd
