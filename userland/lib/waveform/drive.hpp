// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "waveform/lut.hpp"

namespace epd {

/// What a waveform's levels and frames come to on the glass.
struct Drive {
    /// By level. A floating output counts as ground.
    std::array<double, 4> volts{};
    double vcom_volts = 0;
    /// By group.
    std::vector<double> hertz;
    /// False when a frame rate rests on a guess.
    bool rate_confirmed = true;
};

/// What a chip is sent before a waveform.
struct Prelude {
    Sequence steps;
    FrameRates frame_rates = FrameRates::Ratio;
};

/// Where neither sets a voltage or the frame rate, the chip's default holds.
Drive drive_of(const Lut& lut, const Prelude& prelude = {});

/// How many frames a phase lasts, over all its runs.
int frames_of(const Group& group, std::size_t phase);

/// That of the longest lane.
Duration duration_of(const Lut& lut, const Drive& drive);

/// Voltage times time across the ink, in volt-seconds. Positive is towards black. The steady part
/// of VCOM is left out: it is there to cancel an offset in the glass.
double net_dc(const Lut& lut, const Drive& drive, Lane lane);

/// Whether any lane spends time at the third level, which on SSD16xx is what raises red.
bool has_third_level(const Lut& lut);

/// Fails for a waveform that is past the datasheet, drives nothing, or runs for minutes.
void check_lut(const Lut& lut);

}  // namespace epd
