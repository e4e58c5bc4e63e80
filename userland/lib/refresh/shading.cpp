// SPDX-License-Identifier: MIT
#include "refresh/shading.hpp"

#include "base/ranges.hpp"
#include "picture/shades.hpp"

namespace epd {
namespace {

constexpr std::size_t most_refreshes = 4;
/// A quick window does not show, and so many pixels are sent in a third of its time.
constexpr Thrift quick_thrift{12'000, most_refreshes};
/// A gray one flashes, so little is added to save one.
constexpr Thrift shaded_thrift{1000, most_refreshes};

Rect in_regions(Rect box, Size glass) {
    return unite(region_at(box.x / region_side, box.y / region_side, glass),
                 region_at((right(box) - 1) / region_side, (bottom(box) - 1) / region_side, glass));
}

/// Joins those that follow each other along a row, which spares gather() most of its work.
void add_in_row(std::vector<Rect>& windows, Rect box) {
    if (!windows.empty() && right(windows.back()) == box.x &&
        windows.back().y / region_side == box.y / region_side) {
        windows.back() = unite(windows.back(), box);
    } else {
        windows.push_back(box);
    }
}

}  // namespace

Shading plan_shading(const Frame& frame, const std::vector<Rect>& boxes,
                     const std::vector<Rect>& cleaned) {
    const auto is_gray = [&frame](Rect area) { return has_grays(frame, area); };
    std::vector<Rect> stark;
    std::vector<Rect> gray;
    for (const Rect box : cleaned) {
        add_in_row(gray, in_regions(box, frame.size()));
    }
    // In eights, as GregDMeyer/IT8951 rounds the areas of its quick waveforms.
    for (const Rect box : boxes) {
        if (is_gray(in_whole_bytes(box))) {
            add_in_row(gray, in_regions(box, frame.size()));
        } else {
            stark.push_back(in_whole_bytes(box));
        }
    }
    Shading shading{.shaded = gather(gray, shaded_thrift)};
    std::erase_if(stark, [&](Rect box) {
        return ranges::any_of(shading.shaded, [box](Rect all) { return contains(all, box); });
    });
    shading.quick = gather(stark, quick_thrift);
    if (ranges::any_of(shading.quick, is_gray)) {
        shading.quick = gather(stark, {.most = most_refreshes});
    }
    for (const Rect window : shading.quick) {
        if (is_gray(window)) {
            shading.shaded.push_back(in_regions(window, frame.size()));
        }
    }
    std::erase_if(shading.quick, is_gray);
    shading.shaded = gather(shading.shaded, shaded_thrift);
    return shading;
}

}  // namespace epd
