// SPDX-License-Identifier: MIT
#pragma once

// The planes from which strokes are found.

#include "picture/vector/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace epd::EPD_BUILD {

inline void find_luma(const Rgb* pixels, int count, std::uint8_t* luma) {
    cover(count, [=](auto tag, int x) HWY_ATTR {
        hn::Vec<decltype(tag)> r;
        hn::Vec<decltype(tag)> g;
        hn::Vec<decltype(tag)> b;
        hn::LoadInterleaved3(tag, reinterpret_cast<const std::uint8_t*>(pixels + x), r, g, b);
        const auto middle = hn::AverageRound(hn::Min(hn::Min(r, g), b), hn::Max(hn::Max(r, g), b));
        hn::StoreU(hn::AverageRound(hn::AverageRound(hn::AverageRound(r, b), g), middle), tag,
                   luma + x);
    });
}

template <typename Values>
HWY_INLINE auto at_least(Values value, Values least) {
    return hn::Eq(hn::Max(value, least), value);
}

inline void mark_colours(const Rgb* pixels, int count, std::uint8_t* marks) {
    cover(count, [=](auto tag, int x) HWY_ATTR {
        const auto all = [tag](int value)
                             HWY_ATTR { return hn::Set(tag, static_cast<std::uint8_t>(value)); };
        hn::Vec<decltype(tag)> r;
        hn::Vec<decltype(tag)> g;
        hn::Vec<decltype(tag)> b;
        hn::LoadInterleaved3(tag, reinterpret_cast<const std::uint8_t*>(pixels + x), r, g, b);
        const auto level = hn::AverageRound(hn::AverageRound(hn::AverageRound(b, g), r), g);
        const auto low = hn::Min(hn::Min(r, g), b);
        const auto high = hn::Max(hn::Max(r, g), b);
        const auto white = hn::And(at_least(level, all(least_white_level)),
                                   at_least(low, all(least_white_channel)));
        const auto black = hn::And(at_least(all(most_black_level), level),
                                   at_least(all(most_black_channel), high));
        const auto tinted = hn::IfThenElse(at_least(hn::Sub(high, low), all(least_vivid_spread)),
                                           all(Tinted | Vivid), all(Tinted));
        hn::StoreU(hn::IfThenElse(white, all(Light), hn::IfThenZeroElse(black, tinted)), tag,
                   marks + x);
    });
}

#if HWY_TARGET == HWY_SCALAR && defined(__ARM_FEATURE_SIMD32)

/// ARMv6 has no vectors, but can treat a register as four bytes.
struct Pack {
    static constexpr int size = 4;
    static HWY_INLINE std::uint32_t load(const std::uint8_t* at) {
        std::uint32_t four = 0;
        __builtin_memcpy(&four, at, sizeof four);
        return four;
    }
    static HWY_INLINE void store(std::uint32_t four, std::uint8_t* at) {
        __builtin_memcpy(at, &four, sizeof four);
    }
    template <bool Greatest>
    static HWY_INLINE std::uint32_t extreme(std::uint32_t a, std::uint32_t b) {
        return Greatest ? b + __uqsub8(a, b) : a - __uqsub8(a, b);
    }
};

#else

struct Pack {
    using Values = hn::Vec<Bytes>;
    static constexpr int size = byte_lanes;
    static HWY_INLINE Values load(const std::uint8_t* at) { return hn::LoadU(bytes, at); }
    static HWY_INLINE void store(Values values, std::uint8_t* at) { hn::StoreU(values, bytes, at); }
    template <bool Greatest>
    static HWY_INLINE Values extreme(Values a, Values b) {
        return Greatest ? hn::Max(a, b) : hn::Min(a, b);
    }
};

#endif

template <bool Greatest>
void extreme(const std::uint8_t* from, int near, int far, int count, std::uint8_t* result) {
    const auto with_pair = [from](auto values, int x, int step) HWY_ATTR {
        return Pack::extreme<Greatest>(Pack::extreme<Greatest>(values, Pack::load(from + x - step)),
                                       Pack::load(from + x + step));
    };
    if (far == 0) {
#pragma GCC unroll 2
        for (int x = 0; x < count; x += Pack::size) {
            Pack::store(with_pair(Pack::load(from + x), x, near), result + x);
        }
        return;
    }
#pragma GCC unroll 2
    for (int x = 0; x < count; x += Pack::size) {
        Pack::store(with_pair(with_pair(Pack::load(from + x), x, near), x, far), result + x);
    }
}

inline void subtract(const std::uint8_t* from, const std::uint8_t* less, int count,
                     std::uint8_t* result) {
    for (int x = 0; x < count; x += byte_lanes) {
        hn::StoreU(hn::Sub(hn::LoadU(bytes, from + x), hn::LoadU(bytes, less + x)), bytes,
                   result + x);
    }
}

inline void mark(const Neighbourhoods& around) {
    const Neighbourhoods planes = around;
    const auto all = [](int value)
                         HWY_ATTR { return hn::Set(bytes, static_cast<std::uint8_t>(value)); };
    const auto is_faint = [&](auto depth)
                              HWY_ATTR { return at_least(depth, all(least_faint_stroke)); };
    for (int x = 0; x < planes.count; x += byte_lanes) {
        const auto load = [x](const std::uint8_t* plane)
                              HWY_ATTR { return hn::LoadU(bytes, plane + x); };
        const auto low = load(planes.near_low);
        const auto high = load(planes.near_high);
        const auto sharp = hn::Or(at_least(load(planes.depths), all(least_stroke)),
                                  at_least(hn::Sub(high, low), all(planes.least_edge)));
        const auto faint = is_faint(hn::Sub(load(planes.closed), load(planes.opened)));
        if (hn::AllFalse(bytes, hn::Or(sharp, faint))) {
            continue;
        }
        // Halfway between the nearest pixels, so that a thin, pale part of a letter survives. It
        // stays clear of the extremes further out, or noise would be taken for a stroke.
        const auto luma = load(planes.luma);
        const auto darkest = load(planes.far_low);
        const auto lightest = load(planes.far_high);
        const auto quarter = hn::ShiftRight<2>(hn::Sub(lightest, darkest));
        const auto light =
            at_least(luma, hn::Min(hn::Max(hn::AverageRound(low, high), hn::Add(darkest, quarter)),
                                   hn::Sub(lightest, quarter)));

        const auto west = load(planes.luma - 2);
        const auto east = load(planes.luma + 2);
        const auto north = load(planes.luma - 2 * planes.stride);
        const auto south = load(planes.luma + 2 * planes.stride);
        const auto darker =
            is_faint(hn::SaturatedSub(hn::Max(hn::Min(west, east), hn::Min(north, south)), luma));
        const auto lighter =
            is_faint(hn::SaturatedSub(luma, hn::Min(hn::Max(west, east), hn::Max(north, south))));
        const auto ridge = hn::And(faint, hn::Or(darker, lighter));
        // A pale rule that passes close to a strong stroke is not lost in its other side.
        const auto passes =
            hn::And(faint, hn::Or(hn::And(hn::And(light, darker), hn::Eq(luma, low)),
                                  hn::And(hn::AndNot(light, lighter), hn::Eq(luma, high))));

        const auto colour = load(planes.marks);
        const auto as_stroke = hn::Or(hn::And(colour, all(Vivid)),
                                      hn::IfThenElse(light, all(Stroke | Light), all(Stroke)));
        const auto otherwise = hn::Or(colour, hn::Or(hn::IfThenElseZero(faint, all(Faint)),
                                                     hn::IfThenElseZero(ridge, all(Ridge))));
        hn::StoreU(hn::IfThenElse(hn::AndNot(passes, sharp), as_stroke, otherwise), bytes,
                   planes.marks + x);
    }
}

}  // namespace epd::EPD_BUILD
HWY_AFTER_NAMESPACE();
