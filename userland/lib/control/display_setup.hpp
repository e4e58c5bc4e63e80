// SPDX-License-Identifier: MIT
#pragma once

#include "framebuffer/displays.hpp"
#include "setup/setup.hpp"

namespace epd {

/// The set-up of one of the kernel module's displays, as its daemon sees it. Flags outrank
/// the settings, and those the device tree.
Setup find_display_setup(const DisplayInfo& display, const WiringChoice& flags = {},
                         const std::string& vcom = {});

}  // namespace epd
