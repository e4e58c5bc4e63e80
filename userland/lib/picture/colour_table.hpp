// SPDX-License-Identifier: MIT
#pragma once

#include "base/callback.hpp"
#include "picture/gamut.hpp"
#include "picture/kernels.hpp"

namespace epd {

inline constexpr int table_cells = table_side * table_side * table_side;

/// The sRGB value at the middle of a table cell.
constexpr double cell_value(int index) {
    return index * 255.0 / (table_side - 1);
}

/// Passes the mixes of all cells of a colour table, in order, a run at a time.
void mix_cells(const InkSet& inks, Purpose purpose, Callback<void(std::span<const Mix>)> take);

/// Finds the table cells of a run of pixels from (x, y). A colour between cells gets one or
/// the other by its position, in such proportion that gradients show no steps.
void find_cells(const Kernels& kernels, std::span<const Rgb> pixels, int x, int y,
                std::uint16_t* cells);

/// As find_cells(), but always the nearest cell.
void find_nearest_cells(const Kernels& kernels, std::span<const Rgb> pixels, std::uint16_t* cells);

}  // namespace epd
