// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <string>

#include "picture/framing.hpp"
#include "picture/render.hpp"

namespace epd {

/// A larger picture is refused from its header. A "200-megapixel" phone gives up to 16384x12288.
inline constexpr std::int64_t most_picture_pixels = 256'000'000;
inline constexpr int longest_picture_side = 65535;

/// What a picture is to be fitted to.
struct Room {
    Size size;
    Fit fit = Fit::Contain;
    /// What shows through where it is transparent.
    Rgb background{255, 255, 255};
    /// A picture of exactly this size is fitted to the room turned on its side...
    std::optional<Size> turns_at;
    /// ...and with this, so is any that lies the other way than the room.
    bool turns_to_fit = false;
};

struct Fitted {
    /// Upright, in sRGB. With Fit::Contain, one side may be shorter than the room's.
    Image image;
    /// Whether it was fitted to the room turned on its side.
    bool sideways = false;
    /// It was dithered already, and scaling it down has turned its dots into tones.
    bool was_halftone = false;
};

/// Decodes a picture file ("-" is standard input). A picture that fits already is not resampled.
Fitted load_picture(const std::filesystem::path& path, const Room& room);

/// Decodes a picture file at its own size.
Image load_picture(const std::filesystem::path& path);

/// As load_picture(), for the content of a file. `name` is for errors.
Fitted decode_picture(std::span<const std::uint8_t> content, const std::string& name,
                      const Room& room, std::int64_t most_pixels = most_picture_pixels);

/// Pixels that a program holds, in sRGB.
struct Pixels {
    const std::uint8_t* data = nullptr;
    Size size;
    /// 1 for gray, 3 for RGB, 4 for RGBA.
    int channels = 3;
    /// Bytes from one row to the next.
    std::ptrdiff_t stride = 0;
};

/// As load_picture(), with the result that a PNG of the pixels would give.
Fitted fit_pixels(const Pixels& pixels, const Room& room);

/// Writes an 8-bit RGB PNG ("-" is standard output).
void save_png(const std::filesystem::path& path, const Image& image);
void save_png(const std::filesystem::path& path, const Frame& frame, const InkColours& colours);

}  // namespace epd
