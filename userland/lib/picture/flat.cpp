// SPDX-License-Identifier: MIT
#include "picture/flat.hpp"

#include <algorithm>

#include "picture/hue.hpp"
#include "picture/kernels.hpp"

namespace epd {
namespace {

/// 0 up to `from`, 1 from `to` on.
double ramp(double value, double from, double to) {
    return std::clamp((value - from) / (to - from), 0.0, 1.0);
}

/// As Kernels::mark_colours has it.
int perceived_level(Rgb colour) {
    return (((colour.b + colour.g + 1) / 2 + colour.r + 1) / 2 + colour.g + 1) / 2;
}

double distance_from_gray(const Vec3& xyz) {
    const Vec3 opponent{0, 2.5 * (xyz[0] - xyz[1]), xyz[1] - xyz[2]};
    return std::sqrt(dot(opponent, opponent));
}

/// In a flat area, a dot in every twenty-five is a blemish and not a tint.
Mix without_specks(Mix mix) {
    float total = 0;
    for (float& share : mix) {
        share = share < 0.04F ? 0 : share;
        total += share;
    }
    for (float& share : mix) {
        share /= total;
    }
    return mix;
}

}  // namespace

bool is_nearly_white(Rgb colour) {
    return perceived_level(colour) >= least_white_level &&
           std::min({colour.r, colour.g, colour.b}) >= least_white_channel;
}

bool is_nearly_black(Rgb colour) {
    return perceived_level(colour) <= most_black_level &&
           std::max({colour.r, colour.g, colour.b}) <= most_black_channel;
}

FlatMixer::FlatMixer(InkSet inks) : inks_(std::move(inks)) {
    // RGB565 moves a level by up to this.
    constexpr int slack = 4;
    for (int i = 0; i < inks_.size(); ++i) {
        const Ink ink = inks_[i].ink;
        const int level = nominal(ink).g;
        if (!is_neutral(ink)) {
            pigments_.push_back({i, hue_of(channels(nominal(ink))).sixths,
                                 std::max(0.01, distance_from_gray(inks_[i].xyz))});
        } else if (is_gray(ink)) {
            shades_.push_back({linear(level - slack), linear(vendors_gray(ink) + slack), i});
        } else {
            shades_.push_back({linear(level), linear(level), i});
        }
    }
    std::ranges::sort(shades_, {}, &Shade::low);
}

Mix FlatMixer::gray(double light) const {
    std::size_t upper = 1;
    while (upper + 1 < shades_.size() && shades_[upper].high < light) {
        ++upper;
    }
    const Shade& dark = shades_[upper - 1];
    Mix result{};
    result[shades_[upper].ink] = ramp(light, dark.high, shades_[upper].low);
    result[dark.ink] = 1 - result[shades_[upper].ink];
    return result;
}

FlatMixer::Tint FlatMixer::tint_for(double hue) const {
    // Round the hexagon each way, to the first ink.
    std::array<const Pigment*, 2> sides{};
    std::array<double, 2> gaps{7, 7};
    for (const Pigment& pigment : pigments_) {
        const double ahead = pigment.hue >= hue ? pigment.hue - hue : pigment.hue - hue + 6;
        for (const int side : {0, 1}) {
            if (const double gap = side == 0 ? ahead : 6 - ahead; gap < gaps[side]) {
                gaps[side] = gap;
                sides[side] = &pigment;
            }
        }
    }
    const int near = gaps[0] <= gaps[1] ? 0 : 1;
    Tint tint{.nearness = 1 - ramp(gaps[near], 0.15, 0.9)};
    const double span = gaps[0] + gaps[1];
    if (span > 2.01) {
        tint.mix[sides[near]->ink] = 1;
        tint.aptness = 1 - ramp(gaps[near], 0.45, 0.95);
        return tint;
    }
    // A hue close to an ink's is that ink alone. Across the wide gaps on either side of blue, this
    // is what keeps azure blue and not teal.
    const double way = ramp(gaps[near] / span, span > 1.5 ? 0.24 : 0.15, span > 1.5 ? 0.76 : 0.85);
    const double own = (1 - way) / std::sqrt(sides[near]->strength);
    const double other = way / std::sqrt(sides[1 - near]->strength);
    tint.mix[sides[near]->ink] = own / (own + other);
    tint.mix[sides[1 - near]->ink] = other / (own + other);
    tint.aptness = 1;
    return tint;
}

Mix FlatMixer::mix(Rgb colour) const {
    if (is_nearly_white(colour) || is_nearly_black(colour)) {
        return gray(is_nearly_white(colour) ? 1 : 0);
    }
    const Vec3 light = linear(colour);
    const Hue hue = hue_of(channels(colour));
    const double colourfulness = ramp(hue.purity, 0.06, 0.12);
    if (pigments_.empty() || colourfulness == 0) {
        return without_specks(gray(luminance(light)));
    }
    const Tint tint = tint_for(hue.sixths);
    const Vec3 wanted = inks_.on_glass(light);
    const Vec3 vivid = inks_.look_of(tint.mix);
    const double black = inks_[inks_.index_of(Ink::Black)].xyz[1];

    const double for_chroma =
        distance_from_gray(wanted) / std::max(0.01, distance_from_gray(vivid));
    const double for_lightness = wanted[1] > vivid[1]
                                     ? (1 - wanted[1]) / std::max(0.01, 1 - vivid[1])
                                     : (wanted[1] - black + 0.001) / (vivid[1] - black + 0.001);
    // Inks are much darker than the colours they are named after. Kept at its own lightness,
    // bright green would be mostly white.
    const double for_name = ramp(hue.purity, 0.25, 0.75) * (0.5 + 0.5 * tint.nearness);
    const double faithful = std::clamp(std::min(1.25 * for_chroma, for_lightness), 0.0, 1.0);
    const double share = tint.aptness * colourfulness * (faithful + for_name * (1 - faithful));

    const double rest = (wanted[1] - share * vivid[1]) / std::max(1e-6, 1 - share);
    Mix result = gray((rest - black) / (1 - black));
    for (std::size_t i = 0; i < basic_inks; ++i) {
        result[i] = (1 - share) * result[i] + share * tint.mix[i];
    }
    return without_specks(result);
}

}  // namespace epd
