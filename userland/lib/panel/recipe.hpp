// SPDX-License-Identifier: MIT
#pragma once

#include "panel/panel.hpp"

namespace epd {

/// All that the chip is sent between its reset and a recipe's waveform.
Sequence setup_before_waveform(const Panel& panel, const Recipe& recipe);

/// Four-ink: the pixels in a row on the wire, which command 61 gives. Zero if it gives none.
int row_width(const Panel& panel, const Recipe& recipe);

/// Whether a recipe has the chip run the waveform in its registers, and not one from OTP.
bool runs_registers(const Panel& panel, const Recipe& recipe);

/// Gives a recipe that runs registers its waveform and the duration that follows from it, and
/// lengthens the panel's deadline to suit. Fails for a waveform of another chip.
void attach_waveform(Panel& panel, Recipe& recipe, Waveform waveform);

}  // namespace epd
