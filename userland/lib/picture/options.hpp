// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "picture/dither.hpp"
#include "picture/framing.hpp"

namespace epd {

struct PictureOptions {
    DitherOptions dither;
    Framing framing;
    bool mirror = false;
    /// By which the screen is turned, on top of the picture's own turn.
    Rotation mounting = Rotation::None;
    /// Of the margin, of what the picture leaves free, and behind it. Unset, it is white, or black
    /// with `invert`.
    std::optional<Rgb> background;
    bool invert = false;
    std::string palette;
};

}  // namespace epd
