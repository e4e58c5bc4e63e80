// SPDX-License-Identifier: MIT
#pragma once

// Error diffusion without vectors: a strip of one row, with the same result as strip.hpp.

#include "picture/vector/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace epd::EPD_BUILD {

/// What the pixels so far leave to the next and to the row below, in one channel and in eighths.
struct Carry {
    int last = 0;
    int behind = 0;

    /// The light that is wanted, in eighths.
    HWY_INLINE int wanted(int light, int from_above) const {
        constexpr int limit = 8 * error_limit;
        const int carried = from_above + 3 * last;
#ifdef __ARM_FEATURE_SIMD32
        return 8 * light + __ssat(carried, __builtin_ctz(2 * limit));
#else
        // The limit is seldom met, and a branch keeps it out of the way from pixel to pixel.
        if (__builtin_expect_with_probability(static_cast<unsigned>(carried + limit) < 2 * limit, 1,
                                              0.999)) {
            return 8 * light + carried;
        }
        return 8 * light + (carried < 0 ? -limit : limit - 1);
#endif
    }

    /// Returns all that the row below gets one pixel back.
    HWY_INLINE std::int16_t spread(int error) {
        const int done = behind + error;
        behind = last + 3 * error;
        last = error;
        return static_cast<std::int16_t>(done);
    }
};

HWY_INLINE const DiffusionInk* nearest_colour(const DiffusionInk* inks, const Shortlist& list,
                                              const int* eighths) {
    const auto shortfall = [&](const std::int32_t* rival) {
        constexpr int bits = 3 + coarse_bits;
        return rival[3] + (eighths[0] >> bits) * rival[0] + (eighths[1] >> bits) * rival[1] +
               (eighths[2] >> bits) * rival[2];
    };
    const auto least = [](int a, int b) { return a < b ? a : b; };
    int other_pair = least(shortfall(list.rivals[1]), shortfall(list.rivals[2]));
    // Keeps the compiler from comparing one after another, for which the next pixel would wait.
    asm("" : "+r"(other_pair));
    const unsigned best = least(least(list.first, shortfall(list.rivals[0])), other_pair);
    return reinterpret_cast<const DiffusionInk*>(
        reinterpret_cast<const char*>(inks) + best % (sizeof(DiffusionInk) * most_diffusion_inks));
}

/// A pixel that is not solid may use two neighbours.
HWY_INLINE const DiffusionInk* nearest_gray(const DiffusionInk* inks, int barred, int wanted) {
    const DiffusionInk* dark = inks + __builtin_ctz(~barred);
    return dark + int{wanted > (dark[0].light[0] + dark[1].light[0]) / 2};
}

template <int Channels>
void diffuse_row(const Strip strip) {
    Carry carries[Channels];
    std::int16_t* errors = strip.errors;
    // One pixel of the margin passes the last error down.
    const int end = strip.width + 1;
#pragma GCC unroll 2
    for (int x = 0; x < end; ++x, errors += Channels) {
        const Goal& goal = strip.table[strip.cells[x]];
        if ((goal.barred & solid_goal) != 0) {
            strip.result[x] = strip.inks[__builtin_ctz(~goal.barred)].ink;
            for (int c = 0; c < Channels; ++c) {
                errors[c - Channels] = carries[c].spread(0);
            }
            continue;
        }
        int wanted[Channels];
        for (int c = 0; c < Channels; ++c) {
            wanted[c] = carries[c].wanted(goal.light[c], errors[c]);
        }
        const DiffusionInk* ink = nullptr;
        if constexpr (Channels == 3) {
            ink = nearest_colour(strip.inks, strip.shortlists[goal.barred], wanted);
        } else {
            ink = nearest_gray(strip.inks, goal.barred,
                               (wanted[0] >> 3) + strip.jitter[((x + strip.phase) & 63) * 64]);
        }
        for (int c = 0; c < Channels; ++c) {
            errors[c - Channels] = carries[c].spread((wanted[c] >> 3) - ink->light[c]);
        }
        strip.result[x] = ink->ink;
    }
}

inline void diffuse(const Strip& strip) {
    if (strip.channels == 3) {
        diffuse_row<3>(strip);
    } else {
        diffuse_row<1>(strip);
    }
}

}  // namespace epd::EPD_BUILD
HWY_AFTER_NAMESPACE();
