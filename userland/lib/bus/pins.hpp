// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "base/wiring.hpp"
#include "bus/gpio.hpp"
#include "bus/roots.hpp"

namespace epd {

/// A Pin, found on this machine.
struct PlacedPin {
    /// "BUSY".
    std::string_view role;
    std::shared_ptr<GpioChip> chip;
    unsigned offset = 0;
    /// The chip's device node.
    std::filesystem::path node;

    /// "line 24 of pinctrl-bcm2711".
    std::string place() const;
    /// Fails, naming the holder, if the line is in use.
    void require_free() const;
};

struct PlacedPins {
    PlacedPin dc;
    PlacedPin reset;
    PlacedPin busy;
    std::optional<PlacedPin> power;
    std::optional<PlacedPin> chip_select;

    std::vector<PlacedPin> all() const;
};

using ChipOpener = std::function<std::unique_ptr<GpioChip>(const std::filesystem::path&)>;

/// Finds a wiring's lines and claims none. What could mean two lines is an error: chip numbers
/// change between kernels, and a wrong line may be wired to anything.
PlacedPins place_pins(const Wiring& wiring, const Roots& roots = {},
                      const ChipOpener& open = open_gpio_chip);

}  // namespace epd
