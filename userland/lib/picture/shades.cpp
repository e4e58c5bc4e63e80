// SPDX-License-Identifier: MIT
#include "picture/shades.hpp"

#include <algorithm>

#include "picture/blue_noise.hpp"
#include "picture/names.hpp"

namespace epd {
namespace {

constexpr int shade_step = 17;

constexpr auto ink_by_level = [] {
    std::array<Ink, shade_count> inks{};
    for (int level = 0; level < shade_count; ++level) {
        inks[level] = shade(level);
    }
    return inks;
}();

constexpr auto level_by_ink = [] {
    std::array<std::uint8_t, ink_count> levels{};
    for (int level = 0; level < shade_count; ++level) {
        levels[static_cast<std::size_t>(shade(level))] = level;
    }
    return levels;
}();

/// By Rec. 601, which keeps blue text apart from a black ground.
inline int gray_of(Rgb colour) {
    if (colour.r == colour.g && colour.g == colour.b) {
        return colour.g;
    }
    const int luma = (77 * colour.r + 150 * colour.g + 29 * colour.b + 128) >> 8;
    const int nearest = (luma + shade_step / 2) / shade_step;
    return colour == through_rgb565(nominal(ink_by_level[nearest])) ? nearest * shade_step : luma;
}

bool is_all_shades(const Image& image, Rect area) {
    for (int y = area.y; y < bottom(area); ++y) {
        if (!std::ranges::all_of(image.row(y).subspan(area.x, area.width), [](Rgb c) {
                return c.r == c.g && c.g == c.b && c.g % shade_step == 0;
            })) {
            return false;
        }
    }
    return true;
}

}  // namespace

Shader::Shader(const DitherOptions& options, bool spares_names)
    : tone_(options), spares_names_(spares_names) {
    const bool mixes = options.method != Dither::None && options.intent != Intent::Graphics;
    for (int luma = 0; luma < std::ssize(goals_); ++luma) {
        const int nearest = (luma + shade_step / 2) / shade_step;
        // Nearly white and nearly black grounds stay clean. RGB565 moves two grays by one.
        const bool exact = !mixes || std::abs(luma - nearest * shade_step) <= 1 || nearest == 0 ||
                           nearest == shade_count - 1;
        goals_[luma] = exact ? nearest * noise_levels : luma * noise_levels / shade_step;
    }
}

void Shader::apply(const Image& image, Rect area, Frame& frame) {
    const bool toned = !tone_.changes_nothing() && !(spares_names_ && is_all_shades(image, area));
    for (int y = area.y; y < bottom(area); ++y) {
        const Rgb* colours = image.row(y).data();
        Ink* inks = frame.row(y).data();
        for (int x = area.x; x < right(area); ++x) {
            const unsigned goal = goals_[gray_of(toned ? tone_.apply(colours[x]) : colours[x])];
            inks[x] = ink_by_level[(goal + blue_noise(x, y)) / noise_levels];
        }
    }
}

bool is_console(const Image& image, Rect area) {
    // Its channels are 00, 55, AA or FF, and RGB565 moves those by 5 at most.
    const auto is_third = [](int value) { return (value + 5) % 0x55 <= 10; };
    Rgb known;
    for (int y = area.y; y < bottom(area); ++y) {
        for (const Rgb colour : image.row(y).subspan(area.x, area.width)) {
            if (colour != known &&
                !(is_third(colour.r) && is_third(colour.g) && is_third(colour.b))) {
                return false;
            }
            known = colour;
        }
    }
    return true;
}

bool has_grays(const Frame& frame, Rect area) {
    for (int y = area.y; y < bottom(area); ++y) {
        // No early exit, so that the loop is vectorised.
        std::uint8_t found = 0;
        for (const Ink ink : frame.row(y).subspan(area.x, area.width)) {
            found |= static_cast<std::uint8_t>(ink >= Ink::DarkGray);
        }
        if (found != 0) {
            return true;
        }
    }
    return false;
}

void pack_shades(std::span<const Ink> inks, bool backwards, std::uint8_t* bytes) {
    const auto level_at = [&](std::size_t i) {
        return level_by_ink[static_cast<std::size_t>(inks[backwards ? inks.size() - 1 - i : i])];
    };
    for (std::size_t i = 0; i < inks.size(); i += 2) {
        bytes[i / 2] = level_at(i) << 4 | level_at(i + 1);
    }
}

}  // namespace epd
