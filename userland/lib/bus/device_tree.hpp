// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <optional>

#include "base/wiring.hpp"
#include "bus/roots.hpp"
#include "epd/types.hpp"

namespace epd {

/// The wiring in an "epd,framebuffer" node under /sys/firmware/devicetree, or nothing if it has
/// none. Fails if it is incomplete, or leads to a device that the kernel does not have yet.
std::optional<Wiring> wiring_from_tree(const std::filesystem::path& of_node,
                                       const Roots& roots = {});

/// The VCOM that such a node gives, as it was written, or empty.
std::string vcom_from_tree(const std::filesystem::path& of_node);

/// Whether the tree shows a spidev node to lead to a flash chip.
bool is_flash(const std::filesystem::path& spidev, const Roots& roots = {});

/// The GPIO that a Raspberry Pi has for this chip select of SPI0, if an overlay such as spi0-0cs
/// has taken it from the SPI driver. Pimoroni's installer adds that overlay.
std::optional<unsigned> abandoned_chip_select(const std::filesystem::path& spidev,
                                              const Roots& roots = {});

/// What an enabled "epd,framebuffer" node says, whether or not the module has taken it.
struct TreeDisplay {
    /// The platform device's folder in sysfs.
    std::filesystem::path device;
    std::string panel;
    std::string board;
    Size size;
};

std::vector<TreeDisplay> displays_in_tree(const Roots& roots = {});

}  // namespace epd
