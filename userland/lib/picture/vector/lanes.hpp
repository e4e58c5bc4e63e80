// SPDX-License-Identifier: MIT
#pragma once

// Each build has a namespace of its own, so that the linker cannot mix their inline functions.

#include <hwy/highway.h>

#ifdef __ARM_FEATURE_SIMD32
#include <arm_acle.h>
#endif

#include "picture/kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace epd::EPD_BUILD {

namespace hn = hwy::HWY_NAMESPACE;

using Words = hn::CappedTag<std::int16_t, eye_stride>;
using Vector = hn::Vec<Words>;
inline constexpr Words words;
inline constexpr int lanes = hn::MaxLanes(words);

using Bytes = hn::CappedTag<std::uint8_t, 32>;
inline constexpr Bytes bytes;
inline constexpr int byte_lanes = hn::MaxLanes(bytes);

inline constexpr bool little_endian = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;

/// Calls `step` with a tag and a place, for vectors that cover 0 to `count` and nothing beyond.
template <typename Step>
HWY_INLINE void cover(int count, Step step) {
    if (count < byte_lanes) {
        for (int x = 0; x < count; ++x) {
            step(hn::CappedTag<std::uint8_t, 1>(), x);
        }
        return;
    }
    for (int x = 0; x < count; x += byte_lanes) {
        step(bytes, HWY_MIN(x, count - byte_lanes));
    }
}

}  // namespace epd::EPD_BUILD
HWY_AFTER_NAMESPACE();
