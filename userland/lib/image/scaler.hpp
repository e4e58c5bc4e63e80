// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "picture/raster.hpp"

namespace epd {

/// Red, green, blue and alpha; or cyan, magenta, yellow and black.
using Pixel = std::array<std::uint8_t, 4>;

/// Some pixels of one row: at `first`, `first + step`, and so on. Interlacing leaves such gaps.
struct Row {
    std::span<Pixel> pixels;
    int y = 0;
    int first = 0;
    int step = 1;
};

/// One axis of a scaling: the part from `start` to `start + length` of `source` pixels becomes
/// `target` pixels.
struct Axis {
    int source = 0;
    double start = 0;
    double length = 0;
    int target = 0;
};

/// A picture's channels, still as its file encodes them.
struct Planes {
    Image first_three;
    /// Empty unless the pixels are CMYK.
    Raster<std::uint8_t> fourth;
};

/// A Catmull-Rom resampler that is fed each source pixel once, in any order. It keeps no source,
/// and of the result's sums only the rows that are under way.
class Scaler {
public:
    Scaler(Axis across, Axis down, bool keeps_fourth);

    void add(const Row& row);
    Planes finish() { return std::move(result_); }

private:
    /// The four channels of a pixel, in one register where the processor has vectors.
    using Sum = float __attribute__((vector_size(16)));

    /// The source pixels that make one pixel of the result.
    struct Taps {
        int first = 0;
        std::vector<float> weights;

        int end() const { return first + static_cast<int>(weights.size()); }
    };

    struct OpenRow {
        std::vector<Sum> sums;
        std::int64_t pixels_added = 0;
    };

    static std::vector<Taps> taps_of(Axis axis);
    void scale_across(const Row& row);
    void close(int y);
    void put(const Row& row);

    bool copies_;
    int source_width_;
    std::vector<int> across_firsts_;
    std::vector<float> across_weights_;
    std::vector<Taps> down_;
    std::vector<Sum> wide_;
    std::vector<Sum> narrow_;
    std::vector<OpenRow> open_;
    std::vector<Pixel> rounded_;
    Planes result_;
};

}  // namespace epd
