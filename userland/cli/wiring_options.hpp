// SPDX-License-Identifier: MIT
#pragma once

#include "cli/command.hpp"
#include "setup/wiring_choice.hpp"

namespace epd {

/// --board, and the flags that override its wiring.
void add_wiring_options(Command command, WiringChoice& choice);
void add_vcom_option(Command command, std::string& vcom);

}  // namespace epd
