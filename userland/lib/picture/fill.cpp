// SPDX-License-Identifier: MIT
#include "picture/fill.hpp"

#include "picture/gamut.hpp"
#include "picture/tile.hpp"

namespace epd {

const Filler::Pattern& Filler::pattern_of(Rgb colour) {
    Pattern& pattern = patterns_[(colour.r * 5 + colour.g * 67 + colour.b * 29) % patterns_.size()];
    if (pattern.made && pattern.colour == colour) {
        return pattern;
    }
    const InkSet& inks = mixer_.inks();
    pattern = {.colour = colour, .made = true};
    pattern.ends.fill(noise_levels);
    Mix mix{};
    if (mixes_) {
        mix = mixer_.mix(colour);
    } else {
        mix[plain_ink(inks, channels(colour))] = 1;
    }
    std::size_t used = 0;
    float passed = 0;
    for (int i = inks.size() - 1; i >= 0 && used < pattern.inks.size(); --i) {
        if (mix[i] > 0) {
            if (used > 0) {
                pattern.ends[used - 1] = static_cast<std::uint16_t>(passed * noise_levels);
            }
            pattern.inks[used++] = inks[i].ink;
            passed += mix[i];
        }
    }
    return pattern;
}

void Filler::fill(Frame& frame, Rect area, Rgb colour) {
    last_ = &pattern_of(colour);
    const Pattern pattern = *last_;
    for (int y = area.y; y < bottom(area); ++y) {
        const auto row = frame.row(y).subspan(area.x, area.width);
        if (pattern.solid() && area.width == tile_side) {
            // With a constant length it is one store.
            std::fill_n(row.begin(), tile_side, pattern.inks[0]);
            continue;
        }
        // The noise repeats, and so do the dots.
        for (int x = 0; x < std::min(area.width, noise_side); ++x) {
            row[x] = pattern.ink_at(area.x + x, y);
        }
        for (int x = noise_side; x < area.width; x += noise_side) {
            std::copy_n(row.begin(), std::min(noise_side, area.width - x), row.begin() + x);
        }
    }
}

}  // namespace epd
