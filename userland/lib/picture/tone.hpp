// SPDX-License-Identifier: MIT
#pragma once

#include <functional>

#include "picture/dither.hpp"

namespace epd {

/// Saturation, contrast and brightness, with the meanings that CSS filters give them.
class Tone {
public:
    /// The chroma that a colour has on the glass.
    using Chroma = std::function<double(Rgb)>;

    /// Fails if a factor is outside 0 to 4. Beyond the inks' reach, a more saturated colour may
    /// come out duller. Given `chroma`, each colour's saturation stops before it does.
    explicit Tone(const DitherOptions& options, Chroma chroma = {});

    bool changes_nothing() const { return neutral_; }
    Rgb apply(Rgb colour);

private:
    struct Stop {
        Rgb colour;
        std::int16_t factor = -1;
    };

    Rgb toned(Rgb colour, int factor) const;
    int search_factor(Rgb colour) const;

    bool neutral_;
    int saturation_ = 0;
    std::array<std::uint8_t, 256> curve_{};
    Chroma chroma_;
    /// The factors that were found last.
    std::vector<Stop> stops_;
};

/// Exchanges light and dark, and keeps each hue: red stays red.
Rgb inverted(Rgb colour);
void invert(Image& image);

}  // namespace epd
