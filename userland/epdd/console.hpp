// SPDX-License-Identifier: MIT
#pragma once

namespace epd {

/// Moves the text console to the display that has `console` set, if there is one. It takes root.
void take_console();

}  // namespace epd
