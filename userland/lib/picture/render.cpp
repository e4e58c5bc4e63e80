// SPDX-License-Identifier: MIT
#include "picture/render.hpp"

#include <algorithm>
#include <array>

#include "base/items.hpp"
#include "base/ranges.hpp"

namespace epd {
namespace {

Rgb seen_colour(const Palette& inks, Ink ink, Rgb otherwise) {
    const Swatch* found = find_by(inks, &Swatch::ink, ink);
    return found == nullptr ? otherwise : found->seen;
}

/// Spaced in sRGB, which is close to even steps of lightness.
Rgb level_between(Rgb black, Rgb white, int level) {
    const auto mix = [level](int from, int to) {
        return static_cast<std::uint8_t>((from * (15 - level) + to * level + 7) / 15);
    };
    return {mix(black.r, white.r), mix(black.g, white.g), mix(black.b, white.b)};
}

}  // namespace

Palette gray_palette(const Palette& inks) {
    const Rgb black = seen_colour(inks, Ink::Black, nominal(Ink::Black));
    const Rgb white = seen_colour(inks, Ink::White, nominal(Ink::White));
    return {{Ink::Black, black},
            {Ink::White, white},
            {Ink::DarkGray, seen_colour(inks, Ink::DarkGray, level_between(black, white, 5))},
            {Ink::LightGray, seen_colour(inks, Ink::LightGray, level_between(black, white, 10))}};
}

Palette shade_palette(const Palette& inks) {
    const Palette four = gray_palette(inks);
    Palette shades;
    for (int level = 0; level < shade_count; ++level) {
        shades.push_back({shade(level), level_between(four[0].seen, four[1].seen, level)});
    }
    return shades;
}

InkColours nominal_colours() {
    return nominal_inks;
}

Image render_nominal(const Frame& frame) {
    Image image(frame.size());
    ranges::transform(frame.pixels(), image.pixels().begin(), nominal);
    return image;
}

InkColours seen_colours(const Palette& inks) {
    InkColours colours = nominal_colours();
    for (const Palette& palette : {shade_palette(inks), inks}) {
        for (const Swatch& swatch : palette) {
            colours[static_cast<std::size_t>(swatch.ink)] = swatch.seen;
        }
    }
    return colours;
}

Frame test_card(Size size, const Palette& inks) {
    Frame card(size, Ink::Black);
    card.fill({1, 1, size.width - 2, size.height - 2}, Ink::White);

    // An F reads differently in each of the eight orientations.
    const int unit = std::max(1, std::min(size.width, size.height) / 16);
    card.fill({unit + 1, unit + 1, unit, 5 * unit}, Ink::Black);
    card.fill({unit + 1, unit + 1, 4 * unit, unit}, Ink::Black);
    card.fill({unit + 1, 3 * unit + 1, 3 * unit, unit}, Ink::Black);

    // Single pixels show a wrong bit order or a lost column.
    const Rect checks = intersect({size.width / 2, unit + 1, 6 * unit, 5 * unit}, whole(size));
    for (int y = checks.y; y < bottom(checks); ++y) {
        for (int x = checks.x + y % 2; x < right(checks); x += 2) {
            card.at(x, y) = Ink::Black;
        }
    }

    const int count = static_cast<int>(inks.size());
    const Rect bars{unit + 1, size.height / 2, size.width - 2 * unit - 2, size.height / 2 - unit};
    card.fill({bars.x - 1, bars.y - 1, bars.width + 2, bars.height + 2}, Ink::Black);
    for (int i = 0; i < count; ++i) {
        const int left = bars.width * i / count;
        const int width = bars.width * (i + 1) / count - left;
        card.fill({bars.x + left, bars.y, width, bars.height}, inks[i].ink);
    }
    return card;
}

}  // namespace epd
