// SPDX-License-Identifier: MIT
#include "picture/pens.hpp"

#include <algorithm>

#include "picture/hue.hpp"

namespace epd {
namespace {

/// In L*. Red on black has about 22, which reads badly at the size of text.
constexpr double least_pen_contrast = 35;

/// Slate and the Solarized text colours have less, and count as gray.
constexpr int least_coloured_spread = 56;

/// Whether `colour` is a blend of `ground` and `name`, as the thin parts of a stroke are.
bool lies_towards(Rgb colour, Rgb ground, Rgb name) {
    constexpr std::int64_t slack = 16;
    const auto product = [ground](Rgb a, Rgb b) -> std::int64_t {
        return (a.r - ground.r) * (b.r - ground.r) + (a.g - ground.g) * (b.g - ground.g) +
               (a.b - ground.b) * (b.b - ground.b);
    };
    const std::int64_t way = product(name, name);
    const std::int64_t along = product(colour, name);
    return 2 * along > way && product(colour, colour) * way - along * along < slack * slack * way;
}

/// As hue_of(), but in whole steps and without floating point.
int hue_step(Rgb colour, int steps_a_sixth) {
    const auto [r, g, b] = colour;
    const int high = std::max({r, g, b});
    const int span = spread_of(colour);
    const int way = high == r   ? g - b + (g < b ? 6 * span : 0)
                    : high == g ? b - r + 2 * span
                                : r - g + 4 * span;
    return way * steps_a_sixth / span;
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
    for (std::size_t step = 0; step < by_hue_.size() && !colours_.empty(); ++step) {
        by_hue_[step] = choices_at((step + 0.5) * 6 / by_hue_.size());
    }
}

PenCase::Choices PenCase::choices_at(double hue) const {
    Choices choices;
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
    return choices;
}

PenCase::Choices PenCase::choices_for(Rgb colour, Rgb other, const Pen& plain) const {
    Choices choices;
    if (spread_of(colour) >= least_coloured_spread) {
        choices = by_hue_[hue_step(colour, by_hue_.size() / 6)];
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

[[gnu::flatten]] Pens PenCase::choose(Rgb dark, Rgb light) const {
    if (std::max(spread_of(dark), spread_of(light)) < least_coloured_spread) {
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
