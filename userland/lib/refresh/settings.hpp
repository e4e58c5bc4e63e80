// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "controller/timing.hpp"
#include "epd/types.hpp"
#include "picture/dither.hpp"
#include "refresh/care.hpp"
#include "refresh/thermometer.hpp"

namespace epd {

/// What the user chose for a display's refreshes. Documentation/settings.md describes each.
struct Settings {
    /// In place of the mode that was saved.
    std::optional<Mode> mode;
    bool mirror = false;
    bool clear_on_exit = false;
    bool save_state = true;
    /// For the framebuffer's pixels.
    DitherOptions picture;
    Care care;
    Timing timing;
    Thermometer thermometer;
};

}  // namespace epd
