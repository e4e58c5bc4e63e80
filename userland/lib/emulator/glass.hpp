// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "emulator/pigment.hpp"
#include "emulator/ram.hpp"

namespace epd::emulator {

/// The ink, which keeps its place without power.
class Glass {
public:
    Glass(Size size, Palette inks);

    const Raster<Pigment>& pigments() const { return pigments_; }
    const Frame& frame() const { return frame_; }
    /// Grows whenever the frame may have changed.
    std::uint64_t changes() const { return changes_; }

    /// What a refresh will leave in one part of the glass.
    struct Outcome {
        Rect area;
        Raster<Pigment> pigments;
        /// Pixels that end as they began are driven too.
        bool flashes = true;
    };

    void show(const Outcome& outcome);
    /// A refresh that was cut short leaves whatever it was driving undefined.
    void spoil(const Outcome& outcome, Noise& noise);
    void keep(Archive& archive);

private:
    void set(int x, int y, Pigment pigment);

    Palette inks_;
    Raster<Pigment> pigments_;
    Frame frame_;
    std::uint64_t changes_ = 0;
};

}  // namespace epd::emulator
