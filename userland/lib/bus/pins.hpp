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
    /// Null, with errno set, if the kernel refuses.
    std::unique_ptr<GpioLine> try_claim(GpioUse use, GpioPull pull) const;
    std::unique_ptr<GpioLine> claim(GpioUse use) const;
};

struct PlacedPins {
    std::vector<PlacedPin> dc;
    std::vector<PlacedPin> reset;
    std::vector<PlacedPin> busy;
    std::optional<PlacedPin> power;
    /// Those that the SPI driver does not work, in the order of the panel's chips.
    std::vector<PlacedPin> chip_selects;

    std::vector<PlacedPin> all() const;
};

using ChipOpener = std::function<std::unique_ptr<GpioChip>(const std::filesystem::path&)>;

/// Finds a wiring's lines and claims none. What could mean two lines is an error: chip numbers
/// change between kernels, and a wrong line may be wired to anything.
PlacedPins place_pins(const Wiring& wiring, const Roots& roots = {},
                      const ChipOpener& open = open_gpio_chip);

}  // namespace epd
