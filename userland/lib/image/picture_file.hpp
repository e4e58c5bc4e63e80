// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <string>

#include "picture/raster.hpp"

namespace epd {

enum class Fit { Contain, Cover, Stretch };

/// A larger picture is refused from its header. A "200-megapixel" phone gives up to 16384x12288.
inline constexpr std::int64_t most_picture_pixels = 256'000'000;
inline constexpr int longest_picture_side = 65535;

/// Decodes a picture file ("-" is standard input) to upright sRGB over white, scaled to `size`;
/// with Fit::Contain, one side may be shorter. A picture that fits already is not resampled.
Image load_picture(const std::filesystem::path& path, Size size, Fit fit);

/// Decodes a picture file at its own size.
Image load_picture(const std::filesystem::path& path);

/// As load_picture(), for the content of a file. `name` is for errors.
Image decode_picture(std::span<const std::uint8_t> content, const std::string& name, Size size,
                     Fit fit, std::int64_t most_pixels = most_picture_pixels);

/// Pixels that a program holds, in sRGB.
struct Pixels {
    const std::uint8_t* data = nullptr;
    Size size;
    /// 1 for gray, 3 for RGB, 4 for RGBA.
    int channels = 3;
    /// ByteSpan from one row to the next.
    std::ptrdiff_t stride = 0;
};

/// As load_picture(), with the result that a PNG of the pixels would give.
Image fit_pixels(const Pixels& pixels, Size size, Fit fit);

/// Writes an 8-bit RGB PNG ("-" is standard output).
void save_png(const std::filesystem::path& path, const Image& image);

}  // namespace epd
