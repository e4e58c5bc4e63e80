// SPDX-License-Identifier: MIT
#pragma once

#include "bus/trace.hpp"
#include "emulator/emulator.hpp"

namespace epd::emulator {

/// Plays a trace on `bus`, which is `emulator` or leads to it, and lets the chip finish. Violations
/// and warnings name the line.
void replay(const Trace& trace, Emulator& emulator, Bus& bus);

inline void replay(const Trace& trace, Emulator& emulator) {
    replay(trace, emulator, emulator);
}

}  // namespace epd::emulator
