// SPDX-License-Identifier: MIT
#include "picture/shades.hpp"

#include <algorithm>

#include "base/ranges.hpp"
#include "picture/blue_noise.hpp"
#include "picture/names.hpp"

namespace epd {
namespace {

constexpr int shade_step = 17;

constexpr auto level_by_ink = [] {
    std::array<std::uint8_t, ink_count> levels{};
    for (int level = 0; level < shade_count; ++level) {
        levels[static_cast<std::size_t>(shade(level))] = level;
    }
    return levels;
}();

/// By Rec. 601, which keeps blue text apart from a black ground.
constexpr unsigned gray_of(Rgb colour) {
    return (77U * colour.r + 150U * colour.g + 29U * colour.b + 128) >> 8;
}

bool is_all_shades(const Image& image, Rect area) {
    for (int y = area.y; y < bottom(area); ++y) {
        if (!ranges::all_of(image.row(y).subspan(area.x, area.width), [](Rgb c) {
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
    for (int luma = 0; luma < std::ssize(mixes_); ++luma) {
        const int nearest = (luma + shade_step / 2) / shade_step;
        // Nearly white and nearly black grounds stay clean, and so does a gray that is off by one.
        const bool exact = !mixes || std::abs(luma - nearest * shade_step) <= 1 || nearest == 0 ||
                           nearest == shade_count - 1;
        const int darker = exact ? nearest : luma / shade_step;
        const int share = exact ? 0 : luma % shade_step * noise_levels / shade_step;
        mixes_[luma] = {.lighter_from = static_cast<std::uint16_t>(noise_levels - share),
                        .inks = {shade(darker), shade(exact ? darker : darker + 1)},
                        .nearest = shade(nearest),
                        .tinted = through_rgb565(nominal(shade(nearest)))};
    }
}

void Shader::apply(const Image& image, Rect area, Frame& frame) {
    const bool toned = !tone_.changes_nothing() && !(spares_names_ && is_all_shades(image, area));
    std::vector<Rgb> retouched(toned ? area.width : 0);
    for (int y = area.y; y < bottom(area); ++y) {
        std::span<const Rgb> colours = image.row(y).subspan(area.x, area.width);
        if (toned) {
            ranges::transform(colours, retouched.begin(),
                              [this](Rgb colour) { return tone_.apply(colour); });
            colours = retouched;
        }
        Ink* inks = &frame.row(y)[area.x];
#pragma GCC unroll 4
        for (int i = 0; i < area.width; ++i) {
            const Mix& mix = mixes_[gray_of(colours[i])];
            inks[i] = colours[i] == mix.tinted
                          ? mix.nearest
                          : mix.inks[blue_noise(area.x + i, y) >= mix.lighter_from ? 1 : 0];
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
        std::uint8_t highest = 0;
        for (const Ink ink : frame.row(y).subspan(area.x, area.width)) {
            highest = std::max(highest, static_cast<std::uint8_t>(ink));
        }
        if (static_cast<Ink>(highest) >= Ink::DarkGray) {
            return true;
        }
    }
    return false;
}

void pack_shades(std::span<const Ink> inks, bool backwards, std::uint8_t* bytes) {
    const auto pack = [bytes, count = std::ssize(inks) / 2](const auto& ink) {
        const auto level = [](Ink of) { return level_by_ink[static_cast<std::size_t>(of)]; };
#pragma GCC unroll 4
        for (std::ptrdiff_t i = 0; i < count; ++i) {
            bytes[i] = level(ink[2 * i]) << 4 | level(ink[2 * i + 1]);
        }
    };
    if (backwards) {
        pack(inks.rbegin());
    } else {
        pack(inks.begin());
    }
}

}  // namespace epd
