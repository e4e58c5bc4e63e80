// SPDX-License-Identifier: MIT
#pragma once

#include "picture/blue_noise.hpp"
#include "picture/flat.hpp"
#include "picture/raster.hpp"

namespace epd {

/// Turns flat colours into dots that depend only on their place. It remembers the latest colours,
/// since graphics have few.
class Filler {
public:
    /// Without `mixes`, each colour becomes one ink.
    Filler(const FlatMixer& mixer, bool mixes) : mixer_(mixer), mixes_(mixes) {}

    Ink ink_at(Rgb colour, int x, int y) {
        if (last_ == nullptr || last_->colour != colour) {
            last_ = &pattern_of(colour);
        }
        return last_->ink_at(x, y);
    }

    void fill(Frame& frame, Rect area, Rgb colour);

private:
    struct Pattern {
        Rgb colour;
        bool made = false;
        /// Lightest first, each with the rank of noise at which the next takes over.
        std::array<Ink, 4> inks{};
        std::array<std::uint16_t, 3> ends{};

        bool solid() const { return ends[0] >= noise_levels; }
        Ink ink_at(int x, int y) const {
            if (solid()) {
                return inks[0];
            }
            const int rank = blue_noise(x, y);
            return inks[int{rank >= ends[0]} + int{rank >= ends[1]} + int{rank >= ends[2]}];
        }
    };

    const Pattern& pattern_of(Rgb colour);

    const FlatMixer& mixer_;
    bool mixes_;
    std::array<Pattern, 256> patterns_{};
    const Pattern* last_ = nullptr;
};

}  // namespace epd
