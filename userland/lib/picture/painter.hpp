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
        bool summed = false;
    };

    /// The inks for the two sides of the strokes near a pixel, and the grays that those sides have.
    struct Nib {
        Pens pens;
        int dark_rung = 0;
        int light_rung = 0;
    };

    enum class Work : std::uint8_t { Photo, Plain, Strokes };

    Work work_for(int x, int y) const;
    void paint_band(Rect tiles);
    void paint_plain(int column, int row);
    void paint_strokes(Rect tiles);
    const Sides& sides_of(int column, int row);
    Nib nib_at(int x, int y);
    Ink stroke_ink(const Nib& nib, bool light, Rgb colour) const;
    Ink faint_ink(int x, int y, bool calm);
    void paint_inland(Rect area);
    void touch_up(Rect square, bool has_nib, bool calm);
    void paint_shore(int column, int row);

    const PaintBox& box_;
    const Survey& survey_;
    const Image& image_;
    Frame& frame_;
    Filler filler_;
    Strokes strokes_;
    /// The marks for which plain black or white will not do.
    std::uint8_t special_marks_;
    /// For the tiles in `band_`.
    Raster<Work> work_;
    Rect band_;
    /// For each square of 4x4 pixels in `seen_`, which is what `strokes_` has looked at.
    std::vector<Sides> sides_;
    Rect seen_;
};

}  // namespace epd
