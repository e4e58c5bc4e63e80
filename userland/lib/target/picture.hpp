// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <string>
#include <variant>

#include "image/picture_file.hpp"
#include "picture/options.hpp"
#include "text/stencil.hpp"

namespace epd {

struct Text {
    std::string words;
    TextStyle style;
    /// A nominal colour. Unset, it is black or white, whichever stands out.
    std::optional<Rgb> ink;
    std::function<void(const std::string&)> warn;
};

/// A file, where "-" is standard input, or pixels, or text.
using Picture = std::variant<std::filesystem::path, Pixels, Text>;

/// `inks`, or the same inks as the palette file sees them.
Palette chosen_inks(const PictureOptions& options, const Palette& inks);

/// The picture, fitted, turned and dithered to a frame of `size`. A `memory` has glass of that
/// size.
Frame make_frame(const Picture& picture, const PictureOptions& options, Size size,
                 const Palette& inks, DotMemory* memory = nullptr);

}  // namespace epd
