// SPDX-License-Identifier: MIT
#include "picture/threshold.hpp"

#include <algorithm>

#include "picture/blue_noise.hpp"

// A cell is one word with a field for each ink but the darkest: the share of that ink and all
// lighter ones. One addition compares every field with the noise, and the highest field that
// carries names the ink. Bit 0 is always set, and names the darkest.

namespace epd {

ThresholdTable::ThresholdTable(const Palette& palette, Purpose purpose)
    : mixes_(purpose.method != Dither::None) {
    const InkSet inks(palette);
    fields_ = inks.size() - 1;
    field_bits_ = std::min(63 / fields_, 13);

    std::uint64_t ones = 0;
    inks_[63] = inks[0].ink;
    for (int field = 0; field < fields_; ++field) {
        const int carry = (field + 1) * field_bits_;
        ones |= std::uint64_t{2} << (field * field_bits_);
        carries_ |= std::uint64_t{1} << carry;
        inks_[63 - carry] = inks[field + 1].ink;
    }
    if (fields_ == 1) {
        shares_.reserve(table_cells);
    } else {
        cells_.reserve(table_cells);
        noise_.reserve(noise_levels);
    }
    for (int y = 0; fields_ > 1 && y < noise_side; ++y) {
        for (int x = 0; x < noise_side; ++x) {
            noise_.push_back(ones * ((blue_noise(x, y) << (field_bits_ - 1)) / noise_levels));
        }
    }

    if (mixes_) {
        mix_cells(inks, purpose, [this](std::span<const Mix> mixes) {
            for (const Mix& mix : mixes) {
                add_cell(mix);
            }
        });
        return;
    }
    for (int cell = 0; cell < table_cells; ++cell) {
        Mix mix{};
        mix[plain_ink(
            inks, {cell_value(cell / table_side / table_side),
                   cell_value(cell / table_side % table_side), cell_value(cell % table_side)})] = 1;
        add_cell(mix);
    }
}

void ThresholdTable::add_cell(const Mix& mix) {
    const int whole = 1 << (field_bits_ - 1);
    std::uint64_t word = 0;
    float lighter = 0;
    for (int ink = fields_; ink > 0; --ink) {
        lighter += mix[ink];
        // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative
        word = word << field_bits_ | std::min(whole, static_cast<int>(lighter * whole + 0.5F));
    }
    if (fields_ == 1) {
        shares_.push_back(word);
    } else {
        cells_.push_back(word << 1 | 1);
    }
}

void ThresholdTable::choose_of_two(std::span<const std::uint16_t> cells, int x, int y,
                                   Ink* result) const {
    const std::array inks{inks_[63], inks_[63 - field_bits_]};
    const std::uint16_t* shares = shares_.data();
    const std::uint16_t* noise = &noise_tile[y % noise_side * noise_side];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < cells.size(); ++i) {
        result[i] = inks[(shares[cells[i]] + noise[(x + i) % noise_side]) / unsigned{noise_levels}];
    }
}

void ThresholdTable::apply(const Kernels& kernels, std::span<const Rgb> pixels, int x, int y,
                           Ink* result) const {
    constexpr int longest_run = 16 * noise_side;
    const Threshold how{cells_.data(), carries_, inks_.data()};
    std::array<std::uint16_t, longest_run> cells;
    while (!pixels.empty()) {
        const int count = std::min(longest_run, static_cast<int>(pixels.size()));
        if (mixes_) {
            find_cells(kernels, pixels.first(count), x, y, cells.data());
        } else {
            find_nearest_cells(kernels, pixels.first(count), cells.data());
        }
        if (fields_ == 1) {
            choose_of_two(std::span(cells).first(count), x, y, result);
        }
        for (int done = 0; fields_ > 1 && done < count;) {
            const int column = (x + done) % noise_side;
            const int run = std::min(noise_side - column, count - done);
            kernels.threshold(how, &cells[done], &noise_[y % noise_side * noise_side + column], run,
                              result + done);
            done += run;
        }
        pixels = pixels.subspan(count);
        result += count;
    }
}

}  // namespace epd
