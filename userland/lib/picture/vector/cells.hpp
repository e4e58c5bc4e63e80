// SPDX-License-Identifier: MIT
#pragma once

// From pixels to the cells of a colour table, and from those to inks by a threshold.

#include "picture/vector/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace epd::EPD_BUILD {

#if HWY_TARGET == HWY_SCALAR

/// Does the three channels at once, in the bytes of a word.
inline void find_cells(const Rgb* pixels, const std::uint8_t* noise, int count,
                       std::uint16_t* cells) {
    const auto cell_of = [](std::uint32_t all, std::uint32_t offset) {
        constexpr std::uint32_t ones = 0x010101;
        all += offset * ones - (all >> 5 & 7 * ones);
        return static_cast<std::uint16_t>((all << 7 & 0x7C00) | (all >> 6 & 0x3E0) |
                                          (all >> 19 & 0x1F));
    };
    int x = 0;
#pragma GCC unroll 4
    for (; x < (little_endian ? count - 1 : 0); ++x) {
        std::uint32_t with_next = 0;
        __builtin_memcpy(&with_next, pixels + x, sizeof with_next);
        cells[x] = cell_of(with_next, noise[x]);
    }
    for (; x < count; ++x) {
        cells[x] = cell_of(pixels[x].r | pixels[x].g << 8 | pixels[x].b << 16, noise[x]);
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
