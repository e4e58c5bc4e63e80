// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace epd {

/// sRGB.
struct Rgb {
    std::uint8_t r = 0;
    std::uint8_t g = 0;
    std::uint8_t b = 0;

    bool operator==(const Rgb&) const = default;
};

/// What a pixel of glass can show. The values are in saved state: add at the end only.
enum class Ink : std::uint8_t {
    Black,
    White,
    Red,
    Yellow,
    Green,
    Blue,
    Orange,
    DarkGray,
    LightGray,
    /// The first of the twelve that make sixteen grays with black, white and the two above.
    FirstShade
};

/// How many come before FirstShade. A palette that is mixed from has no others.
inline constexpr std::size_t basic_inks = 9;
inline constexpr std::size_t ink_count = basic_inks + 12;
inline constexpr int shade_count = 16;

/// The ink of a level, from 0 for black to 15 for white.
constexpr Ink shade(int level) {
    constexpr std::array thirds = {Ink::Black, Ink::DarkGray, Ink::LightGray, Ink::White};
    return level % 5 == 0 ? thirds[level / 5]
                          : static_cast<Ink>(basic_inks + level - level / 5 - 1);
}

inline constexpr std::array<std::string_view, ink_count> ink_names = {
    "black",     "white",      "red",    "yellow",  "green",   "blue",    "orange",
    "dark_gray", "light_gray", "gray_1", "gray_2",  "gray_3",  "gray_4",  "gray_6",
    "gray_7",    "gray_8",     "gray_9", "gray_11", "gray_12", "gray_13", "gray_14"};

inline std::string_view name_of(Ink ink) {
    return ink_names[static_cast<std::size_t>(ink)];
}

inline constexpr std::array<Rgb, ink_count> nominal_inks = [] {
    std::array<Rgb, ink_count> colours = {
        {{}, {}, {255, 0, 0}, {255, 255, 0}, {0, 255, 0}, {0, 0, 255}, {255, 128, 0}}};
    for (int level = 0; level < shade_count; ++level) {
        const auto value = static_cast<std::uint8_t>(17 * level);
        colours[static_cast<std::size_t>(shade(level))] = {value, value, value};
    }
    return colours;
}();

/// The colour that stands for an ink in pictures and in the framebuffer.
constexpr Rgb nominal(Ink ink) {
    return nominal_inks[static_cast<std::size_t>(ink)];
}

/// The level of a gray, black or white.
constexpr int level_of(Ink ink) {
    return nominal(ink).g / 17;
}

/// An ink and how it looks on the glass.
struct Swatch {
    Ink ink = Ink::White;
    Rgb seen;

    bool operator==(const Swatch&) const = default;
};

/// The inks at hand, in the order of Ink unless they are the sixteen grays. Always has black and
/// white.
using Palette = std::vector<Swatch>;

}  // namespace epd
