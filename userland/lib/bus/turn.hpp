// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>

#include "base/callback.hpp"
#include "base/fd.hpp"
#include "bus/clock.hpp"

namespace epd {

/// Lets the programs of panels on one SPI bus take turns. The kernel keeps single messages apart,
/// but a panel whose chip select is a GPIO line, or stays low between messages, hears the others'.
///
/// The turn is a lock on the GPIO chip's node, at the byte of the bus's number. The panels of one
/// header have that node in common, and only those who may drive a panel can open it.
class Turn {
public:
    Turn(const std::filesystem::path& gpio_chip, std::filesystem::path spi_device);

    /// Waits for the other panel's transfer, and fails if that does not end. May be repeated.
    void take(const Clock& clock, Callback<void(Duration)> pause);
    void leave();

private:
    bool set_lock(short type);

    std::filesystem::path spi_device_;
    Fd chip_;
    int bus_;
    bool taken_ = false;
};

}  // namespace epd
