// SPDX-License-Identifier: MIT
#pragma once

#include "picture/colour.hpp"

namespace epd {

/// Whether a ground is so nearly white, or black, that dots in it would only be dirt.
bool is_nearly_white(Rgb colour);
bool is_nearly_black(Rgb colour);

/// Mixes the flat colours of graphics. A colour gets only the inks on either side of its hue, with
/// black or white. Hue comes first, then lightness, then chroma.
class FlatMixer {
public:
    explicit FlatMixer(InkSet inks);

    Mix mix(Rgb colour) const;
    const InkSet& inks() const { return inks_; }

private:
    struct Pigment {
        int ink = 0;
        double hue = 0;
        /// How far it is from gray, in linear light.
        double strength = 0;
    };

    /// A gray is solid `ink` from `low` to `high`, in linear light.
    struct Shade {
        double low = 0;
        double high = 0;
        int ink = 0;
    };

    /// The inks that stand for a hue.
    struct Tint {
        Mix mix{};
        /// 1 if they can make it, down to 0 if they are no use.
        double aptness = 0;
        /// 1 at an ink's own hue.
        double nearness = 0;
    };

    Tint tint_for(double hue) const;
    Mix gray(double light) const;

    InkSet inks_;
    std::vector<Pigment> pigments_;
    std::vector<Shade> shades_;
};

}  // namespace epd
