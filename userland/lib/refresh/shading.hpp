// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "refresh/changes.hpp"

namespace epd {

/// The windows of one update of glass with sixteen grays. Each is a refresh of its own.
struct Shading {
    /// These end in black and white alone, and take the quickest waveform.
    std::vector<Rect> quick;
    /// These take the gray one, which also clears their ghosts. They are whole regions.
    std::vector<Rect> shaded;
};

/// Covers `boxes`, which each lie in one region, and all of the regions that `cleaned` lie in.
Shading plan_shading(const Frame& frame, const std::vector<Rect>& boxes,
                     const std::vector<Rect>& cleaned);

}  // namespace epd
