// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "base/units.hpp"
#include "panel/panel.hpp"

namespace epd {

/// The board's pace, and the bounds on BUSY.
struct Timing {
    std::uint32_t spi_hz = 4'000'000;
    /// In place of the panel's.
    std::optional<Duration> reset_pulse;
    /// The longest pulse that the board bears.
    std::optional<Duration> longest_reset;
    /// Whether the board has a power line.
    bool switches_power = true;
    /// Without it BUSY is never read, and each step gets a generous fixed time.
    bool use_busy = true;

    /// The deadline for reset, power on and power off.
    Duration step_limit = 2s;
    /// The deadline for a refresh, in place of the panel's.
    std::optional<Duration> refresh_limit;
    /// A refresh that ends sooner, and far sooner than is usual for its mode, found no waveform
    /// and changed nothing. Such a run takes 92 ms, and up to 235 ms more to power on and off.
    /// Zero turns off every check of how long a step takes.
    Duration shortest_full = 400ms;

    Duration refresh_limit_of(const Panel& panel) const {
        return refresh_limit.value_or(panel.refresh_limit);
    }
};

}  // namespace epd
