// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <string>

#include "picture/raster.hpp"

namespace epd {

/// What is made of the words.
enum class Form { Words, Bar, Qr };
/// From left to right, or from top to bottom.
enum class Alignment { Middle, Start, End };

inline constexpr std::size_t longest_text = 16384;
inline constexpr int largest_font = 2000;

struct TextStyle {
    Form form = Form::Words;
    /// A family with any styles after it, such as "DejaVu Serif Bold", or a font file.
    std::string font;
    /// In pixels. Zero is the largest that fits.
    int size = 0;
    Alignment across = Alignment::Middle;
    Alignment down = Alignment::Middle;
};

struct Stencil {
    /// Not zero where the ink goes.
    Raster<std::uint8_t> marks;
    /// What the user should be told, or empty.
    std::string note;
};

/// Fails with a PictureError when the words are at fault.
Stencil cut_stencil(std::string_view words, const TextStyle& style, Size size);

/// Where something starts that leaves `spare` pixels free.
inline int offset_for(Alignment alignment, int spare) {
    return alignment == Alignment::Start ? 0 : alignment == Alignment::End ? spare : spare / 2;
}

}  // namespace epd
