// SPDX-License-Identifier: MIT
#include "picture/strokes.hpp"

#include <algorithm>

#include "base/ranges.hpp"

namespace epd {

Strokes::Strokes(const Kernels& kernels, const Image& image, int least_edge, Size most)
    : kernels_(kernels),
      image_(image),
      least_edge_(least_edge),
      plane_lines_(static_cast<std::size_t>(most.width + 2 * reach) * (most.height + 2 * reach) /
                       sizeof(Line) +
                   1) {}

void Strokes::load() {
    const Rect inside = intersect(bounds_, whole(image_.size()));
    const int left = inside.x - bounds_.x;
    for (int row = 0; row < bounds_.height; ++row) {
        const int y = std::clamp(bounds_.y + row, 0, image_.height() - 1);
        std::uint8_t* line = data(Luma) + row * bounds_.width;
        kernels_.find_luma(&image_.at(inside.x, y), inside.width, line + left);
        if (inside.width < bounds_.width) {
            std::fill_n(line, left, line[left]);
            std::fill(line + left + inside.width, line + bounds_.width,
                      line[left + inside.width - 1]);
        }
    }
}

/// The extreme of a grid of pixels, as Extreme has it each way, in all but `spare_rows` at the top
/// and bottom. Rows run on into each other, which spoils only their margins.
void Strokes::filter(Extreme extreme, Plane from, int near, int far, Plane to, int spare_rows) {
    // No store straddles two lines of the cache.
    const int first = spare_rows * bounds_.width & -int{sizeof(Line)};
    const int count = (bounds_.height - spare_rows) * bounds_.width - first;
    extreme(data(from) + first, near * bounds_.width, far * bounds_.width, count,
            data(Scratch) + first);
    extreme(data(Scratch) + first, near, far, count, data(to) + first);
}

void Strokes::find(Rect area) {
    bounds_ = grow(area, reach);
    if (!lines_) {
        lines_ = std::make_unique_for_overwrite<Line[]>(start_of(Planes));
    }
    load();
    for (int y = area.y; y < bottom(area); ++y) {
        kernels_.mark_colours(&image_.at(area.x, y), area.width,
                              data(Marks) + (y - bounds_.y) * bounds_.width + reach);
    }
    const Extreme least = kernels_.least;
    const Extreme greatest = kernels_.greatest;
    filter(least, Luma, 1, 0, NearLow, 1);
    filter(greatest, Luma, 1, 0, NearHigh, 1);
    filter(least, NearLow, 3, 5, FarLow, 6);
    filter(greatest, NearHigh, 3, 5, FarHigh, 6);
    for (const auto& [extreme, from, to] :
         {std::tuple(greatest, FarLow, Opened), std::tuple(least, FarHigh, Closed)}) {
        filter(extreme, from, 3, 5, to, 11);
        filter(extreme, to, 1, 0, to, 12);
    }

    // Two pixels around a stroke are marked with it. On a ground of dots, that keeps it clear.
    const int around = (reach - 2) * bounds_.width;
    kernels_.subtract(data(Closed) + around, data(Opened) + around,
                      (area.height + 4) * bounds_.width, data(Depths) + around);
    filter(greatest, Depths, 1, 2, Depths, reach);

    const int first = reach * bounds_.width;
    kernels_.mark({.luma = data(Luma) + first,
                   .near_low = data(NearLow) + first,
                   .near_high = data(NearHigh) + first,
                   .far_low = data(FarLow) + first,
                   .far_high = data(FarHigh) + first,
                   .opened = data(Opened) + first,
                   .closed = data(Closed) + first,
                   .depths = data(Depths) + first,
                   .marks = data(Marks) + first,
                   .stride = bounds_.width,
                   .count = area.height * bounds_.width,
                   .least_edge = static_cast<std::uint8_t>(least_edge_)});
}

std::optional<bool> Strokes::rule_at(int x, int y, bool calm) const {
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
                return ranges::all_of(std::array{1, 2, 4, 6, 9}, [&](int by) {
                    return std::abs(here[way * by * step] - *here) <= slack;
                });
            };
            return runs(1) || runs(-1);
        };
        // Ringing grows with the contrast nearby, and is never quite level.
        if ((calm && 3 * depth >= range) ||
            is_level(depth >= least_faint_stroke + range / 16 ? depth / 3 : 0)) {
            return *here > high;
        }
    }
    return std::nullopt;
}

}  // namespace epd
