// SPDX-License-Identifier: MIT
#pragma once

// The blur of the eye, for the search.

#include "picture/vector/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace epd::EPD_BUILD {

inline void blur(const std::int16_t* plane, int stride, const std::int16_t* eye, int count,
                 std::int16_t* result) {
    for (int x = 0; x < count; x += lanes) {
        Vector sum = hn::Zero(words);
        for (int row = 0; row <= 2 * eye_radius; ++row) {
            const std::int16_t* source = plane + (row - eye_radius) * stride + x - eye_radius;
            for (int column = 0; column <= 2 * eye_radius; ++column) {
                const Vector weight = hn::Set(words, eye[row * eye_stride + column]);
                sum = hn::Add(sum, hn::MulFixedPoint15(hn::LoadU(words, source + column), weight));
            }
        }
        hn::StoreU(sum, words, result + x);
    }
}

inline void stamp(std::int16_t* centre, int stride, const std::int16_t* eye, std::int16_t amount) {
    const Vector factor = hn::Set(words, amount);
    for (int row = 0; row <= 2 * eye_radius; ++row) {
        std::int16_t* line = centre + (row - eye_radius) * stride - eye_radius;
        for (int x = 0; x < eye_stride; x += lanes) {
            const Vector weights = hn::LoadU(words, eye + row * eye_stride + x);
            hn::StoreU(hn::Add(hn::LoadU(words, line + x), hn::MulFixedPoint15(weights, factor)),
                       words, line + x);
        }
    }
}

}  // namespace epd::EPD_BUILD
HWY_AFTER_NAMESPACE();
