// SPDX-License-Identifier: MIT
#include "picture/painter.hpp"

#include <algorithm>

#include "picture/hue.hpp"

namespace epd {
namespace {

/// Strokes take their colour from 3x3 such squares. Fewer pixels would not even out the coloured
/// fringes of subpixel text, nor JPEG's coarse colour.
constexpr int square_side = 4;

/// So many rows of tiles at a time keep the planes of Strokes in the cache.
constexpr int band_tiles = 6;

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

bool is_stroke(Mark mark) {
    return mark == Mark::Dark || mark == Mark::Light;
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
      strokes_(kernels, image, mixes ? least_outlined_edge : least_stroke),
      two_inks_(box.mixer.inks().size() == 2) {}

void Painter::paint(Rect tiles) {
    for (int top = tiles.y; top < bottom(tiles); top += band_tiles) {
        const int end = std::min(top + band_tiles, bottom(tiles));
        for (int left = tiles.x, next = left; left < right(tiles); left = next) {
            const bool busy = needs_strokes(left, top, end);
            // A short gap costs less than the margins of a new run.
            const auto goes_on = [&](int x) {
                return busy ? needs_strokes(x, top, end) ||
                                  (x + 2 < right(tiles) && needs_strokes(x + 2, top, end))
                            : !needs_strokes(x, top, end);
            };
            for (++next; next < right(tiles) && goes_on(next); ++next) {
            }
            const Rect run{left, top, next - left, end - top};
            paint_plain(run);
            if (busy) {
                paint_strokes(run);
            }
        }
    }
}

/// Whether a drawn tile comes out the same whatever strokes there are around it.
bool Painter::is_plain(int x, int y) const {
    const Texture& texture = survey_.texture(x, y);
    if (texture.kind != Texture::Flat) {
        return texture.kind == Texture::Named;
    }
    if (box_.names.find(texture.colour)) {
        return true;
    }
    const Rect around = intersect(grow({x, y, 1, 1}, 1), tiles_over(whole(image_.size())));
    for (int row = around.y; row < bottom(around); ++row) {
        for (int column = around.x; column < right(around); ++column) {
            const Texture& other = survey_.texture(column, row);
            if (other.kind != Texture::Flat || other.colour != texture.colour) {
                return false;
            }
        }
    }
    return true;
}

bool Painter::needs_strokes(int x, int top, int end) const {
    for (int y = top; y < end; ++y) {
        if (!survey_.is_photo(x, y) && !is_plain(x, y)) {
            return true;
        }
    }
    return false;
}

/// Paints what needs no strokes.
void Painter::paint_plain(Rect tiles) {
    for (int row = tiles.y; row < bottom(tiles); ++row) {
        for (int column = tiles.x; column < right(tiles); ++column) {
            if (survey_.is_photo(column, row)) {
                if (!survey_.is_inland(column, row)) {
                    paint_shore(column, row);
                }
                continue;
            }
            const Texture& texture = survey_.texture(column, row);
            const int first = column;
            const auto is_alike = [&](int x) {
                return x < right(tiles) && !survey_.is_photo(x, row) &&
                       survey_.texture(x, row).kind == Texture::Flat &&
                       survey_.texture(x, row).colour == texture.colour;
            };
            if (texture.kind == Texture::Flat) {
                for (; is_alike(column + 1); ++column) {
                }
                filler_.fill(frame_, pixels_of({first, row, column + 1 - first, 1}, image_.size()),
                             texture.colour);
            } else if (texture.kind == Texture::Named) {
                const Rect area = pixels_of({column, row, 1, 1}, image_.size());
                for (int y = area.y; y < bottom(area); ++y) {
                    std::ranges::transform(
                        image_.row(y).subspan(area.x, area.width), &frame_.at(area.x, y),
                        [this](Rgb c) { return box_.names.find(c).value_or(Ink::White); });
                }
            }
        }
    }
}

void Painter::paint_strokes(Rect tiles) {
    const Rect area = pixels_of(tiles, image_.size());
    const Rect seen = two_inks_ ? area : intersect(grow(area, square_side), whole(image_.size()));
    strokes_.find(seen);
    if (!two_inks_) {
        add_up_sides(seen);
    }
    for (int row = tiles.y; row < bottom(tiles); ++row) {
        for (int column = tiles.x; column < right(tiles); ++column) {
            if (survey_.is_photo(column, row) || is_plain(column, row)) {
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

void Painter::add_up_sides(Rect area) {
    summed_ = area;
    sides_ = Raster<Sides>({area.width / square_side + 3, area.height / square_side + 3});
    for (int y = 0; y < area.height; ++y) {
        const Mark* marks = strokes_.marks(area.x, area.y + y);
        const Rgb* colours = &image_.at(area.x, area.y + y);
        Sides* square = &sides_.at(1, 1 + y / square_side);
        for (int left = 0; left < area.width; left += square_side, ++square) {
            std::uint32_t four = 0;
            std::memcpy(&four, marks + left, sizeof four);
            for (int x = left; four != 0 && x < std::min(left + square_side, area.width); ++x) {
                if (is_stroke(marks[x])) {
                    (marks[x] == Mark::Dark ? square->dark : square->light).add(colours[x]);
                }
            }
        }
    }
}

Painter::Nib Painter::nib_at(int x, int y) const {
    if (two_inks_) {
        return {};
    }
    Sides around;
    for (int row = 0; row < 3; ++row) {
        const Sides* squares =
            &sides_.at((x - summed_.x) / square_side, (y - summed_.y) / square_side + row);
        for (const Sides& square : std::span(squares, 3)) {
            around.dark.add(square.dark);
            around.light.add(square.light);
        }
    }
    const Rgb dark = around.dark.mean(nominal(Ink::Black));
    const Rgb light = around.light.mean(nominal(Ink::White));
    return {box_.pens.choose(dark, light), rung_of(dark), rung_of(light)};
}

Ink Painter::stroke_ink(const Nib& nib, Mark mark, Rgb colour) const {
    const bool dark = mark == Mark::Dark;
    if (const auto named = box_.names.find(colour)) {
        return *named;
    }
    if (box_.has_grays) {
        // The grays smooth the edges, as long as the two sides stay apart.
        return gray_ladder[dark ? std::min(rung_of(colour), std::max(nib.light_level - 1, 0))
                                : std::max(rung_of(colour), std::min(nib.dark_level + 1, 3))];
    }
    const Pens pens = colour.r == colour.g && colour.g == colour.b ? Pens{} : nib.pens;
    return dark ? pens.dark : pens.light;
}

Ink Painter::faint_ink(int x, int y, bool calm) {
    const Rgb colour = image_.at(x, y);
    if (const auto named = box_.names.find(colour)) {
        return *named;
    }
    const int luma = luma_of(colour);
    const Rgb lighter = shifted(colour, strokes_.ground_of(Mark::Dark, x, y) - luma);
    const Rgb darker = shifted(colour, strokes_.ground_of(Mark::Light, x, y) - luma);
    const Mark mark = strokes_.resolve_faint(x, y, calm);
    if (mark == Mark::Dark) {
        return gray_ladder[box_.has_grays ? std::max(rung_of(lighter) - 1, 0) : 0];
    }
    if (mark == Mark::Light) {
        return gray_ladder[box_.has_grays ? std::min(rung_of(darker) + 1, 3) : 3];
    }
    // It is noise, or a faint stroke's blurred edge, and must not dirty a clean ground.
    const bool on_clean_ground = is_nearly_white(lighter) || is_nearly_black(darker);
    return filler_.ink_at(!on_clean_ground           ? colour
                          : is_nearly_white(lighter) ? lighter
                                                     : darker,
                          x, y);
}

void Painter::paint_inland(Rect area) {
    std::optional<bool> calm;
    for (int top = area.y; top < bottom(area); top += square_side) {
        for (int left = area.x; left < right(area); left += square_side) {
            const Rect square = intersect({left, top, square_side, square_side}, area);
            std::optional<Nib> nib;
            for (int y = square.y; y < bottom(square); ++y) {
                const Mark* marks = strokes_.marks(left, y);
                const Rgb* colours = &image_.at(left, y);
                Ink* inks = &frame_.at(left, y);
                for (int i = 0; i < square.width; ++i) {
                    if (marks[i] == Mark::None) {
                        inks[i] = filler_.ink_at(colours[i], left + i, y);
                    } else if (marks[i] == Mark::Faint) {
                        calm = calm ? *calm
                                    : survey_.range_around(left / tile_side, y / tile_side) <
                                          least_ringing_range;
                        inks[i] = faint_ink(left + i, y, *calm);
                    } else if (two_inks_) {
                        inks[i] = marks[i] == Mark::Dark ? Ink::Black : Ink::White;
                    } else {
                        nib = nib ? *nib : nib_at(left, top);
                        inks[i] = stroke_ink(*nib, marks[i], colours[i]);
                    }
                }
            }
        }
    }
}

/// A tile beside the border between a photo and a drawing. Only the ground, and the strokes that
/// lie on it, are painted.
void Painter::paint_shore(int column, int row) {
    const std::optional<Rgb> ground = survey_.ground_near(column, row);
    const bool drawn = !survey_.is_photo(column, row);
    const Rect area = pixels_of({column, row, 1, 1}, image_.size());
    for (int y = area.y; y < bottom(area); ++y) {
        for (int x = area.x; x < right(area); ++x) {
            const Rgb colour = image_.at(x, y);
            const Mark mark = drawn ? *strokes_.marks(x, y) : Mark::None;
            const auto lies_on_ground = [&] {
                const int under = strokes_.ground_of(mark, x, y);
                return std::abs(under - luma_of(*ground)) <= ground_slack;
            };
            const bool is_ground = ground && distance(colour, *ground) <= ground_slack;
            if (is_stroke(mark) && (!ground || (!is_ground && lies_on_ground()))) {
                frame_.at(x, y) = stroke_ink(nib_at(x, y), mark, colour);
            } else if (is_ground) {
                frame_.at(x, y) = filler_.ink_at(*ground, x, y);
            } else if (ground && drawn && mark != Mark::None &&
                       std::abs(
                           strokes_.ground_of(mark == Mark::Dark ? Mark::Light : Mark::Dark, x, y) -
                           luma_of(*ground)) <= ground_slack) {
                frame_.at(x, y) =
                    mark == Mark::Faint ? faint_ink(x, y, false) : filler_.ink_at(*ground, x, y);
            }
        }
    }
}

}  // namespace epd
