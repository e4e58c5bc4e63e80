// SPDX-License-Identifier: MIT
#include "picture/pens.hpp"

#include <algorithm>

#include "picture/hue.hpp"

namespace epd {
namespace {

/// In L*. Red on black has about 22, which reads badly at the size of text.
constexpr double least_pen_contrast = 35;

/// Slate and the Solarized text colours have less, and count as gray.
constexpr int least_vivid_spread = 56;

/// Whether `colour` is a blend of `ground` and `name`, as the thin parts of a stroke are.
bool lies_towards(Rgb colour, Rgb ground, Rgb name) {
    constexpr double slack = 16;
    const Vec3 way = channels(name) - channels(ground);
    const Vec3 gone = channels(colour) - channels(ground);
    const double share = dot(gone, way) / std::max(1.0, dot(way, way));
    const Vec3 miss = gone - share * way;
    return share > 0.5 && dot(miss, miss) < slack * slack;
}

}  // namespace

PenCase::PenCase(const InkSet& inks) {
    for (int i = 0; i < inks.size(); ++i) {
        const Ink ink = inks[i].ink;
        const Pen pen{ink, hue_of(channels(nominal(ink))).sixths, inks[i].lab[0]};
        if (!is_neutral(ink)) {
            colours_.push_back(pen);
        } else if (!is_gray(ink)) {
            (ink == Ink::Black ? black_ : white_) = pen;
        }
    }
}

PenCase::Choices PenCase::choices_for(Rgb colour, Rgb other, const Pen& plain) const {
    Choices choices;
    if (spread_of(colour) >= least_vivid_spread) {
        const double hue = hue_of(channels(colour)).sixths;
        std::array<double, 2> gaps{9, 9};
        for (const Pen& pen : colours_) {
            const double gap = std::abs(turn(hue, pen.hue));
            if (gap >= gaps[1] || !stands_for(pen.ink, gap)) {
                continue;
            }
            gaps[1] = gap;
            choices.pens[1] = &pen;
            if (gap < gaps[0]) {
                std::swap(gaps[0], gaps[1]);
                std::swap(choices.pens[0], choices.pens[1]);
            }
            choices.count = std::min(2, choices.count + 1);
        }
        choices.named =
            choices.count > 0 && lies_towards(colour, other, nominal(choices.pens[0]->ink));
    }
    if (choices.named) {
        choices.count = 1;
    } else {
        choices.pens[choices.count++] = &plain;
    }
    return choices;
}

Pens PenCase::choose(Rgb dark, Rgb light) const {
    if (std::max(spread_of(dark), spread_of(light)) < least_vivid_spread) {
        return {};
    }
    const Choices darks = choices_for(dark, light, black_);
    const Choices lights = choices_for(light, dark, white_);
    // Most inks are dark, so the light side gives way first.
    for (const Pen* low : std::span(darks.pens).first(darks.count)) {
        for (const Pen* high : std::span(lights.pens).first(lights.count)) {
            if (high->lightness - low->lightness >= least_pen_contrast) {
                return {low->ink, high->ink};
            }
        }
    }
    // One side is named, and stays.
    return {darks.pens[darks.count - 1]->ink, lights.pens[lights.count - 1]->ink};
}

}  // namespace epd
