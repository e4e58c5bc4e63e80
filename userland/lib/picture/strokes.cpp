// SPDX-License-Identifier: MIT
#include "picture/strokes.hpp"

#include <algorithm>

namespace epd {

void Strokes::load() {
    const Rect inside = intersect(bounds_, whole(image_.size()));
    const int left = inside.x - bounds_.x;
    for (int row = 0; row < bounds_.height; ++row) {
        const int y = std::clamp(bounds_.y + row, 0, image_.height() - 1);
        std::uint8_t* line = data(Luma) + row * bounds_.width;
        kernels_.find_luma(&image_.at(inside.x, y), inside.width, line + left);
        std::fill_n(line, left, line[left]);
        std::fill(line + left + inside.width, line + bounds_.width, line[left + inside.width - 1]);
    }
}

/// The extreme of 3x3 pixels that lie `step` apart, in all but `spare_rows` at the top and bottom.
/// Rows run on into each other, which spoils only their margins.
void Strokes::filter(Extreme extreme, Plane from, int step, Plane to, int spare_rows) {
    const int first = spare_rows * bounds_.width;
    const int count = (bounds_.height - 2 * spare_rows) * bounds_.width;
    extreme(data(from) + first, step * bounds_.width, count, data(Scratch) + first);
    extreme(data(Scratch) + first, step, count, data(to) + first);
}

void Strokes::find(Rect area) {
    bounds_ = grow(area, reach);
    plane_size_ = static_cast<std::size_t>(bounds_.width) * bounds_.height;
    bytes_.resize(std::max(bytes_.size(), start_of(Planes)));
    load();
    const Extreme least = kernels_.least_of_three;
    const Extreme greatest = kernels_.greatest_of_three;
    filter(least, Luma, 1, NearLow, 1);
    filter(greatest, Luma, 1, NearHigh, 1);
    filter(least, NearLow, 3, FarLow, 4);
    filter(least, FarLow, 2, FarLow, 6);
    filter(greatest, NearHigh, 3, FarHigh, 4);
    filter(greatest, FarHigh, 2, FarHigh, 6);
    for (const auto& [extreme, from, to] :
         {std::tuple(greatest, FarLow, Opened), std::tuple(least, FarHigh, Closed)}) {
        filter(extreme, from, 3, to, 9);
        filter(extreme, to, 2, to, 11);
        filter(extreme, to, 1, to, 12);
    }

    // Two pixels around a stroke are marked with it. On a ground of dots, that keeps it clear.
    const int around = (reach - 2) * bounds_.width;
    kernels_.subtract(data(Closed) + around, data(Opened) + around,
                      (area.height + 4) * bounds_.width, data(Marks) + around);
    filter(greatest, Marks, 1, Marks, reach - 1);
    filter(greatest, Marks, 1, Marks, reach);

    const int first = reach * bounds_.width;
    kernels_.mark({.luma = data(Luma) + first,
                   .near_low = data(NearLow) + first,
                   .near_high = data(NearHigh) + first,
                   .far_low = data(FarLow) + first,
                   .far_high = data(FarHigh) + first,
                   .opened = data(Opened) + first,
                   .closed = data(Closed) + first,
                   .marks = data(Marks) + first,
                   .count = area.height * bounds_.width,
                   .least_edge = static_cast<std::uint8_t>(least_edge_)});
}

Mark Strokes::resolve_faint(int x, int y, bool calm) const {
    const std::uint8_t* here = at(Luma, x, y);
    const int range = *at(FarHigh, x, y) - *at(FarLow, x, y);
    for (const auto& [across, along] : {std::pair(bounds_.width, 1), std::pair(1, bounds_.width)}) {
        const auto [low, high] = std::minmax(here[-2 * across], here[2 * across]);
        const int depth = std::max(low - *here, *here - high);
        if (depth < least_faint_stroke) {
            continue;
        }
        const auto is_level = [&, step = along](int slack) {
            const auto runs = [&](int way) {
                return std::ranges::all_of(std::array{1, 2, 4, 6, 9}, [&](int by) {
                    return std::abs(here[way * by * step] - *here) <= slack;
                });
            };
            return runs(1) || runs(-1);
        };
        // Ringing grows with the contrast nearby, and is never quite level.
        if ((calm && 3 * depth >= range) ||
            is_level(depth >= least_faint_stroke + range / 16 ? depth / 3 : 0)) {
            return *here < low ? Mark::Dark : Mark::Light;
        }
    }
    return Mark::None;
}

}  // namespace epd
