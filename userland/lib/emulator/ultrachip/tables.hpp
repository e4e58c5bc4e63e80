// SPDX-License-Identifier: MIT
#pragma once

#include "emulator/waveforms.hpp"

namespace epd::emulator {

/// The commands without which a register waveform is incomplete.
Bytes tables_needed(const ChipFacts& chip, bool red_mode);

/// The waveform in an UltraChip's commands 20 to 24, at the voltages of 01 and the rate of 30. The
/// fourth level is the accent's voltage in `red_mode`, and otherwise floats.
Drive ultrachip_waveform(const ChipFacts& chip, const Film& film, const RegisterFile& registers,
                         bool red_mode);

}  // namespace epd::emulator
