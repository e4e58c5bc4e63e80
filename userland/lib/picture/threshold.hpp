// SPDX-License-Identifier: MIT
#pragma once

#include "picture/colour_table.hpp"

namespace epd {

/// The methods in which no pixel depends on another: Stable and None.
class ThresholdTable {
public:
    ThresholdTable(const Palette& palette, Purpose purpose);

    /// Dithers a run of pixels that starts at (x, y) of the frame.
    void apply(const Kernels& kernels, std::span<const Rgb> pixels, int x, int y,
               Ink* result) const;

private:
    void add_cell(const Mix& mix);
    void choose_of_two(std::span<const std::uint16_t> cells, int x, int y, Ink* result) const;

    int fields_ = 0;
    int field_bits_ = 0;
    bool mixes_ = false;
    std::uint64_t carries_ = 1;
    std::array<Ink, 64> inks_{};
    std::vector<std::uint64_t> cells_;
    std::vector<std::uint64_t> noise_;
    /// With two inks, in place of those: the lighter one's share, out of noise_levels.
    std::vector<std::uint16_t> shares_;
};

}  // namespace epd
