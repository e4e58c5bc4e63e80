// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>

#include "base/wiring.hpp"
#include "panel/catalog.hpp"

namespace epd {

/// What flags or settings say of the wiring. An empty field says nothing.
struct WiringChoice {
    std::string board;
    std::string spi;
    /// For the lines below, and for the board's.
    std::string gpiochip;
    /// An offset or a line's name. The last two may be "none", and all but `power` may be several
    /// with commas between them.
    std::string dc;
    std::string reset;
    std::string busy;
    std::string power;
    std::string chip_select;
    /// Zero says nothing.
    int spi_hz = 0;
    std::optional<Duration> reset_pulse;
    std::optional<bool> can_read;
    /// An i2c-dev node, or "none" to leave the board's unread.
    std::string eeprom;

    bool operator==(const WiringChoice&) const = default;
};

/// The wiring from three sources, weakest first. A board that is named replaces `base`.
/// Fails if the result lacks a line.
Wiring choose_wiring(Wiring base, const WiringChoice& settings, const WiringChoice& flags,
                     const Catalog& catalog);

/// What a panel uses of a wiring. Fails if that lacks a line that the panel needs.
Wiring fit_wiring(Wiring wiring, const Panel& panel);

}  // namespace epd
