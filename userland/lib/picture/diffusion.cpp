// SPDX-License-Identifier: MIT
#include "picture/diffusion.hpp"

#include <algorithm>
#include <bit>

#include "picture/blue_noise.hpp"

namespace epd {
namespace {

constexpr float negligible_share = 0.004F;

/// How diffusion goes about a method's mixes.
struct Manner {
    /// What red-green and yellow-blue count for beside luminance.
    double red_green;
    double yellow_blue;
    /// An ink with less of a mix is left out.
    float least_share;
};

/// The eye sees noise in luminance long before noise in colour, and rare dots as grain. The search
/// has an eye of its own for both.
Manner manner_of(Dither method, const InkSet& inks) {
    return method == Dither::Best
               ? Manner{2.5, 1, negligible_share}
               : Manner{1.6, 0.6, inks.mixes_grays_from_colours() ? 0.03F : negligible_share};
}

std::int16_t rounded_light(double light) {
    constexpr int lift = 4 * full_light;
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative
    return static_cast<std::int16_t>(static_cast<int>(light + lift + 0.5) - lift);
}

/// No sum in the kernels overflows 16 bits with inks inside these bounds.
DiffusionInk to_diffusion_ink(const InkSet::Member& member, const Manner& manner) {
    const auto fixed = [](double value, double bound) {
        return rounded_light(std::clamp(value, -bound, bound) * full_light);
    };
    const auto [x, y, z] = member.xyz;
    return {{fixed(y, 1.25), fixed(manner.red_green * (x - y), 0.75),
             fixed(manner.yellow_blue * (y - z), 0.75)},
            member.ink};
}

/// The nearest ink has the greatest light . ink - |ink|^2 / 2. This scales that to fill 16 bits.
void set_scores(std::span<DiffusionInk> inks) {
    constexpr double unit = 1 << coarse_bits;
    // Measured from a middle gray, the factors are smallest.
    constexpr Vec3 origin{full_light / 2.0, 0, 0};
    const auto light_of = [](const DiffusionInk& ink) {
        return Vec3{1.0 * ink.light[0], 1.0 * ink.light[1], 1.0 * ink.light[2]};
    };
    Vec3 furthest{};
    for (const DiffusionInk& ink : inks) {
        for (int c = 0; c < 3; ++c) {
            furthest[c] =
                std::max(furthest[c], std::abs(ink.light[c] - origin[c]) + error_limit + unit);
        }
    }
    double greatest = 1;
    for (const DiffusionInk& ink : inks) {
        const Vec3 way = light_of(ink) - origin;
        const Vec3 size{std::abs(way[0]), std::abs(way[1]), std::abs(way[2])};
        greatest = std::max(greatest, dot(size, furthest) + dot(way, way) / 2);
    }
    const double scale = 30000 / greatest;
    for (DiffusionInk& ink : inks) {
        Vec3 factors{};
        for (int c = 0; c < 3; ++c) {
            factors[c] = std::floor((ink.light[c] - origin[c]) * scale * unit + 0.5);
            ink.factors[c] = static_cast<std::int16_t>(factors[c]);
        }
        // Dropping the low bits takes half a unit off the light, on average.
        const Vec3 lost = Vec3{0.5, 0.5, 0.5} - (1 / unit) * origin;
        ink.offset = static_cast<std::int16_t>(dot(factors, lost) -
                                               dot(factors, factors) / (2 * scale * unit * unit));
    }
}

Shortlist shortlist_of(int barred, std::span<const DiffusionInk> inks) {
    std::vector<int> left;
    for (int i = 0; i < std::ssize(inks); ++i) {
        if ((barred >> i & 1) == 0) {
            left.push_back(i);
        }
    }
    left.resize(most_mixed_inks, left.empty() ? 0 : left.front());
    const DiffusionInk& first = inks[left.front()];
    constexpr int place = sizeof(DiffusionInk);
    constexpr int scale = place * most_diffusion_inks;
    Shortlist list{.first = left.front() * place};
    for (int rival = 1; rival < most_mixed_inks; ++rival) {
        const DiffusionInk& ink = inks[left[rival]];
        auto& terms = list.rivals[rival - 1];
        for (int c = 0; c < 3; ++c) {
            terms[c] = (first.factors[c] - ink.factors[c]) * scale;
        }
        terms[3] = (first.offset - ink.offset) * scale + left[rival] * place;
    }
    return list;
}

/// The noise that shifts the choice of ink, sheared as the strips are.
auto sheared_jitter() {
    std::array<std::int16_t, noise_levels> jitter{};
    for (int step = 0; step < noise_side; ++step) {
        for (int y = 0; y < noise_side; ++y) {
            const int rank = blue_noise(step - y * strip_lag, y) - noise_levels / 2;
            jitter[step * noise_side + y] = rank * 0.05 * full_light / noise_levels;
        }
    }
    return jitter;
}

/// Turns mixes into goals. Only the inks of the mix may be used, which keeps stray colours out of
/// edges and skies.
class GoalSetter {
public:
    GoalSetter(std::span<const DiffusionInk> inks, float least_share)
        : all_((1 << inks.size()) - 1), least_share_(least_share) {
        for (std::size_t i = 0; i < inks.size(); ++i) {
            lights_[i] =
                Light{1.0F * inks[i].light[0], 1.0F * inks[i].light[1], 1.0F * inks[i].light[2], 1};
        }
    }

    Goal goal_of(const Mix& mix) const {
        unsigned used = 0;
        Light whole{};
        for (int i = 0; i < most_diffusion_inks; ++i) {
            used |= unsigned{mix[i] >= negligible_share} << i;
            whole += mix[i] * lights_[i];
        }
        Light kept = whole;
        const auto drop = [&](int i) {
            used &= ~(1U << i);
            kept -= mix[i] * lights_[i];
        };
        for (unsigned left = used; left != 0; left &= left - 1) {
            // In the deepest tones the rare dots are all the light that there is.
            if (const int i = std::countr_zero(left);
                mix[i] < least_share_ && mix[i] * lights_[i][0] <= 0.17F * whole[0]) {
                drop(i);
            }
        }
        while (std::popcount(used) > most_mixed_inks) {
            int least = std::countr_zero(used);
            for (unsigned left = used; left != 0; left &= left - 1) {
                least = mix[std::countr_zero(left)] < mix[least] ? std::countr_zero(left) : least;
            }
            drop(least);
        }
        // The search comes as near as the inks that are left can. Diffusion would only pile up
        // error.
        const Light aim = least_share_ > negligible_share ? kept / kept[3] : whole;
        return {static_cast<std::int16_t>((all_ & ~used) |
                                          (std::has_single_bit(used) ? solid_goal : 0)),
                {rounded_light(aim[0]), rounded_light(aim[1]), rounded_light(aim[2])}};
    }

private:
    /// The three channels, and the share.
    using Light = float __attribute__((vector_size(16)));

    std::array<Light, most_diffusion_inks> lights_{};
    unsigned all_;
    float least_share_;
};

}  // namespace

GoalTable::GoalTable(const Palette& palette, Purpose purpose) {
    const InkSet set(palette);
    channels = set.has_colour() ? 3 : 1;
    const Manner manner = manner_of(purpose.method, set);
    for (int i = 0; i < set.size(); ++i) {
        inks.push_back(to_diffusion_ink(set[i], manner));
    }
    set_scores(inks);
    for (int barred = 0; channels == 3 && barred < 1 << set.size(); ++barred) {
        shortlists.push_back(shortlist_of(barred, inks));
    }
    const GoalSetter setter(inks, manner.least_share);
    cells.reserve(table_cells);
    mix_cells(set, purpose, [&](std::span<const Mix> mixes) {
        for (const Mix& mix : mixes) {
            cells.push_back(setter.goal_of(mix));
        }
    });
}

void diffuse(const Kernels& kernels, const GoalTable& table, const Image& image, Rect area,
             Frame& frame) {
    // Sparse dots come only once error has built up. So that no edge is left without them, the
    // picture is continued above and to its sides. Every count of lanes divides `run_up`.
    constexpr int run_up = 16;
    constexpr int side = 6;
    constexpr int left = strip_margin + side;
    static const auto jitter = sheared_jitter();
    const int width = area.width;
    const int stride = width + 2 * left;
    // Cell 0 is black, which is always solid.
    Raster<std::uint16_t> cells({stride, kernels.lanes});
    Frame inks({stride, kernels.lanes});
    Raster<std::int16_t> errors({table.channels, stride});
    for (int top = 0; top < run_up + area.height; top += kernels.lanes) {
        const int rows = std::min(kernels.lanes, run_up + area.height - top);
        for (int row = 0; row < rows; ++row) {
            std::uint16_t* line = &cells.at(left, row);
            const int y = area.y + std::max(0, top + row - run_up);
            find_cells(kernels, image.row(y).subspan(area.x, width), 0, top + row, line);
            std::fill_n(line - side, side, line[0]);
            std::fill_n(line + width, side, line[width - 1]);
        }
        kernels.diffuse({.inks = table.inks.data(),
                         .ink_count = static_cast<int>(table.inks.size()),
                         .channels = table.channels,
                         .table = table.cells.data(),
                         .shortlists = table.shortlists.data(),
                         .width = width + 2 * side,
                         .stride = stride,
                         .cells = &cells.at(strip_margin, 0),
                         .result = &inks.at(strip_margin, 0),
                         .errors = &errors.at(0, strip_margin),
                         .jitter = &jitter[top % noise_side],
                         .phase = top * strip_lag % noise_side});
        for (int row = 0; row < rows && top >= run_up; ++row) {
            std::copy_n(&inks.at(left, row), width, &frame.at(area.x, area.y + top + row - run_up));
        }
    }
}

}  // namespace epd
