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
    Fit fit = Fit::Contain;
    Orientation orientation;
    std::string palette;
};

/// `inks`, or the same inks as the palette file sees them.
Palette chosen_inks(const PictureOptions& options, const Palette& inks);

/// The picture, fitted, turned and dithered to a frame of `size`.
Frame make_frame(const Picture& picture, const PictureOptions& options, Size size,
                 const Palette& inks);

}  // namespace epd
