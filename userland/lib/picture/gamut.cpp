// SPDX-License-Identifier: MIT
#include "picture/gamut.hpp"

#include <algorithm>
#include <cmath>

#include "base/ranges.hpp"
#include "picture/hue.hpp"

namespace epd {
namespace {

/// Green and blue ink are the darkest, so their hues are the first to wash out.
double pull_start(Ink ink) {
    return ink == Ink::Green ? 0.3 : ink == Ink::Blue ? 0.2 : 0.65;
}

/// How a method trades colour for smoothness.
struct Taste {
    /// What a unit of variance in L* costs, against a unit of squared error.
    double grain_price;
    /// How much dearer that is at black than at middle gray, and how much cheaper at white.
    double grain_slope;
    /// What variance in a* and b* counts for beside it.
    double colour_grain;
    /// What an error in hue counts for beside one in lightness.
    double hue_weight;
    /// Added to the L* of the middle tones, where darker mixes would need lone white dots.
    double lift;
    /// How readily foliage is darkened to stay green.
    double greening;
};

/// Diffusion is tuned for detail. The search weighs grain by itself.
Taste taste_of(Dither method) {
    switch (method) {
    case Dither::Best:
        return {0.004, 0, 0.26, 1.8, 0, 0.01};
    case Dither::Stable:
        return {0.026, 0, 0.26, 1.8, 0, 0.01};
    default:
        return {0.11, 0.9, 0.4, 1.15, 2.5, 0.005};
    }
}

/// Decides what each colour of a picture should look like on the glass.
class Aimer {
public:
    Aimer(const InkSet& inks, Dither method) : inks_(inks), taste_(taste_of(method)) {
        for (int i = 0; i < inks.size(); ++i) {
            if (!is_neutral(inks[i].ink)) {
                const Rgb colour = nominal(inks[i].ink);
                pulls_.push_back({i, hue_of(channels(colour)).sixths,
                                  inks[i].lab - to_lab(inks.on_glass(linear(colour))).lab,
                                  pull_start(inks[i].ink)});
            }
        }
        if (inks.mixes_grays_from_colours()) {
            // On a deep black any dot is dear, and the full price would blot out the shadows.
            const double black = inks[inks.index_of(Ink::Black)].xyz[1];
            taste_.grain_price *= std::min(1.0, 0.2 + 25 * black);
            taste_.grain_slope *= std::min(1.0, 30 * black);
            // Blur and the limits of the gamut both take chroma away, so a little more is asked
            // for.
            boost_ = {1, 1.05, 1.05};
        } else {
            taste_.grain_price = taste_.lift = 0;
        }
        for (Pull& pull : pulls_) {
            for (const Pull& other : pulls_) {
                const double gap = turn(pull.hue, other.hue);
                double& reach = pull.reach[gap > 0 ? 1 : 0];
                reach = gap == 0 ? reach : std::min(reach, std::abs(gap));
            }
        }
    }

    Aim aim(const Vec3& srgb, const Vec3& light) const {
        const Vec3 grain_weights{1, taste_.colour_grain, taste_.colour_grain};
        const Vec3 xyz = inks_.on_glass(light);
        const LabPoint here = to_lab(xyz);
        const Hue hue = hue_of(srgb);
        Aim result;
        result.lab = deepen_green(boost_ * here.lab + pull_on(hue));
        const double black = inks_[inks_.index_of(Ink::Black)].lab[0];
        const double tone = (result.lab[0] - black) / (100 - black);
        result.lab[0] += taste_.lift * 4 * tone * (1 - tone);
        const double price = taste_.grain_price * (1 + taste_.grain_slope * (1 - here.lab[0] / 50));
        result.metric = metric_at(result.lab);
        for (int i = 0; i < inks_.size(); ++i) {
            // Dots far from the colour around them show as grain, white ones in the dark most.
            const Vec3 speck = here.change(inks_[i].xyz - xyz);
            result.price[i] = price * dot(grain_weights, speck * speck);
        }
        return result;
    }

private:
    /// The way from a nominal colour to its ink, and the hues on each side that follow it.
    struct Pull {
        int ink = 0;
        double hue = 0;
        Vec3 way{};
        /// The purity at which it sets in.
        double start = 0;
        std::array<double, 2> reach{1.25, 1.25};

        /// 1 at the ink's own hue, 0 at the end of its reach.
        double nearness(Hue other) const {
            const double gap = turn(hue, other.sixths);
            return 1 - std::abs(gap) / reach[gap > 0 ? 1 : 0];
        }
    };

    /// Inks are much darker than the vivid colours they are named after. Kept at its own lightness,
    /// bright green would be mostly white; so the more vivid a colour, the more it follows its ink.
    Vec3 pull_on(Hue hue) const {
        Vec3 total{};
        for (const Pull& pull : pulls_) {
            const double excess = std::max(0.0, (hue.purity - pull.start) / (1 - pull.start));
            total = total + std::max(0.0, pull.nearness(hue)) * excess * excess * pull.way;
        }
        return total;
    }

    /// Foliage is much lighter than green ink. It reads better darker than it does as khaki.
    Vec3 deepen_green(Vec3 lab) const {
        if (const int green = inks_.index_of(Ink::Green); green >= 0) {
            // A strong green ink needs no such help.
            const double weakness = std::clamp(2 + inks_[green].lab[1] / 20, 0.0, 1.0);
            const double force =
                taste_.greening * weakness * std::max(0.0, 2 * std::min(0.0, lab[2]) - lab[1]);
            lab[0] -= std::max(0.0, lab[0] - inks_[green].lab[0]) * force / (1 + force);
        }
        return lab;
    }

    /// Errors in lightness, chroma and hue, weighted much as CIEDE2000 does.
    std::array<Vec3, 3> metric_at(const Vec3& lab) const {
        const double chroma = chroma_of(lab);
        const double cosine = chroma > 0 ? lab[1] / chroma : 1;
        const double sine = chroma > 0 ? lab[2] / chroma : 0;
        // A tint shows most on a gray.
        const double neutrality = std::max(0.0, 1 - chroma / 12) * (1.8 - taste_.hue_weight);
        const double along = (0.9 + neutrality / 2) / (1 + 0.033 * chroma);
        const double across = (taste_.hue_weight + neutrality) / (1 + 0.015 * chroma);
        return {
            {{1, 0, 0}, {0, along * cosine, along * sine}, {0, -across * sine, across * cosine}}};
    }

    const InkSet& inks_;
    Taste taste_;
    Vec3 boost_{1, 1, 1};
    std::vector<Pull> pulls_;
};

Shares rounded(const PerInk& mix) {
    Shares shares{};
    ranges::transform(mix, shares.begin(), [](double share) {
        // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative
        return static_cast<std::uint16_t>(share * whole_share + 0.5);
    });
    return shares;
}

}  // namespace

std::vector<Shares> map_gamut(const InkSet& inks, Dither method) {
    constexpr double step = 255.0 / (gamut_side - 1);
    std::array<double, gamut_side> light{};
    for (int i = 0; i < gamut_side; ++i) {
        light[i] = linear(i * step);
    }
    const Aimer aimer(inks, method);
    std::vector<Shares> nodes;
    nodes.reserve(gamut_side * gamut_side * gamut_side);
    // Each search starts from the answer for the node one step less red.
    std::vector<PerInk> plane(gamut_side * gamut_side, PerInk{1});
    for (int r = 0; r < gamut_side; ++r) {
        for (int g = 0; g < gamut_side; ++g) {
            for (int b = 0; b < gamut_side; ++b) {
                const Aim aim =
                    aimer.aim({r * step, g * step, b * step}, {light[r], light[g], light[b]});
                PerInk& mix = plane[g * gamut_side + b];
                mix = best_mix(inks, aim, mix);
                nodes.push_back(rounded(mix));
            }
        }
    }
    return nodes;
}

Vec3 look_in_gamut(const InkSet& inks, std::span<const Shares> nodes, Rgb colour) {
    const Vec3 place = (gamut_side - 1) / 255.0 * channels(colour);
    Mix mix{};
    for (int corner = 0; corner < 8; ++corner) {
        int node = 0;
        double weight = 1.0 / whole_share;
        for (int axis = 0; axis < 3; ++axis) {
            const int at =
                std::min(static_cast<int>(place[axis]), gamut_side - 2) + (corner >> axis & 1);
            node = node * gamut_side + at;
            weight *= 1 - std::abs(place[axis] - at);
        }
        for (std::size_t i = 0; i < basic_inks; ++i) {
            mix[i] += weight * nodes[node][i];
        }
    }
    return inks.look_of(mix);
}

int plain_ink(const InkSet& inks, const Vec3& srgb) {
    // Ties go to colour: a dark green line is better green than black.
    constexpr double colour_bias = 1.6;
    constexpr double hue_reach = 1.01;
    const Hue hue = hue_of(srgb);
    const auto [low, high] = std::ranges::minmax(srgb);
    const bool vivid = colour_bias * (high - low) > std::max(low, 255 - high);
    const double gray = dot(srgb, {0.299, 0.587, 0.114});

    int best = 0;
    double least = 1e9;
    for (int i = 0; i < inks.size(); ++i) {
        const Vec3 colour = channels(nominal(inks[i].ink));
        double distance = hue_reach + std::abs(gray - colour[0]);
        if (!is_neutral(inks[i].ink)) {
            distance = vivid ? std::abs(turn(hue.sixths, hue_of(colour).sixths)) : 1e9;
            distance = stands_for(inks[i].ink, distance) ? distance : 1e9;
        }
        if (distance < least) {
            least = distance;
            best = i;
        }
    }
    return best;
}

}  // namespace epd
