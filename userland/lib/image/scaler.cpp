// SPDX-License-Identifier: MIT
#include "image/scaler.hpp"

#include <algorithm>
#include <cmath>

#include "base/ranges.hpp"

namespace epd {
namespace {

double catmull_rom(double x) {
    x = std::abs(x);
    return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : x < 2 ? ((2.5 - 0.5 * x) * x - 4) * x + 2 : 0;
}

bool changes_nothing(Axis axis) {
    return axis.source == axis.target && axis.length == axis.target;
}

}  // namespace

Scaler::Scaler(Axis across, Axis down, bool keeps_fourth)
    : copies_(changes_nothing(across) && changes_nothing(down)),
      source_width_(across.source),
      result_{Image({across.target, down.target}),
              Raster<std::uint8_t>({across.target, keeps_fourth ? down.target : 0})} {
    if (copies_) {
        return;
    }
    const std::vector<Taps> columns = taps_of(across);
    std::size_t count = 0;
    for (const Taps& taps : columns) {
        count = std::max(count, (taps.weights.size() + 1) / 2 * 2);
    }
    across_weights_.resize(count * columns.size());
    for (const Taps& taps : columns) {
        ranges::copy(taps.weights, &across_weights_[count * across_firsts_.size()]);
        across_firsts_.push_back(taps.first);
    }
    down_ = taps_of(down);
    wide_.resize(across.source + count);
    narrow_.resize(across.target);
    rounded_.resize(across.target);
    open_.resize(down.target);
}

std::vector<Scaler::Taps> Scaler::taps_of(Axis axis) {
    const double step = axis.length / axis.target;
    const double spread = std::max(step, 1.0);
    std::vector<Taps> all(axis.target);
    for (int i = 0; i < axis.target; ++i) {
        const double centre =
            std::clamp(axis.start + (i + 0.5) * step - 0.5, 0.0, axis.source - 1.0);
        const int first = std::max(0, static_cast<int>(std::floor(centre - 2 * spread)) + 1);
        const int end = std::min(axis.source, static_cast<int>(std::ceil(centre + 2 * spread)));
        double total = 0;
        for (int at = first; at < end; ++at) {
            total += catmull_rom((at - centre) / spread);
        }
        all[i] = {first, std::vector<float>(end - first)};
        for (int at = first; at < end; ++at) {
            all[i].weights[at - first] = catmull_rom((at - centre) / spread) / total;
        }
    }
    return all;
}

void Scaler::add(const Row& row) {
    if (copies_) {
        put(row);
        return;
    }
    const auto above = [&](const Taps& taps) { return taps.end() <= row.y; };
    const auto first = std::ranges::partition_point(down_, above);
    for (auto taps = first; taps != down_.end() && taps->first <= row.y; ++taps) {
        if (taps == first) {
            scale_across(row);
        }
        const int y = static_cast<int>(taps - down_.begin());
        OpenRow& open = open_[y];
        open.sums.resize(narrow_.size());
        const float weight = taps->weights[row.y - taps->first];
        std::ranges::transform(open.sums, narrow_, open.sums.begin(),
                               [weight](Sum sum, Sum part) { return sum + weight * part; });
        open.pixels_added += std::ssize(row.pixels);
        if (open.pixels_added == std::int64_t{std::ssize(taps->weights)} * source_width_) {
            close(y);
        }
    }
}

// The filter is linear, so a row with gaps can go through it with zeros in them.
void Scaler::scale_across(const Row& row) {
    if (std::ssize(row.pixels) == source_width_) {
        const auto* from = reinterpret_cast<const std::uint8_t*>(row.pixels.data());
        std::copy_n(from, 4 * source_width_, reinterpret_cast<float*>(wide_.data()));
    } else {
        ranges::fill(wide_, Sum{});
        for (std::size_t i = 0; i < row.pixels.size(); ++i) {
            ranges::copy(row.pixels[i], reinterpret_cast<float*>(&wide_[row.first + i * row.step]));
        }
    }
    // Every pixel takes equally many steps, of two sums each, which the processor can overlap.
    const float* weight = across_weights_.data();
    const std::size_t count = across_weights_.size() / narrow_.size();
    for (std::size_t x = 0; x < narrow_.size(); ++x, weight += count) {
        const Sum* from = &wide_[across_firsts_[x]];
        Sum even{};
        Sum odd{};
        for (std::size_t i = 0; i < count; i += 2) {
            even += weight[i] * from[i];
            odd += weight[i + 1] * from[i + 1];
        }
        narrow_[x] = even + odd;
    }
}

void Scaler::close(int y) {
    const std::vector<Sum> sums = std::move(open_[y].sums);
    const auto* from = reinterpret_cast<const float*>(sums.data());
    std::transform(from, from + 4 * sums.size(), reinterpret_cast<std::uint8_t*>(rounded_.data()),
                   // NOLINTNEXTLINE(bugprone-incorrect-roundings): negative sums become 0 anyway
                   [](float sum) { return std::clamp(static_cast<int>(sum + 0.5F), 0, 255); });
    put({rounded_, y});
}

void Scaler::put(const Row& row) {
    const auto [pixels, y, first, step] = row;
    Rgb* colours = &result_.first_three.at(first, y);
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        colours[i * step] = {pixels[i][0], pixels[i][1], pixels[i][2]};
    }
    for (std::size_t i = 0; result_.fourth.height() > 0 && i < pixels.size(); ++i) {
        result_.fourth.row(y)[first + i * step] = pixels[i][3];
    }
}

}  // namespace epd
