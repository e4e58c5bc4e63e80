// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "base/units.hpp"
#include "refresh/changes.hpp"

namespace epd {

/// Notices regions that do nothing but go back and forth between two states, as a cursor does, and
/// spaces their refreshes ever further apart. Pure: it reads no clock.
class Blinking {
public:
    explicit Blinking(Size glass) : regions_(regions_of(glass)) {}

    /// Looks at a frame that may have changed in `areas`.
    void observe(const Frame& frame, std::span<const Rect> areas, Time now);

    /// If all that the glass lacks of that frame is blinking: when to ask again. Unset to show it.
    std::optional<Time> hold_until(Time now) const;

    /// The glass has the frame.
    void shown(Time now);

    /// The regions that have just been found to blink. Each is given once for as long as it does.
    Rect take_new();

private:
    struct Region {
        /// Digests of its pixels: now, before that, and on the glass.
        std::uint32_t state = 0;
        std::uint32_t previous = 0;
        std::uint32_t on_glass = 0;
        /// Quick returns to the previous state, in a row.
        std::uint8_t returns = 0;
        /// Refreshes since it was found to blink.
        std::uint8_t showings = 0;
        bool named = false;
        Time changed;
        Time refreshed;
    };

    Raster<Region> regions_;
    Rect found_;
};

}  // namespace epd
