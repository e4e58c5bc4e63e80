// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/bulky.hpp"
#include "base/units.hpp"

namespace epd {

/// One GPIO line.
struct Pin {
    /// A chip's label, several labels to choose from with '|' between them, or a path under /dev.
    /// Empty when `line` is a name that only one chip has.
    std::string chip;
    /// An offset in decimal, or the line's name.
    std::string line;
};

/// How a panel is connected: what a board file or the device tree says.
struct Wiring {
    EPD_BULKY(Wiring);

    std::string spi = "/dev/spidev0.0";
    std::uint32_t spi_hz = 4'000'000;
    /// The user chose that rate, so a panel's slower one does not replace it.
    bool speed_chosen = false;
    /// More than one of each where a panel's chips do not share them. An IT8951 has no D/C.
    std::vector<Pin> dc;
    std::vector<Pin> reset;
    std::vector<Pin> busy;
    std::optional<Pin> power;
    /// Only for a bus that has no chip select of its own.
    std::optional<Pin> chip_select;
    /// For a panel whose chips have one each.
    std::vector<Pin> chip_selects;
    /// In place of the panel's.
    std::optional<Duration> reset_pulse;
    /// On some boards a longer low on RESET cuts the panel's power.
    std::optional<Duration> longest_reset;
    /// BUSY is pulled towards its idle level, so that a weak or loose line does not look stuck.
    bool busy_pulled_up = false;
    /// The data pin works both ways (3-wire SPI), so the controller can be read.
    bool can_read = false;
    /// The i2c-dev node behind which an Inky's EEPROM names the panel, or empty.
    std::string eeprom;
};

}  // namespace epd
