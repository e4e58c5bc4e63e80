// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>

#include "picture/kernels.hpp"
#include "picture/raster.hpp"

namespace epd {

/// Finds the strokes and edges in a part of a picture. A stroke is what is at most 12 pixels wide
/// and darker or lighter than both its sides: what an opening or a closing of the luma removes. The
/// gaps between letters are strokes too, so light on dark needs no case of its own.
class Strokes {
public:
    /// A pixel's mark depends on no pixel further away than this.
    static constexpr int reach = 14;

    /// An edge is outlined if its step in luma is `least_edge` or more. No area is larger than
    /// `most`.
    Strokes(const Kernels& kernels, const Image& image, int least_edge, Size most);

    /// Looks at `area`, and forgets the last.
    void find(Rect area);

    /// The bits of Mark, from (x, y) of the picture to the right.
    const std::uint8_t* marks(int x, int y) const { return at(Marks, x, y); }
    /// From one row of those to the next.
    int stride() const { return bounds_.width; }

    /// Whether a pixel that is marked Ridge is on a rule, and if so whether on a light one. Where
    /// it is `calm` there is no JPEG ringing to beware of, and a rule may bend.
    std::optional<bool> rule_at(int x, int y, bool calm) const;
    /// The luma that the pixel would have without the light strokes, or without the dark ones.
    int ground_of(bool light, int x, int y) const { return *at(light ? Opened : Closed, x, y); }

private:
    enum Plane {
        Luma,
        NearLow,
        NearHigh,
        FarLow,
        FarHigh,
        Opened,
        Closed,
        Depths,
        Marks,
        Scratch,
        Planes
    };

    struct alignas(64) Line {
        std::uint8_t bytes[64];
    };

    const std::uint8_t* at(Plane plane, int x, int y) const {
        return data(plane) + (y - bounds_.y) * bounds_.width + x - bounds_.x;
    }
    /// Each plane has two lines before it, for the vectors that run over its ends.
    std::size_t start_of(Plane plane) const { return 2 + plane * (plane_lines_ + 2); }
    std::uint8_t* data(Plane plane) const {
        return reinterpret_cast<std::uint8_t*>(&lines_[start_of(plane)]);
    }
    void load();
    void filter(Extreme extreme, Plane from, int near, int far, Plane to, int spare_rows);

    const Kernels& kernels_;
    const Image& image_;
    int least_edge_;
    /// The area with its reach, which may go beyond the picture.
    Rect bounds_;
    std::size_t plane_lines_;
    /// What is never written reaches only the margins.
    std::unique_ptr<Line[]> lines_;
};

}  // namespace epd
