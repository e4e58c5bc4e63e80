// SPDX-License-Identifier: MIT
#pragma once

// From pixels to the cells of a colour table, and from those to inks by a threshold.

#include "picture/vector/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace epd::EPD_BUILD {

#if HWY_TARGET == HWY_SCALAR

/// Does the three channels at once, in fields of 10 bits.
inline void find_cells(const Rgb* pixels, const std::uint8_t* noise, int count,
                       std::uint16_t* cells) {
    constexpr std::uint32_t ones = 1 << 20 | 1 << 10 | 1;
    for (int x = 0; x < count; ++x) {
        std::uint32_t all = pixels[x].r << 20 | pixels[x].g << 10 | pixels[x].b;
        all = (all - (all >> 5 & 7 * ones) + noise[x] * ones) & 0xF8 * ones;
        cells[x] = (all >> 13 & 0x7C00) | (all >> 8 & 0x3E0) | (all >> 3 & 0x1F);
    }
}

#else

inline void find_cells(const Rgb* pixels, const std::uint8_t* noise, int count,
                       std::uint16_t* cells) {
    cover(count, [=](auto tag, int x) HWY_ATTR {
        hn::Vec<decltype(tag)> r;
        hn::Vec<decltype(tag)> g;
        hn::Vec<decltype(tag)> b;
        hn::LoadInterleaved3(tag, reinterpret_cast<const std::uint8_t*>(pixels + x), r, g, b);
        // Squeezed into 0 to 248, black and white stay in their cells whatever the noise.
        const auto offset = hn::LoadU(tag, noise + x);
        r = hn::ShiftRight<3>(hn::Add(hn::Sub(r, hn::ShiftRight<5>(r)), offset));
        g = hn::ShiftRight<3>(hn::Add(hn::Sub(g, hn::ShiftRight<5>(g)), offset));
        b = hn::ShiftRight<3>(hn::Add(hn::Sub(b, hn::ShiftRight<5>(b)), offset));
        const auto low = hn::Or(hn::ShiftLeft<5>(g), b);
        const auto high = hn::Or(hn::ShiftLeft<2>(r), hn::ShiftRight<3>(g));
        hn::StoreInterleaved2(little_endian ? low : high, little_endian ? high : low, tag,
                              reinterpret_cast<std::uint8_t*>(cells + x));
    });
}

#endif

inline void threshold(const Threshold& how, const std::uint16_t* cells, const std::uint64_t* noise,
                      int count, Ink* result) {
    const auto [table, carries, inks] = how;
#pragma GCC unroll 8
    for (int x = 0; x < count; ++x) {
        result[x] = inks[__builtin_clzll((table[cells[x]] + noise[x]) & carries)];
    }
}

}  // namespace epd::EPD_BUILD
HWY_AFTER_NAMESPACE();
