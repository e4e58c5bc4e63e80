// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "emulator/glass.hpp"
#include "emulator/waveforms.hpp"

namespace epd::emulator {

/// Which RAM pixels feed the sources of a stretch of glass, or which RAM rows its gates.
struct Axis {
    /// On the glass.
    int first = 0;
    int count = 0;
    /// In RAM, for `first`, and the step from there: 1 or -1.
    int origin = 0;
    int step = 1;

    int in_ram(int index) const { return origin + index * step; }
};

/// The stretch of glass, `size` long, whose position p shows RAM at origin + p * step, where that
/// lies from `least` up to but not including `end`.
Axis visible(int size, int origin, int step, int least, int end);

/// The same stretch on glass, `size` long, that is wired the other way round.
Axis turned(Axis axis, int size);

struct Scan {
    Glass::Outcome outcome;
    /// For each plane, whether an ink depends on bytes that were never written.
    std::array<bool, 2> shows_noise{};
};

/// Gives each pixel the response for its bits: twice that of the first plane plus that of the
/// second.
Scan scan_planes(const Glass& glass, const std::array<Ram, 2>& planes, Axis columns, Axis rows,
                 const Responses& responses);

}  // namespace epd::emulator
