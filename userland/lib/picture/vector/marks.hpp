// SPDX-License-Identifier: MIT
#pragma once

// The planes from which strokes are found.

#ifdef __ARM_FEATURE_SIMD32
#include <arm_acle.h>
#endif

#include "picture/vector/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace epd::EPD_BUILD {

inline void find_luma(const Rgb* pixels, int count, std::uint8_t* luma) {
    cover(count, [=](auto tag, int x) HWY_ATTR {
        hn::Vec<decltype(tag)> r;
        hn::Vec<decltype(tag)> g;
        hn::Vec<decltype(tag)> b;
        hn::LoadInterleaved3(tag, reinterpret_cast<const std::uint8_t*>(pixels + x), r, g, b);
        hn::StoreU(hn::AverageRound(hn::AverageRound(r, b), g), tag, luma + x);
    });
}

#if HWY_TARGET == HWY_SCALAR && defined(__ARM_FEATURE_SIMD32)

/// ARMv6 has no vectors, but can treat a register as four bytes.
template <bool Greatest>
void extreme_of_three(const std::uint8_t* from, int step, int count, std::uint8_t* result) {
    const auto four_at = [](const std::uint8_t* at) {
        std::uint32_t four = 0;
        __builtin_memcpy(&four, at, sizeof four);
        return four;
    };
    const auto extreme = [](std::uint32_t a, std::uint32_t b) {
        return Greatest ? b + __uqsub8(a, b) : a - __uqsub8(a, b);
    };
#pragma GCC unroll 4
    for (int x = 0; x < count; x += 4) {
        const std::uint32_t four =
            extreme(extreme(four_at(from + x - step), four_at(from + x)), four_at(from + x + step));
        __builtin_memcpy(result + x, &four, sizeof four);
    }
}

#else

template <bool Greatest>
void extreme_of_three(const std::uint8_t* from, int step, int count, std::uint8_t* result) {
#pragma GCC unroll 2
    for (int x = 0; x < count; x += byte_lanes) {
        const auto before = hn::LoadU(bytes, from + x - step);
        const auto here = hn::LoadU(bytes, from + x);
        const auto after = hn::LoadU(bytes, from + x + step);
        hn::StoreU(Greatest ? hn::Max(hn::Max(before, here), after)
                            : hn::Min(hn::Min(before, here), after),
                   bytes, result + x);
    }
}

#endif

inline void subtract(const std::uint8_t* from, const std::uint8_t* less, int count,
                     std::uint8_t* result) {
    for (int x = 0; x < count; x += byte_lanes) {
        hn::StoreU(hn::Sub(hn::LoadU(bytes, from + x), hn::LoadU(bytes, less + x)), bytes,
                   result + x);
    }
}

inline void mark(const Neighbourhoods& around) {
    const Neighbourhoods planes = around;
    const auto at_least = [](auto value, auto least)
                              HWY_ATTR { return hn::Eq(hn::Max(value, least), value); };
    const auto all = [](auto value)
                         HWY_ATTR { return hn::Set(bytes, static_cast<std::uint8_t>(value)); };
    for (int x = 0; x < planes.count; x += byte_lanes) {
        const auto load = [x](const std::uint8_t* plane)
                              HWY_ATTR { return hn::LoadU(bytes, plane + x); };
        const auto low = load(planes.near_low);
        const auto high = load(planes.near_high);
        const auto sharp = hn::Or(at_least(load(planes.marks), all(least_stroke)),
                                  at_least(hn::Sub(high, low), all(planes.least_edge)));
        const auto faint =
            at_least(hn::Sub(load(planes.closed), load(planes.opened)), all(least_faint_stroke));
        auto marks = hn::IfThenElseZero(faint, all(Mark::Faint));
        if (byte_lanes > 1 || hn::AllTrue(bytes, sharp)) {
            // Halfway between the nearest pixels, so that a thin, pale part of a letter survives.
            // It stays clear of the extremes further out, or noise would be taken for a stroke.
            const auto darkest = load(planes.far_low);
            const auto lightest = load(planes.far_high);
            const auto quarter = hn::ShiftRight<2>(hn::Sub(lightest, darkest));
            const auto border =
                hn::Min(hn::Max(hn::AverageRound(low, high), hn::Add(darkest, quarter)),
                        hn::Sub(lightest, quarter));
            const auto luma = load(planes.luma);
            const auto light = at_least(luma, border);
            // A pale rule that passes close to a strong stroke is not lost in it.
            const auto rule = hn::Or(
                hn::And(light,
                        hn::And(hn::Eq(luma, low), at_least(hn::Sub(load(planes.closed), luma),
                                                            all(least_faint_stroke)))),
                hn::AndNot(light,
                           hn::And(hn::Eq(luma, high), at_least(hn::Sub(luma, load(planes.opened)),
                                                                all(least_faint_stroke)))));
            marks = hn::IfThenElse(hn::AndNot(rule, sharp),
                                   hn::IfThenElse(light, all(Mark::Light), all(Mark::Dark)), marks);
        }
        hn::StoreU(marks, bytes, planes.marks + x);
    }
}

}  // namespace epd::EPD_BUILD
HWY_AFTER_NAMESPACE();
