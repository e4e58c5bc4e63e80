// SPDX-License-Identifier: MIT
#include "picture/tile.hpp"

#include <algorithm>
#include <cstring>

#include "base/ranges.hpp"
#include "picture/hue.hpp"

namespace epd {
namespace {

constexpr int tile_pixels = tile_side * tile_side;
using TileLuma = std::array<std::uint8_t, tile_pixels>;

bool is_one_colour(const Image& image, Rect tile) {
    const Rgb* first = &image.at(tile.x, tile.y);
    const auto rows_repeat = [&](auto width) {
        bool same = std::memcmp(first, first + 1, (width - 1) * sizeof(Rgb)) == 0;
        for (int y = 1; same && y < tile.height; ++y) {
            same = std::memcmp(first, first + y * image.width(), width * sizeof(Rgb)) == 0;
        }
        return same;
    };
    // With a constant width the comparisons are inline.
    return tile.width == tile_side ? rows_repeat(std::integral_constant<int, tile_side>())
                                   : rows_repeat(tile.width);
}

bool is_all_named(const Image& image, Rect tile, const InkNames& names) {
    for (int y = tile.y; y < bottom(tile); ++y) {
        for (const Rgb colour : image.row(y).subspan(tile.x, tile.width)) {
            if (!names.find(colour)) {
                return false;
            }
        }
    }
    return true;
}

/// A tile at the picture's edge is filled by repeating its last row and column.
TileLuma luma_in(const Kernels& kernels, const Image& image, Rect tile) {
    std::array<std::uint8_t, tile_pixels * sizeof(Rgb)> pixels;
    for (int y = 0; y < tile_side; ++y) {
        const Rgb* row = &image.at(tile.x, tile.y + std::min(y, tile.height - 1));
        std::uint8_t* to = &pixels[y * tile_side * sizeof(Rgb)];
        if (tile.width == tile_side) {
            std::memcpy(to, row, tile_side * sizeof(Rgb));
        }
        for (int x = 0; tile.width < tile_side && x < tile_side; ++x) {
            std::memcpy(to + x * sizeof(Rgb), row + std::min(x, tile.width - 1), sizeof(Rgb));
        }
    }
    TileLuma luma;
    kernels.find_luma(reinterpret_cast<const Rgb*>(pixels.data()), tile_pixels, luma.data());
    return luma;
}

/// The largest steps between neighbours: across, and down.
std::pair<int, int> steepest(const TileLuma& luma) {
    // Reading in place is much quicker than reading a shifted copy.
    const auto greatest_step = [&luma](int first, int count, int step, auto counts) {
        std::uint8_t greatest = 0;
        for (int at = first; at < first + count; ++at) {
            const std::uint8_t rise =
                std::max(luma[at], luma[at + step]) - std::min(luma[at], luma[at + step]);
            greatest = std::max<std::uint8_t>(greatest, rise & counts(at));
        }
        return greatest;
    };
    static constexpr TileLuma within_row = [] {
        TileLuma mask{};
        for (int at = 0; at < tile_pixels; ++at) {
            mask[at] = (at + 1) % tile_side == 0 ? 0 : 0xFF;
        }
        return mask;
    }();
    const auto across = [](int at) { return within_row[at]; };
    const auto all = [](int) { return std::uint8_t{0xFF}; };
    // In whole vectors, the last of which overlaps.
    return {std::max(greatest_step(0, 48, 1, across), greatest_step(47, 16, 1, across)),
            std::max(greatest_step(0, 48, tile_side, all), greatest_step(40, 16, tile_side, all))};
}

Texture::Kind kind_of(const TileLuma& luma, std::uint8_t low, std::uint8_t high) {
    constexpr int least_exact_step = 6;
    constexpr int least_rough_step = 24;
    constexpr int least_contrast_of_text = 56;
    const int range = high - low;
    if (range < least_exact_step) {
        return Texture::Smooth;
    }
    const auto slack = static_cast<std::uint8_t>(range / 5);
    std::uint8_t exact = 0;
    std::uint8_t near = 0;
    for (const std::uint8_t level : luma) {
        const auto gap = std::min<std::uint8_t>(level - low, high - level);
        exact += gap == 0 ? 1 : 0;
        near += gap <= slack ? 1 : 0;
    }
    const Texture::Kind otherwise = range < least_rough_step ? Texture::Smooth : Texture::Rough;
    const bool on_exact_ground = exact >= (range < least_rough_step ? 48 : 24);
    if (!on_exact_ground && (range < least_rough_step || near < 36)) {
        return otherwise;
    }
    const auto [across, down] = steepest(luma);
    if (5 * std::max(across, down) < 2 * range) {
        return otherwise;
    }
    if (on_exact_ground) {
        return Texture::Exact;
    }
    return range >= least_contrast_of_text && 2 * std::min(across, down) >= range
               ? Texture::Lettered
               : Texture::Edged;
}

}  // namespace

void find_texture(const Kernels& kernels, const Image& image, Rect tile, const InkNames& names,
                  Texture& texture) {
    if (is_one_colour(image, tile)) {
        const Rgb& colour = image.at(tile.x, tile.y);
        texture.kind = Texture::Flat;
        texture.level = static_cast<std::uint8_t>(luma_of(colour));
        texture.colour = colour;
        return;
    }
    if (is_all_named(image, tile, names)) {
        texture.kind = Texture::Named;
        texture.range = 255;
        return;
    }
    const TileLuma luma = luma_in(kernels, image, tile);
    std::uint8_t low = 255;
    std::uint8_t high = 0;
    for (const std::uint8_t level : luma) {
        low = std::min(low, level);
        high = std::max(high, level);
    }
    texture.kind = kind_of(luma, low, high);
    texture.range = high - low;
    if (texture.kind > Texture::Edged && (low >= 0xD0 || high <= 0x48)) {
        texture.kind = Texture::Faint;
    } else if (texture.kind <= Texture::Lettered) {
        const auto middle = static_cast<std::uint8_t>((low + high) / 2);
        std::uint8_t lighter = 0;
        for (const std::uint8_t level : luma) {
            lighter += level > middle ? 1 : 0;
        }
        texture.level = 2 * lighter >= tile_pixels ? high : low;
    }
}

Rgb ground_in(const Kernels& kernels, const Image& image, Rect tile) {
    const TileLuma luma = luma_in(kernels, image, tile);
    const auto colour_of = [&](const std::uint8_t* level) {
        const int at = static_cast<int>(level - luma.data());
        return image.at(tile.x + at % tile_side, tile.y + at / tile_side);
    };
    for (const std::uint8_t corner : {luma.front(), luma.back()}) {
        if (2 * ranges::count(luma, corner) >= tile_pixels) {
            return colour_of(ranges::find(luma, corner));
        }
    }
    // Each level votes for itself most, and for those that noise could have moved to it.
    constexpr int blur = 3;
    std::array<std::uint8_t, 256 + 2 * blur> votes{};
    for (const std::uint8_t level : luma) {
        for (int near = 0; near <= 2 * blur; ++near) {
            votes[level + near] += near == blur ? 3 : 1;
        }
    }
    return colour_of(
        std::ranges::max_element(luma, {}, [&](int level) { return votes[level + blur]; }));
}

bool lies_on(Rgb ground, const Image& image, Rect tile) {
    // JPEG smears colour much further than luma.
    constexpr int colour_slack = 3 * ground_slack;
    const int level = luma_of(ground);
    int near = 0;
    for (int y = tile.y; y < bottom(tile); ++y) {
        for (const Rgb& colour : image.row(y).subspan(tile.x, tile.width)) {
            near += colour == ground || (distance(colour, ground) <= colour_slack &&
                                         std::abs(luma_of(colour) - level) <= ground_slack)
                        ? 1
                        : 0;
        }
        if (4 * near >= tile.width * tile.height) {
            return true;
        }
    }
    return false;
}

}  // namespace epd
