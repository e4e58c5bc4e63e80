// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <vector>

#include "picture/raster.hpp"

namespace epd {

/// The side of the square regions of glass that each have a ghosting budget.
inline constexpr int region_side = 32;

/// How many regions lie across and down the glass.
inline Size regions_of(Size glass) {
    return {(glass.width + region_side - 1) / region_side,
            (glass.height + region_side - 1) / region_side};
}

inline Rect region_at(int column, int row, Size glass) {
    return intersect({column * region_side, row * region_side, region_side, region_side},
                     whole(glass));
}

struct Changes {
    /// For each region in which pixels differ, the smallest rectangle around them.
    std::vector<Rect> boxes;
    /// Whether every pixel that differs goes from black to white or from white to black.
    bool black_and_white = true;
};

/// Rows outside `within` are taken to be equal.
Changes compare(const Frame& before, const Frame& after, std::optional<Rect> within = std::nullopt);

struct Thrift {
    /// What a window costs, in eights of pixels. Transfers cost more than bytes do.
    int overhead = 32;
    std::size_t most = 16;
};

/// A few rectangles that cover `boxes`. Neighbours are joined where one window is cheaper on the
/// wire than two.
std::vector<Rect> gather(const std::vector<Rect>& boxes, Thrift thrift = {});

/// Whether most of the glass has a new picture, as opposed to text or lines on the ground that it
/// had.
bool replaces_most(const Frame& before, const Frame& after, const Changes& changes);

}  // namespace epd
