// SPDX-License-Identifier: MIT
#include "picture/painter.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "base/ranges.hpp"
#include "picture/hue.hpp"

namespace epd {
namespace {

/// Strokes take their colour from 3x3 such squares. Fewer pixels would not even out the coloured
/// fringes of subpixel text, nor JPEG's coarse colour.
constexpr int square_side = 4;

/// So many tiles at a time keep the planes of Strokes in the cache.
constexpr Size batch{32, 12};

/// Pastel areas get no outline. Where nothing is mixed they would vanish without one.
constexpr int least_outlined_edge = 72;

/// With less contrast than this in the tiles around, there is no ringing.
constexpr int least_ringing_range = 48;

constexpr std::array gray_ladder{Ink::Black, Ink::DarkGray, Ink::LightGray, Ink::White};

int rung_of(Rgb colour) {
    const int luma = luma_of(colour);
    return int{luma >= 0x30} + int{luma >= 0x96} + int{luma >= 0xDC};
}

Rgb shifted(Rgb colour, int by) {
    const auto moved = [by](int value) {
        return static_cast<std::uint8_t>(std::clamp(value + by, 0, 255));
    };
    return {moved(colour.r), moved(colour.g), moved(colour.b)};
}

constexpr std::uint64_t in_each_byte(int bits) {
    return 0x0101010101010101 * bits;
}

std::uint32_t four_at(const std::uint8_t* marks) {
    std::uint32_t four = 0;
    std::memcpy(&four, marks, sizeof four);
    return four;
}

}  // namespace

PaintBox::PaintBox(const Palette& palette)
    : names(palette),
      mixer(InkSet(palette)),
      pens(mixer.inks()),
      has_grays(std::ranges::any_of(palette, is_gray, &Swatch::ink)) {}

Rgb Painter::Total::mean(Rgb otherwise) const {
    const auto count = static_cast<unsigned>(fields_ >> 48);
    if (count == 0) {
        return otherwise;
    }
    // One division, which a Pi Zero does in software.
    const unsigned factor = 0x10000 / count;
    const auto field = [&](int n) {
        return static_cast<std::uint8_t>(
            (static_cast<std::uint16_t>(fields_ >> 16 * n) * factor + 0x8000) >> 16);
    };
    return {field(0), field(1), field(2)};
}

Painter::Painter(const PaintBox& box, bool mixes, const Kernels& kernels, const Survey& survey,
                 const Image& image, Frame& frame)
    : box_(box),
      survey_(survey),
      image_(image),
      frame_(frame),
      filler_(box.mixer, mixes),
      strokes_(
          kernels, image, mixes ? least_outlined_edge : least_stroke,
          {batch.width * tile_side + 2 * square_side, batch.height * tile_side + 2 * square_side}),
      special_marks_(Tinted | Ridge | (box.has_grays ? Stroke : 0) |
                     (box.mixer.inks().has_colour() ? Vivid : 0)) {}

void Painter::paint(Rect tiles) {
    for (int top = tiles.y; top < bottom(tiles); top += batch.height) {
        paint_band({tiles.x, top, tiles.width, std::min(batch.height, bottom(tiles) - top)});
    }
}

/// A plain tile comes out the same whatever strokes there are around it.
Painter::Work Painter::work_for(int x, int y) const {
    if (survey_.is_photo(x, y)) {
        return Work::Photo;
    }
    const Texture& texture = survey_.texture(x, y);
    if (texture.kind != Texture::Flat) {
        return texture.kind == Texture::Named ? Work::Plain : Work::Strokes;
    }
    // Nothing can be a stroke's depth lighter than nearly white, or darker than these blacks.
    if (box_.names.find(texture.colour) || is_nearly_white(texture.colour) ||
        (is_nearly_black(texture.colour) && luma_of(texture.colour) < least_stroke)) {
        return Work::Plain;
    }
    const Rect around = intersect(grow({x, y, 1, 1}, 1), tiles_over(whole(image_.size())));
    for (int row = around.y; row < bottom(around); ++row) {
        for (int column = around.x; column < right(around); ++column) {
            const Texture& other = survey_.texture(column, row);
            if (other.kind != Texture::Flat || other.colour != texture.colour) {
                return Work::Strokes;
            }
        }
    }
    return Work::Plain;
}

void Painter::paint_band(Rect tiles) {
    band_ = tiles;
    work_ = Raster<Work>({tiles.width, tiles.height});
    // For each column, the tiles in it that need strokes.
    std::vector<Rect> busy(tiles.width);
    for (int y = tiles.y; y < bottom(tiles); ++y) {
        for (int x = tiles.x; x < right(tiles); ++x) {
            const Work work = work_.at(x - tiles.x, y - tiles.y) = work_for(x, y);
            if (work == Work::Strokes) {
                busy[x - tiles.x] = unite(busy[x - tiles.x], {x, y, 1, 1});
            } else if (work == Work::Plain) {
                paint_plain(x, y);
            } else if (!survey_.is_inland(x, y)) {
                paint_shore(x, y);
            }
        }
    }
    // A short gap costs less than the margins of a new batch.
    constexpr int longest_gap = 3;
    Rect run;
    for (const Rect column : busy) {
        if (!is_empty(run) && !is_empty(column) &&
            (column.x - right(run) > longest_gap || right(column) - run.x > batch.width)) {
            paint_strokes(std::exchange(run, {}));
        }
        run = unite(run, column);
    }
    if (!is_empty(run)) {
        paint_strokes(run);
    }
}

void Painter::paint_plain(int column, int row) {
    const Texture& texture = survey_.texture(column, row);
    const Rect area = pixels_of({column, row, 1, 1}, image_.size());
    if (texture.kind == Texture::Flat) {
        filler_.fill(frame_, area, texture.colour);
        return;
    }
    for (int y = area.y; y < bottom(area); ++y) {
        ranges::transform(image_.row(y).subspan(area.x, area.width), &frame_.at(area.x, y),
                          [this](Rgb c) { return box_.names.find_or(c, Ink::White); });
    }
}

void Painter::paint_strokes(Rect tiles) {
    const bool has_nibs = box_.mixer.inks().size() > 2;
    seen_ = intersect(grow(pixels_of(tiles, image_.size()), has_nibs ? square_side : 0),
                      whole(image_.size()));
    strokes_.find(seen_);
    sides_.assign(has_nibs ? (seen_.width / square_side + 1) * (seen_.height / square_side + 1) : 0,
                  {});
    for (int row = tiles.y; row < bottom(tiles); ++row) {
        for (int column = tiles.x; column < right(tiles); ++column) {
            if (work_.at(column - band_.x, row - band_.y) != Work::Strokes) {
                continue;
            }
            if (survey_.is_inland(column, row)) {
                paint_inland(pixels_of({column, row, 1, 1}, image_.size()));
            } else {
                paint_shore(column, row);
            }
        }
    }
}

inline const Painter::Sides& Painter::sides_of(int column, int row) {
    Sides& sides = sides_[row * (seen_.width / square_side + 1) + column];
    if (std::exchange(sides.summed, true)) {
        return sides;
    }
    const Rect square = intersect(
        {seen_.x + column * square_side, seen_.y + row * square_side, square_side, square_side},
        seen_);
    // By the marks Stroke and Light. Text is too irregular for branches.
    std::array<Total, 4> totals;
    for (int y = square.y; y < bottom(square); ++y) {
        const std::uint8_t* marks = strokes_.marks(square.x, y);
        const Rgb* colours = &image_.at(square.x, y);
        if ((four_at(marks) & in_each_byte(Stroke)) != 0) {
#pragma GCC unroll 4
            for (int i = 0; i < std::min(square.width, square_side); ++i) {
                totals[marks[i] & (Stroke | Light)].add(colours[i]);
            }
        }
    }
    sides.dark = totals[Stroke];
    sides.light = totals[Stroke | Light];
    return sides;
}

[[gnu::flatten]] Painter::Nib Painter::nib_at(int x, int y) {
    if (sides_.empty()) {
        return {};
    }
    const Rect squares =
        intersect(grow({(x - seen_.x) / square_side, (y - seen_.y) / square_side, 1, 1}, 1),
                  {0, 0, seen_.width / square_side + 1, seen_.height / square_side + 1});
    Sides around;
    for (int row = squares.y; row < bottom(squares); ++row) {
        for (int column = squares.x; column < right(squares); ++column) {
            const Sides& sides = sides_of(column, row);
            around.dark.add(sides.dark);
            around.light.add(sides.light);
        }
    }
    const Rgb dark = around.dark.mean(nominal(Ink::Black));
    const Rgb light = around.light.mean(nominal(Ink::White));
    return {box_.pens.choose(dark, light), rung_of(dark), rung_of(light)};
}

inline Ink Painter::stroke_ink(const Nib& nib, bool light, Rgb colour) const {
    if (box_.has_grays) {
        // The grays smooth the edges, as long as the two sides stay apart.
        return box_.names.find_or(
            colour,
            gray_ladder[light ? std::max(rung_of(colour), std::min(nib.dark_rung + 1, 3))
                              : std::min(rung_of(colour), std::max(nib.light_rung - 1, 0))]);
    }
    // Text is too irregular for branches.
    const auto byte = [](Ink ink, int place) { return static_cast<unsigned>(ink) << 8 * place; };
    const unsigned choices = byte(nib.pens.dark, 0) | byte(nib.pens.light, 1) |
                             byte(Ink::Black, 2) | byte(Ink::White, 3);
    const bool gray = ((colour.r ^ colour.g) | (colour.g ^ colour.b)) == 0;
    return box_.names.find_or(colour,
                              static_cast<Ink>(choices >> 8 * (2 * int{gray} + int{light})));
}

Ink Painter::faint_ink(int x, int y, bool calm) {
    const Rgb& colour = image_.at(x, y);
    if (const auto named = box_.names.find(colour)) {
        return *named;
    }
    const auto without = [&](bool light) {
        return shifted(colour, strokes_.ground_of(light, x, y) - luma_of(colour));
    };
    if (const auto light =
            (*strokes_.marks(x, y) & Ridge) != 0 ? strokes_.rule_at(x, y, calm) : std::nullopt) {
        if (!box_.has_grays) {
            return *light ? Ink::White : Ink::Black;
        }
        return gray_ladder[std::clamp(rung_of(without(*light)) + (*light ? 1 : -1), 0, 3)];
    }
    // It is noise, or a faint stroke's blurred edge, and must not dirty a clean ground.
    if (is_nearly_white(without(false))) {
        return Ink::White;
    }
    return is_nearly_black(without(true)) ? Ink::Black : filler_.ink_at(colour, x, y);
}

/// Most pixels are black or white by their mark alone.
void Painter::paint_inland(Rect area) {
    static_assert(static_cast<int>(Ink::Black) == 0 && static_cast<int>(Ink::White) == Light);
    // For the upper and the lower squares: the marks of all pixels, and those of the strokes.
    std::array<std::uint64_t, 2> seen{};
    std::array<std::uint64_t, 2> of_strokes{};
    const auto copy_rows = [&, from = strokes_.marks(area.x, area.y), stride = strokes_.stride(),
                            to = &frame_.at(area.x, area.y),
                            pitch = frame_.width()](auto width, auto height) {
        for (int y = 0; y < height; ++y) {
            std::uint64_t marks = 0;
            std::memcpy(&marks, from + y * stride, sizeof marks);
            seen[y / square_side] |= marks;
            of_strokes[y / square_side] |= marks & (marks / Stroke & in_each_byte(1)) * 0xFF;
            marks &= in_each_byte(Light);
            std::memcpy(to + y * pitch, &marks, width);
        }
    };
    if (constexpr std::integral_constant<int, tile_side> side;
        area.width == side && area.height == side) {
        copy_rows(side, side);
    } else {
        copy_rows(area.width, area.height);
    }
    const std::uint64_t in_tile = seen[0] | seen[1];
    if ((in_tile & in_each_byte(special_marks_)) == 0) {
        return;
    }
    const int column = area.x / tile_side;
    const int row = area.y / tile_side;
    if ((in_tile & in_each_byte(Stroke | Faint)) == 0 &&
        survey_.texture(column, row).kind == Texture::Flat) {
        paint_plain(column, row);
        return;
    }
    const bool calm = (in_tile & in_each_byte(Ridge)) != 0 &&
                      survey_.range_around(column, row) < least_ringing_range;
    for (int square = 0; square < 4; ++square) {
        const auto is_special = [&](const auto& marks) {
            return (std::bit_cast<std::array<std::uint32_t, 4>>(marks)[square] &
                    in_each_byte(special_marks_)) != 0;
        };
        const Rect part = intersect({area.x + square % 2 * square_side,
                                     area.y + square / 2 * square_side, square_side, square_side},
                                    area);
        if (is_special(seen) && !is_empty(part)) {
            touch_up(part, is_special(of_strokes), calm);
        }
    }
}

void Painter::touch_up(Rect square, bool has_nib, bool calm) {
    const Nib nib = has_nib ? nib_at(square.x, square.y) : Nib{};
    const std::uint8_t* marks = strokes_.marks(square.x, square.y);
    const Rgb* colours = &image_.at(square.x, square.y);
    Ink* inks = &frame_.at(square.x, square.y);
    const int marks_stride = strokes_.stride();
    const int stride = image_.width();
    for (int y = square.y; y < bottom(square); ++y) {
        for (int i = 0; i < square.width; ++i) {
            const int mark = marks[i];
            if ((mark & Stroke) != 0) {
                if (has_nib) {
                    inks[i] = stroke_ink(nib, (mark & Light) != 0, colours[i]);
                }
            } else if ((mark & Ridge) != 0 || (mark & (Tinted | Faint)) == (Tinted | Faint)) {
                inks[i] = faint_ink(square.x + i, y, calm);
            } else if ((mark & Tinted) != 0) {
                inks[i] = filler_.ink_at(colours[i], square.x + i, y);
            }
        }
        marks += marks_stride;
        colours += stride;
        inks += stride;
    }
}

/// A tile beside the border between a photo and a drawing. Only the ground, and what is drawn on
/// it, is painted.
void Painter::paint_shore(int column, int row) {
    const std::optional<Rgb> ground = survey_.ground_near(column, row);
    const bool drawn = !survey_.is_photo(column, row);
    const Rect area = pixels_of({column, row, 1, 1}, image_.size());
    if (!drawn && !ground) {
        return;
    }
    const Rgb under = ground.value_or(Rgb{});
    const int level = luma_of(under);
    for (int y = area.y; y < bottom(area); ++y) {
        const Rgb* colours = image_.row(y).data();
        Ink* inks = frame_.row(y).data();
        for (int x = area.x; x < right(area); ++x) {
            const Rgb& colour = colours[x];
            const int mark = drawn ? *strokes_.marks(x, y) : 0;
            const bool light = (mark & Light) != 0;
            const auto lies_on_ground = [&](bool side) {
                return std::abs(strokes_.ground_of(side, x, y) - level) <= ground_slack;
            };
            const bool is_ground = ground && distance(colour, under) <= ground_slack;
            if (const auto named = box_.names.find(colour)) {
                inks[x] = *named;
            } else if ((mark & Stroke) != 0 && (!ground || (!is_ground && lies_on_ground(light)))) {
                inks[x] = stroke_ink(nib_at(x, y), light, colour);
            } else if ((mark & Ridge) != 0 && ground &&
                       (lies_on_ground(false) || lies_on_ground(true))) {
                inks[x] = faint_ink(x, y, false);
            } else if (is_ground || ((mark & Stroke) != 0 && ground && lies_on_ground(!light))) {
                inks[x] = filler_.ink_at(under, x, y);
            }
        }
    }
}

}  // namespace epd
