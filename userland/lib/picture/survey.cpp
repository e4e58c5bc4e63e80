// SPDX-License-Identifier: MIT
#include "picture/survey.hpp"

#include <algorithm>

#include "base/ranges.hpp"
#include "picture/flat.hpp"
#include "picture/hue.hpp"

namespace epd {
namespace {

constexpr int tiles_of_context = 8;

/// A shape that is drawn if none of its tiles is rougher than `roughest`. Photos have long edges
/// and small flat spots, but seldom these.
struct Block {
    Size size;
    Texture::Kind roughest;
};
constexpr std::array<Block, 3> drawn_blocks{
    {{{3, 3}, Texture::Exact}, {{5, 2}, Texture::Exact}, {{6, 2}, Texture::Lettered}}};

/// Every block holds a point of a lattice with these steps.
constexpr Size lattice{3, 2};

/// The most that two bands of a gradient differ by, after a coarse JPEG.
constexpr int slight_step = 5;

/// Nearly white or black over more tiles than this is a page, whatever shadows fall on it.
constexpr std::size_t least_page = 96;

}  // namespace

Survey::Survey(const Kernels& kernels, const Image& image, Rect area, const InkNames& names)
    : kernels_(kernels),
      image_(&image),
      names_(names),
      bounds_(intersect(grow(area, tiles_of_context), tiles_over(whole(image.size())))),
      tiles_({bounds_.width, bounds_.height}) {
    bool any_drawn = false;
    for (int y = bounds_.y; y < bottom(bounds_); y += lattice.height) {
        for (int x = bounds_.x; x < right(bounds_); x += lattice.width) {
            any_drawn |= mark_blocks_at({x, y});
        }
    }
    if (!any_drawn) {
        const bool shaded = !all_in(bounds_, [this](int x, int y) { return !is_shading(x, y); });
        for (Tile& tile : tiles_.pixels()) {
            tile.role = shaded ? Role::Photo : Role::Drawn;
        }
        (shaded ? photos_ : drawings_) = bounds_;
        return;
    }
    spread_grounds();
    all_in(bounds_, [this](int x, int y) {
        const auto is_drawn = [&](int near_x, int near_y) {
            return holds(near_x, near_y) && at(near_x, near_y).role == Role::Drawn;
        };
        if (at(x, y).role == Role::Open && !at(x, y).tried && is_drawn(x - 1, y) &&
            is_drawn(x, y - 1)) {
            try_patch({x, y});
        }
        return true;
    });
    all_in(bounds_, [this](int x, int y) {
        if (at(x, y).role == Role::Open) {
            settle({x, y});
        }
        return true;
    });
    find_shores();
}

void Survey::find_shores() {
    for (int y = bounds_.y; y < bottom(bounds_); ++y) {
        for (int start = bounds_.x, end = start; start < right(bounds_); start = end) {
            const Role role = at(start, y).role;
            for (; end < right(bounds_) && at(end, y).role == role; ++end) {
            }
            const Rect run{start, y, end - start, 1};
            Rect& box = role == Role::Photo ? photos_ : drawings_;
            box = unite(box, run);
            all_in(grow(run, 1), [&](int near_x, int near_y) {
                Tile& near = at(near_x, near_y);
                near.shore |= near.role != role;
                return true;
            });
        }
    }
}

void Survey::repaint(const Image& image) {
    image_ = &image;
    for (Tile& tile : tiles_.pixels()) {
        tile.texture.reset();
        tile.ground.reset();
        tile.flatness = tile.role == Role::Drawn ? Flatness::Ground : Flatness::Band;
    }
}

bool Survey::holds(int x, int y) const {
    return x >= bounds_.x && y >= bounds_.y && x < right(bounds_) && y < bottom(bounds_);
}

template <typename Test>
bool Survey::all_in(Rect tiles, Test test) const {
    tiles = intersect(tiles, bounds_);
    for (int y = tiles.y; y < bottom(tiles); ++y) {
        for (int x = tiles.x; x < right(tiles); ++x) {
            if (!test(x, y)) {
                return false;
            }
        }
    }
    return true;
}

const Texture& Survey::examine(int x, int y) const {
    Texture& texture = at(x, y).texture.emplace();
    find_texture(kernels_, *image_, area_of({x, y}), names_, texture);
    return texture;
}

std::optional<Rgb> Survey::ground_near(int x, int y) const {
    // A tile on the shore may be mostly photo, so it is asked last.
    std::optional<Rgb> found;
    for (const auto& [reach, inland] :
         {std::pair(1, true), std::pair(2, true), std::pair(1, false)}) {
        all_in(grow({x, y, 1, 1}, reach), [&, only_inland = inland](int near_x, int near_y) {
            if (!found && !is_photo(near_x, near_y) &&
                (!only_inland || is_inland(near_x, near_y)) &&
                (looks_drawn(near_x, near_y, Texture::Exact) || at(near_x, near_y).ground)) {
                found = ground(near_x, near_y);
            }
            return !found;
        });
    }
    return found;
}

int Survey::range_around(int x, int y) const {
    int range = 0;
    all_in(grow({x, y, 1, 1}, 1), [&](int near_x, int near_y) {
        range = std::max<int>(range, texture(near_x, near_y).range);
        return true;
    });
    return range;
}

bool Survey::is_ground(int x, int y) const {
    if (texture(x, y).kind != Texture::Flat) {
        return false;
    }
    if (at(x, y).flatness == Flatness::Unjudged) {
        judge_flat({x, y});
    }
    return at(x, y).flatness == Flatness::Ground;
}

/// Whether a flat colour that ends at `edge` goes on as a gradient. One smooth tile is not enough,
/// since JPEG leaves such around every stroke.
bool Survey::fades_into(Rgb colour, Place edge, Place step) const {
    for (int tries = 0; tries < 2 && holds(edge.x, edge.y); ++tries) {
        const Texture& next = texture(edge.x, edge.y);
        if (next.kind != Texture::Smooth && next.kind != Texture::Faint) {
            return next.kind == Texture::Flat && next.colour != colour &&
                   distance(next.colour, colour) <= slight_step;
        }
        edge = {edge.x + step.x, edge.y + step.y};
    }
    return true;
}

/// A sky has flat patches too. They differ from a ground in how they end.
void Survey::judge_flat(Place start) const {
    const Rgb colour = texture(start.x, start.y).colour;
    std::vector<Place> patch{start};
    at(start.x, start.y).flatness = Flatness::Judging;
    int edges = 0;
    int fading = 0;
    for (std::size_t done = 0; done < patch.size(); ++done) {
        for (const Place step : steps) {
            const Place next{patch[done].x + step.x, patch[done].y + step.y};
            if (!holds(next.x, next.y) || at(next.x, next.y).flatness == Flatness::Judging) {
                continue;
            }
            if (const Texture& other = texture(next.x, next.y);
                other.kind == Texture::Flat && other.colour == colour) {
                at(next.x, next.y).flatness = Flatness::Judging;
                patch.push_back(next);
            } else {
                ++edges;
                fading += fades_into(colour, next, step) ? 1 : 0;
            }
        }
    }
    const bool page =
        patch.size() >= least_page && (is_nearly_white(colour) || is_nearly_black(colour));
    for (const Place place : patch) {
        at(place.x, place.y).flatness =
            page || 3 * fading <= edges ? Flatness::Ground : Flatness::Band;
    }
}

bool Survey::looks_drawn(int x, int y, Texture::Kind roughest) const {
    const Texture::Kind kind = texture(x, y).kind;
    return kind == Texture::Flat ? is_ground(x, y) : kind <= roughest;
}

bool Survey::is_shading(int x, int y) const {
    std::optional<bool>& known = at(x, y).shading;
    if (!known) {
        const auto is_vague = [this](int near_x, int near_y) {
            return !looks_drawn(near_x, near_y, Texture::Edged);
        };
        known = is_vague(x, y) &&
                all_in(grow({x, y, 1, 1}, texture(x, y).kind == Texture::Faint ? 2 : 1), is_vague);
    }
    return *known;
}

/// A coarse JPEG has flat and crisp tiles in a photo too, but each at a level of its own.
bool Survey::has_one_ground(Rect block, int level, int slack) const {
    int strays = 0;
    return all_in(block, [&](int x, int y) {
        const Texture& tile = texture(x, y);
        strays += tile.kind == Texture::Named || std::abs(tile.level - level) <= slack ? 0 : 1;
        return 3 * strays <= block.width * block.height;
    });
}

/// Finds a block whose first point of the lattice is `seed`. spread_grounds() does the rest.
bool Survey::mark_blocks_at(Place seed) {
    if (at(seed.x, seed.y).role == Role::Drawn || !looks_drawn(seed.x, seed.y, Texture::Lettered)) {
        return false;
    }
    for (const auto& [size, kind] : drawn_blocks) {
        const auto passes = [this, roughest = kind](int x, int y) {
            return looks_drawn(x, y, roughest);
        };
        for (int shift = 0; shift < lattice.width * lattice.height && passes(seed.x, seed.y);
             ++shift) {
            const Rect block{seed.x - shift % lattice.width, seed.y - shift / lattice.width,
                             size.width, size.height};
            if (contains(bounds_, block) && all_in(block, passes) &&
                has_one_ground(block, texture(seed.x, seed.y).level,
                               kind == Texture::Exact ? 0 : 2 * ground_slack)) {
                return all_in(block, [this](int x, int y) {
                    at(x, y).role = Role::Drawn;
                    return true;
                });
            }
        }
    }
    return false;
}

Rgb Survey::ground(int x, int y) const {
    std::optional<Rgb>& known = at(x, y).ground;
    if (!known) {
        known = texture(x, y).kind == Texture::Flat ? texture(x, y).colour
                                                    : ground_in(kernels_, *image_, area_of({x, y}));
    }
    return *known;
}

/// Gives `role` to the open tiles that can be reached from `region` by steps that `admits`, and
/// adds them to it.
template <typename Admits>
void Survey::flood(std::vector<Place>& region, Role role, Admits admits) {
    for (std::size_t done = 0; done < region.size(); ++done) {
        const Place from = region[done];
        for (const Place step : steps) {
            const Place to{from.x + step.x, from.y + step.y};
            if (holds(to.x, to.y) && at(to.x, to.y).role == Role::Open && admits(from, to)) {
                at(to.x, to.y).role = role;
                region.push_back(to);
            }
        }
    }
}

/// What lies on the ground of a drawn tile is drawn too. This is how a JPEG's text is found.
void Survey::spread_grounds() {
    std::vector<Place> drawn;
    drawn.reserve(tiles_.pixels().size());
    all_in(bounds_, [&](int x, int y) {
        if (at(x, y).role == Role::Drawn) {
            drawn.push_back({x, y});
        }
        return true;
    });
    int bands = 0;
    flood(drawn, Role::Drawn, [&](Place from, Place to) {
        if (looks_drawn(to.x, to.y, Texture::Exact)) {
            return true;
        }
        const Rgb under = ground(from.x, from.y);
        // A flat tile that is no ground is a band of a gradient.
        bands += texture(to.x, to.y).kind == Texture::Flat ? 1 : 0;
        if (texture(to.x, to.y).kind == Texture::Flat || !lies_on(under, *image_, area_of(to)) ||
            is_shading(to.x, to.y)) {
            return false;
        }
        at(to.x, to.y).ground = under;
        return true;
    });
    // A block that leads to little else like it, or into gradients, was chance.
    const auto plain = ranges::count_if(
        drawn, [this](Place place) { return looks_drawn(place.x, place.y, Texture::Lettered); });
    for (const Place place :
         4 * plain < std::ssize(drawn) || plain < 2 * bands ? drawn : std::vector<Place>()) {
        at(place.x, place.y).role = Role::Open;
    }
}

/// A JPEG's buttons and bars are too small to have a flat block. Each is a patch of one ground,
/// with drawn tiles nearly all around.
void Survey::try_patch(Place start) {
    const Rgb under = ground(start.x, start.y);
    std::vector<Place> patch{start};
    at(start.x, start.y).role = Role::Trial;
    flood(patch, Role::Trial, [&](Place, Place to) {
        return !at(to.x, to.y).tried && lies_on(under, *image_, area_of(to));
    });
    int balance = 0;
    for (const Place place : patch) {
        for (const Place step : steps) {
            if (holds(place.x + step.x, place.y + step.y)) {
                const Role role = at(place.x + step.x, place.y + step.y).role;
                balance += role == Role::Drawn ? 1 : role == Role::Open ? -2 : 0;
            }
        }
    }
    for (const Place place : patch) {
        Tile& tile = at(place.x, place.y);
        tile.tried = true;
        tile.role = balance > 0 ? Role::Drawn : Role::Open;
        tile.ground = under;
    }
}

/// What is still open is a photo if it has any shading, and else an icon or the like.
void Survey::settle(Place start) {
    std::vector<Place> region{start};
    at(start.x, start.y).role = Role::Photo;
    flood(region, Role::Photo, [](Place, Place) { return true; });
    if (!ranges::any_of(region, [this](Place place) { return is_shading(place.x, place.y); })) {
        for (const Place place : region) {
            at(place.x, place.y).role = Role::Drawn;
        }
    }
}

}  // namespace epd
