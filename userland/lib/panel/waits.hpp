// SPDX-License-Identifier: MIT
#pragma once

#include "base/toml_table.hpp"
#include "base/units.hpp"

namespace epd {

/// The fixed delays of a panel's vendor. A file that gives none gets the longest that are common.
struct Waits {
    /// With the supply on and RESET high, when waking from sleep.
    Duration before_reset = 200ms;
    Duration reset_pulse = 2ms;
    /// After each pulse.
    Duration after_reset = 200ms;
    /// Each of these starts when BUSY is idle after its step.
    Duration after_ready{};
    Duration after_soft_reset = 10ms;
    Duration after_power_on{};
    Duration after_refresh{};
    Duration after_power_off{};
    Duration before_command{};
    /// From the sleep command until the power line falls.
    Duration after_sleep = 2s;

    /// Whether a chip that was woken with `other` has had all that these ask of a wake.
    bool wakes_within(const Waits& other) const {
        return reset_pulse <= other.reset_pulse && after_reset <= other.after_reset &&
               after_ready <= other.after_ready && after_soft_reset <= other.after_soft_reset;
    }
};

/// `waits`, with what a table gives laid over it.
Waits read_waits(const TomlValue& value, Waits waits);

}  // namespace epd
