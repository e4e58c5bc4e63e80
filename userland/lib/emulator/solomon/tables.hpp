// SPDX-License-Identifier: MIT
#pragma once

#include "emulator/waveforms.hpp"

namespace epd::emulator {

/// The waveform in a Solomon chip's command 32, at the voltages of command 04.
Drive solomon_waveform(const ChipFacts& chip, const Film& film, const RegisterFile& registers);

}  // namespace epd::emulator
