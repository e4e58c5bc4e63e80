// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "picture/dither.hpp"
#include "picture/tone.hpp"

namespace epd {

inline bool is_shades(const Palette& inks) {
    return std::ssize(inks) == shade_count;
}

/// Dithers to sixteen grays. Neighbouring ones are too close for error diffusion to show more than
/// a threshold of blue noise does, with which a pixel depends on nothing but itself and its place.
class Shader {
public:
    /// With `spares_names`, an area that is all in nominal grays is kept whatever the tone.
    Shader(const DitherOptions& options, bool spares_names);

    void apply(const Image& image, Rect area, Frame& frame);

private:
    /// What becomes of one luma.
    struct Mix {
        /// The noise from which the second of the inks is taken.
        std::uint16_t lighter_from = 0;
        std::array<Ink, 2> inks{};
        Ink nearest{};
        /// What RGB565 makes of that gray, and is to stay it.
        Rgb tinted;
    };

    Tone tone_;
    bool spares_names_;
    std::array<Mix, 256> mixes_;
};

/// Whether `area` has nothing but the sixteen colours of the kernel's text console.
bool is_console(const Image& image, Rect area);

bool has_grays(const Frame& frame, Rect area);

/// Two levels a byte, the first in the high bits. There must be an even number of `inks`.
void pack_shades(std::span<const Ink> inks, bool backwards, std::uint8_t* bytes);

}  // namespace epd
