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

    HWY_INLINE int wanted(int light, int from_above) const {
        const int carried = (from_above + 3 * last) >> 3;
        return light + HWY_MIN(HWY_MAX(carried, -error_limit), error_limit - 1);
    }

    /// Returns all that the row below gets one pixel back.
    HWY_INLINE std::int16_t spread(int error) {
        const int done = behind + error;
        behind = last + 3 * error;
        last = error;
        return static_cast<std::int16_t>(done);
    }
};

HWY_INLINE int nearest_colour(const Shortlist& list, const int* wanted) {
    int best = list.first;
    for (const auto& rival : list.rivals) {
        const int score = rival[3] + (wanted[0] >> coarse_bits) * rival[0] +
                          (wanted[1] >> coarse_bits) * rival[1] +
                          (wanted[2] >> coarse_bits) * rival[2];
        best = HWY_MAX(best, score);
    }
    return ~best & (most_diffusion_inks - 1);
}

/// A pixel that is not solid may use two neighbours.
HWY_INLINE int nearest_gray(const DiffusionInk* inks, int barred, int wanted) {
    const int dark = __builtin_ctz(~barred);
    return dark + (wanted > (inks[dark].light[0] + inks[dark + 1].light[0]) / 2 ? 1 : 0);
}

template <int Channels>
void diffuse_row(const Strip strip) {
    Carry carries[Channels];
    std::int16_t* errors = strip.errors;
    // One pixel of the margin passes the last error down.
    for (int x = 0; x <= strip.width; ++x, errors += Channels) {
        const Target& target = strip.table[strip.cells[x]];
        if ((target.barred & solid_target) != 0) {
            strip.result[x] = strip.inks[__builtin_ctz(~target.barred)].ink;
            for (int c = 0; c < Channels; ++c) {
                errors[c - Channels] = carries[c].spread(0);
            }
            continue;
        }
        int wanted[Channels];
        for (int c = 0; c < Channels; ++c) {
            wanted[c] = carries[c].wanted(target.light[c], errors[c]);
        }
        int index = 0;
        if constexpr (Channels == 3) {
            index = nearest_colour(strip.shortlists[target.barred], wanted);
        } else {
            index = nearest_gray(strip.inks, target.barred,
                                 wanted[0] + strip.jitter[((x + strip.phase) & 63) * 64]);
        }
        const DiffusionInk& ink = strip.inks[index];
        for (int c = 0; c < Channels; ++c) {
            errors[c - Channels] = carries[c].spread(wanted[c] - ink.light[c]);
        }
        strip.result[x] = ink.ink;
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
