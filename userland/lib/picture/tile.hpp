// SPDX-License-Identifier: MIT
#pragma once

#include "picture/kernels.hpp"
#include "picture/names.hpp"
#include "picture/raster.hpp"

namespace epd {

/// The side of the squares by which photos are told from graphics. JPEG's blocks have it too.
inline constexpr int tile_side = 8;

/// What the pixels of one tile look like, with no regard to those around.
struct Texture {
    enum Kind : std::uint8_t {
        /// One colour.
        Flat,
        /// Nothing but the names of inks.
        Named,
        /// Edges on a ground of exactly one level.
        Exact,
        /// Edges both ways between two rough levels, as text has in a JPEG or on a gradient.
        Lettered,
        /// One such edge, or faint ones.
        Edged,
        /// Shading that is all nearly white or black, as in a shadow or a JPEG of a faint rule.
        Faint,
        Smooth,
        Rough
    };

    Kind kind = Rough;
    /// Between the darkest luma and the lightest.
    std::uint8_t range = 0;
    /// Whichever of those two more of its pixels are near.
    std::uint8_t level = 0;
    /// If it is Flat.
    Rgb colour;
};

/// Fills in a blank `texture`. To return one would stall the processor at every tile.
void find_texture(const Kernels& kernels, const Image& image, Rect tile, const InkNames& names,
                  Texture& texture);

/// How far JPEG moves the pixels of a ground.
inline constexpr int ground_slack = 10;

/// The colour that most of a tile is near.
Rgb ground_in(const Kernels& kernels, const Image& image, Rect tile);
/// Whether enough of a tile is near `ground` for the rest to be drawn on it.
bool lies_on(Rgb ground, const Image& image, Rect tile);

/// The tiles that `area` touches.
inline Rect tiles_over(Rect area) {
    const int x = area.x / tile_side;
    const int y = area.y / tile_side;
    return {x, y, (right(area) + tile_side - 1) / tile_side - x,
            (bottom(area) + tile_side - 1) / tile_side - y};
}

/// The pixels of some tiles, as far as the picture goes.
inline Rect pixels_of(Rect tiles, Size picture) {
    return intersect({tiles.x * tile_side, tiles.y * tile_side, tiles.width * tile_side,
                      tiles.height * tile_side},
                     whole(picture));
}

}  // namespace epd
