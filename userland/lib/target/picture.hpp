// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <string>
#include <variant>

#include "image/picture_file.hpp"
#include "picture/dither.hpp"

namespace epd {

/// A file, where "-" is standard input, or pixels.
using Picture = std::variant<std::filesystem::path, Pixels>;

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

/// `inks`, or the same inks as the palette file sees them.
Palette chosen_inks(const PictureOptions& options, const Palette& inks);

/// The picture, fitted, turned and dithered to a frame of `size`. A `memory` has glass of that
/// size.
Frame make_frame(const Picture& picture, const PictureOptions& options, Size size,
                 const Palette& inks, DotMemory* memory = nullptr);

}  // namespace epd
