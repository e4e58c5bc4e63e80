// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "picture/dither.hpp"
#include "picture/render.hpp"

namespace epd::test {

/// The first `count` of Pimoroni's figures for the 5.7" ACeP panel.
inline Palette acep(int count = 7) {
    const Palette all{{Ink::Black, {57, 48, 57}},   {Ink::White, {255, 255, 255}},
                      {Ink::Red, {156, 72, 75}},    {Ink::Yellow, {208, 190, 71}},
                      {Ink::Green, {58, 91, 70}},   {Ink::Blue, {61, 59, 94}},
                      {Ink::Orange, {177, 106, 73}}};
    return {all.begin(), all.begin() + count};
}

/// Inks as vivid as their names: the widest that a palette file can make them.
inline Palette ideal(Palette inks) {
    for (Swatch& swatch : inks) {
        swatch.seen = nominal(swatch.ink);
    }
    return inks;
}

inline std::vector<std::pair<std::string, Palette>> ink_sets() {
    return {{"seven", acep(7)},
            {"six", acep(6)},
            {"red", acep(3)},
            {"yellow", {acep()[0], acep()[1], acep()[3]}},
            {"grays", gray_palette(acep(2))},
            {"two", acep(2)},
            {"ideal", ideal(acep(7))}};
}

inline constexpr std::array all_methods{Dither::None, Dither::Stable, Dither::Diffuse,
                                        Dither::Best};

/// The same numbers on every machine.
class Dice {
public:
    int roll(int sides) {
        state_ = state_ * 1664525 + 1013904223;
        return static_cast<int>(state_ >> 8) % sides;
    }
    std::uint8_t byte() { return static_cast<std::uint8_t>(roll(256)); }

private:
    std::uint32_t state_ = 1;
};

/// Gradients, a band of noise and a patch of solid red.
inline Image medley(Size size) {
    Image image(size);
    Dice dice;
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const auto ramp = [](int at, int end) {
                return static_cast<std::uint8_t>(at * 256 / end);
            };
            image.at(x, y) = y % 24 > 19 ? Rgb{dice.byte(), dice.byte(), dice.byte()}
                                         : Rgb{ramp(x, size.width), ramp(y, size.height),
                                               ramp((x + y) % 50, 50)};
        }
    }
    image.fill({5, 5, 9, 9}, nominal(Ink::Red));
    return image;
}

/// Gray and coloured strokes with soft edges, a pale rule and a flat patch, on a nearly white page.
inline Image page(Size size) {
    Image image(size, {246, 245, 244});
    Dice dice;
    for (int y = 6; y + 14 < size.height; y += 18) {
        for (int x = 4 + dice.roll(9); x < size.width * 3 / 4; x += 5 + dice.roll(6)) {
            image.fill({x + 1, y, 2, 10}, {190, 180, 180});
            image.fill({x, y, 1 + dice.roll(3), 4 + dice.roll(7)},
                       y % 4 == 0 ? Rgb{200, 40, 40} : Rgb{110, 110, 110});
        }
        image.fill({0, y + 14, size.width, 1}, {224, 224, 224});
    }
    image.fill({size.width * 4 / 5, size.height / 2, size.width, size.height}, {3, 169, 244});
    return image;
}

}  // namespace epd::test
