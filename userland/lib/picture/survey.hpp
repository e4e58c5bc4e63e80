// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "picture/tile.hpp"

namespace epd {

/// Tells, tile by tile, the photos in a picture from what was drawn. Places are in tiles.
///
/// A block of flat or crisp tiles is drawn. So is what lies on their ground, and any other region
/// unless it has shading that no edge nearby can account for. A tile is looked at only when needed,
/// so a photo costs a sixth of a pass.
class Survey {
public:
    /// Judges the tiles in `area` and one around it, by what lies within 64 pixels.
    Survey(const Kernels& kernels, const Image& image, Rect area, const InkNames& names);

    bool is_photo(int x, int y) const { return at(x, y).role == Role::Photo; }
    /// The smallest rectangle that holds the photo tiles, and likewise the others.
    Rect photos() const { return photos_; }
    Rect drawings() const { return drawings_; }
    /// Whether the tile and its eight neighbours are all photo, or all drawn.
    bool is_inland(int x, int y) const { return !at(x, y).shore; }

    /// Keeps the verdicts, but takes textures and colours from another picture of the same size.
    void repaint(const Image& image);

    const Texture& texture(int x, int y) const {
        const Tile& tile = at(x, y);
        return tile.texture ? *tile.texture : examine(x, y);
    }
    /// The colour of the nearest ground, if there is one within two tiles.
    std::optional<Rgb> ground_near(int x, int y) const;
    /// The greatest range of the tile and its neighbours.
    int range_around(int x, int y) const;

private:
    enum class Role : std::uint8_t { Open, Trial, Drawn, Photo };
    enum class Flatness : std::uint8_t { Unjudged, Judging, Ground, Band };

    struct Tile {
        mutable std::optional<Texture> texture;
        mutable Flatness flatness = Flatness::Unjudged;
        mutable std::optional<bool> shading;
        mutable std::optional<Rgb> ground;
        Role role = Role::Open;
        bool tried = false;
        bool shore = false;
    };

    struct Place {
        int x;
        int y;
    };

    static constexpr std::array<Place, 4> steps{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};

    Rect area_of(Place tile) const { return pixels_of({tile.x, tile.y, 1, 1}, image_->size()); }
    bool holds(int x, int y) const;
    const Tile& at(int x, int y) const { return tiles_.at(x - bounds_.x, y - bounds_.y); }
    Tile& at(int x, int y) { return tiles_.at(x - bounds_.x, y - bounds_.y); }
    template <typename Test>
    bool all_in(Rect tiles, Test test) const;

    const Texture& examine(int x, int y) const;
    bool is_ground(int x, int y) const;
    bool fades_into(Rgb colour, Place edge, Place step) const;
    void judge_flat(Place start) const;
    bool looks_drawn(int x, int y, Texture::Kind roughest) const;
    bool is_shading(int x, int y) const;
    bool has_one_ground(Rect block, int level, int slack) const;
    bool mark_blocks_at(Place seed);
    Rgb ground(int x, int y) const;
    template <typename Admits>
    void flood(std::vector<Place>& region, Role role, Admits admits);
    void spread_grounds();
    void try_patch(Place start);
    void settle(Place start);
    void find_shores();

    const Kernels& kernels_;
    const Image* image_;
    const InkNames& names_;
    Rect bounds_;
    Raster<Tile> tiles_;
    Rect photos_;
    Rect drawings_;
};

}  // namespace epd
