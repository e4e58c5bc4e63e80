// SPDX-License-Identifier: MIT
#include "image/two_tone.hpp"

#include <algorithm>
#include <cmath>

#include "base/ranges.hpp"
#include "picture/colour.hpp"

namespace epd {
namespace {

/// The source's pixels from the first that shows.
int shown_length(Axis axis) {
    return static_cast<int>(axis.length) + 2;
}

/// Whether the pixel is the middle of a line that is too thin to cover half of any.
bool is_thin_line(const Raster<std::uint8_t>& cover, int x, int y, bool of_second) {
    constexpr int least_cover = 48;
    constexpr int least_drop = 32;
    const auto at = [&](int right_by, int down_by) {
        const int value = cover.at(std::clamp(x + right_by, 0, cover.width() - 1),
                                   std::clamp(y + down_by, 0, cover.height() - 1));
        return of_second ? value : 255 - value;
    };
    const int here = at(0, 0);
    const auto peaks = [&](int dx, int dy) {
        // A line between two pixels covers both alike.
        const auto drops = [&](int way) {
            return here - std::min(at(way * dx, way * dy), at(2 * way * dx, 2 * way * dy)) >=
                   least_drop;
        };
        return here > at(-dx, -dy) && here >= at(dx, dy) && drops(-1) && drops(1);
    };
    return here >= least_cover && std::max({at(-1, 0), at(1, 0), at(0, -1), at(0, 1)}) < 128 &&
           (peaks(1, 0) || peaks(0, 1));
}

}  // namespace

bool TwoTone::enlarges() const {
    return across_.target >= across_.length && down_.target >= down_.length;
}

bool TwoTone::add(const Row& row) {
    const int y = row.y - static_cast<int>(down_.start);
    const bool keeps = enlarges() && y >= 0 && y < shown_length(down_);
    if (keeps && source_.pixels().empty()) {
        source_ = Raster<std::uint8_t>({shown_length(across_), shown_length(down_)});
    }
    const int narrow = static_cast<int>(std::ceil(across_.length / across_.target));
    bool crowded = false;
    for (int start = 0, end = 0; start < std::ssize(row.pixels); start = end) {
        const auto colour_at = [&](int i) {
            return Rgb{row.pixels[i][0], row.pixels[i][1], row.pixels[i][2]};
        };
        const Rgb colour = colour_at(start);
        for (++end; end < std::ssize(row.pixels) && colour_at(end) == colour; ++end) {
        }
        const auto index = ranges::find(colours_, colour) - colours_.begin();
        if (index == 2) {
            return false;
        }
        if (index == std::ssize(colours_)) {
            colours_.push_back(colour);
        }
        if (row.step == 1) {
            ++runs_;
            const bool short_run = end - start < narrow;
            crowded_runs_ += crowded && short_run ? 1 : 0;
            crowded = short_run;
        }
        for (int i = start; keeps && i < end; ++i) {
            const int x = row.first + i * row.step - static_cast<int>(across_.start);
            if (x >= 0 && x < source_.width()) {
                source_.at(x, y) = static_cast<std::uint8_t>(index);
            }
        }
    }
    return true;
}

void TwoTone::harden(Image& scaled) const {
    if (colours_.size() < 2) {
        return;
    }
    if (enlarges()) {
        repeat_pixels(scaled);
    } else if (!is_reduced_halftone()) {
        take_nearer_colour(scaled);
    }
}

void TwoTone::repeat_pixels(Image& scaled) const {
    const auto source_of = [](Axis axis, int at) {
        const double place = axis.start + (at + 0.5) * axis.length / axis.target;
        return std::min(static_cast<int>(place), axis.source - 1) - static_cast<int>(axis.start);
    };
    for (int y = 0; y < scaled.height(); ++y) {
        const auto from = source_.row(source_of(down_, y));
        for (int x = 0; x < scaled.width(); ++x) {
            scaled.at(x, y) = colours_[from[source_of(across_, x)]];
        }
    }
}

void TwoTone::take_nearer_colour(Image& scaled) const {
    const Vec3 first = channels(colours_[0]);
    const Vec3 way = channels(colours_[1]) - first;
    const Vec3 measure = 255 / dot(way, way) * way;
    Raster<std::uint8_t> cover(scaled.size());
    ranges::transform(scaled.pixels(), cover.pixels().begin(), [&](Rgb colour) {
        return static_cast<std::uint8_t>(
            std::clamp(dot(channels(colour) - first, measure) + 0.5, 0.0, 255.0));
    });
    for (int y = 0; y < scaled.height(); ++y) {
        for (int x = 0; x < scaled.width(); ++x) {
            const bool second = cover.at(x, y) >= 128;
            scaled.at(x, y) = colours_[second != is_thin_line(cover, x, y, !second) ? 1 : 0];
        }
    }
}

}  // namespace epd
