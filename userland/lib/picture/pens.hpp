// SPDX-License-Identifier: MIT
#pragma once

#include "picture/colour.hpp"

namespace epd {

/// The inks for the dark and the light side of a stroke.
struct Pens {
    Ink dark = Ink::Black;
    Ink light = Ink::White;
};

/// Chooses two inks that stand out from each other on the glass, in the colours' hues if it can.
class PenCase {
public:
    explicit PenCase(const InkSet& inks);
    PenCase(const PenCase&) = delete;
    PenCase& operator=(const PenCase&) = delete;

    /// `dark` and `light` are the mean colours of the two sides, blurred edges included.
    Pens choose(Rgb dark, Rgb light) const;

private:
    struct Pen {
        Ink ink = Ink::Black;
        double hue = 0;
        double lightness = 0;
    };

    /// The pens for a colour, best first. The last is `plain`.
    struct Choices {
        std::array<const Pen*, 3> pens{};
        int count = 0;
        /// The colour is the first pen's name, which no lack of contrast overrules.
        bool named = false;
    };

    Choices choices_at(double hue) const;
    Choices choices_for(Rgb colour, Rgb other, const Pen& plain) const;

    Pen black_;
    Pen white_;
    std::vector<Pen> colours_;
    /// The one or two that may stand for each hue, in steps of 5 degrees.
    std::array<Choices, 72> by_hue_{};
};

}  // namespace epd
