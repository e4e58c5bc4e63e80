// SPDX-License-Identifier: MIT
#pragma once

#include "picture/fill.hpp"
#include "picture/pens.hpp"
#include "picture/strokes.hpp"
#include "picture/survey.hpp"

namespace epd {

/// What the drawn parts of pictures need to know of a palette.
struct PaintBox {
    explicit PaintBox(const Palette& palette);

    InkNames names;
    FlatMixer mixer;
    PenCase pens;
    bool has_grays;
};

/// Paints the drawn parts of a picture: strokes solid, and flat colours as patterns. Where a photo
/// meets them, it goes by the pixel, and leaves the photo's dots in the frame.
class Painter {
public:
    Painter(const PaintBox& box, bool mixes, const Kernels& kernels, const Survey& survey,
            const Image& image, Frame& frame);

    void paint(Rect tiles);

private:
    /// The colours of the pixels on one side of the strokes, as four fields of 16 bits.
    class Total {
    public:
        void add(Rgb c) { fields_ += c.r | c.g << 16 | std::uint64_t{c.b | 1U << 16} << 32; }
        void add(Total other) { fields_ += other.fields_; }
        Rgb mean(Rgb otherwise) const;

    private:
        std::uint64_t fields_ = 0;
    };
    struct Sides {
        Total dark;
        Total light;
    };

    /// The mean colours of the two sides near a pixel, and their inks.
    struct Nib {
        Pens pens;
        int dark_level = 0;
        int light_level = 0;
    };

    bool is_plain(int x, int y) const;
    bool needs_strokes(int x, int top, int end) const;
    void paint_plain(Rect tiles);
    void paint_strokes(Rect tiles);
    void add_up_sides(Rect area);
    Nib nib_at(int x, int y) const;
    Ink stroke_ink(const Nib& nib, Mark mark, Rgb colour) const;
    Ink faint_ink(int x, int y, bool calm);
    void paint_inland(Rect area);
    void paint_shore(int column, int row);

    const PaintBox& box_;
    const Survey& survey_;
    const Image& image_;
    Frame& frame_;
    Filler filler_;
    Strokes strokes_;
    bool two_inks_;
    /// For each square of 4x4 pixels in `summed_`, and an empty one all around.
    Raster<Sides> sides_;
    Rect summed_;
};

}  // namespace epd
