// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>

#include "picture/colour.hpp"

namespace epd {

/// A colour on the hexagon of HSV.
struct Hue {
    double sixths = 0;  ///< 0 red, 1 yellow, 2 green, 4 blue.
    double purity = 0;  ///< 0 for grays, 1 for the most vivid colours.
};

inline Hue hue_of(const Vec3& srgb) {
    const auto [r, g, b] = srgb;
    const double high = std::max({r, g, b});
    const double span = high - std::min({r, g, b});
    if (span == 0) {
        return {};
    }
    const double sixths = high == r   ? (g - b) / span
                          : high == g ? (b - r) / span + 2
                                      : (r - g) / span + 4;
    return {sixths < 0 ? sixths + 6 : sixths, span / 255};
}

/// In sixths, from -3 to 3.
inline double turn(double from, double to) {
    const double sixths = to - from;
    return sixths > 3 ? sixths - 6 : sixths < -3 ? sixths + 6 : sixths;
}

/// Whether an ink may stand alone for a hue so many sixths from its own. Green and blue stand in
/// for cyan and magenta. Red and yellow do not for each other.
inline bool stands_for(Ink ink, double sixths) {
    return sixths < (ink == Ink::Green || ink == Ink::Blue ? 1.01 : 0.75);
}

/// From 0 for a gray to 255.
inline int spread_of(Rgb colour) {
    return std::max({colour.r, colour.g, colour.b}) - std::min({colour.r, colour.g, colour.b});
}

/// The largest difference in any channel.
inline int distance(Rgb a, Rgb b) {
    return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)});
}

/// The brightness by which strokes are found. It gives each colour more of a middle tone than the
/// eye does, so that red on black and yellow on white are seen.
inline int luma_of(Rgb colour) {
    const auto mean = [](int a, int b) { return (a + b + 1) / 2; };
    const auto [low, high] = std::minmax({colour.r, colour.g, colour.b});
    return mean(mean(mean(colour.r, colour.b), colour.g), mean(low, high));
}

}  // namespace epd
