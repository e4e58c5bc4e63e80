// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "image/input.hpp"
#include "image/scaler.hpp"

namespace epd {

/// What the numbers in a file's pixels mean.
struct Encoding {
    bool cmyk = false;
    /// An ICC profile, or nothing.
    std::vector<std::uint8_t> profile;
    /// Without a profile: light is value to this power. 0 for sRGB.
    double gamma = 0;
    /// Without either: x and y of red, green, blue and white, with the curve of sRGB.
    std::optional<std::array<double, 8>> primaries;
};

/// A profile that is broken, or is for another kind of pixel, is passed over, as browsers do.
Image to_srgb(Planes planes, const Encoding& encoding);

}  // namespace epd
