// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "base/units.hpp"

namespace epd {

/// How the panel is looked after.
struct Care {
    /// Partial refreshes that a region may take before a full one is due, at the next pause.
    int ghost_budget = 20;
    /// Partial refreshes after which the full one no longer waits for a pause.
    int ghost_cap = 50;
    /// How long without a refresh counts as a pause.
    Duration pause = 5s;

    /// Drawing is shown once it has stopped for `settle`, or gone on for `settle_limit`. The first
    /// is a little over the 50 ms in which fbdev reports writes through a mapping.
    Duration settle = 60ms;
    Duration settle_limit = 300ms;

    Duration power_off_after = 500ms;
    Duration sleep_after = 10s;
    /// From deep sleep until the power line falls, in place of the panel's.
    std::optional<Duration> cut_power_after;
    /// Zero turns the maintenance refresh off.
    Duration maintain_after = 24h;

    /// The least time between full refreshes that nobody asked for, in place of the panel's.
    std::optional<Duration> full_interval;
    /// The interval holds for every refresh, asked for or not.
    bool strict = false;

    /// Colour panels: refresh to the clean state before each picture.
    bool clean_pass = false;
};

}  // namespace epd
