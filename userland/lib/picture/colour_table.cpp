// SPDX-License-Identifier: MIT
#include "picture/colour_table.hpp"

#include <algorithm>
#include <cmath>

#include "picture/blue_noise.hpp"
#include "picture/flat.hpp"

namespace epd {
namespace {

using Line = std::array<Mix, table_side>;

Mix blend(const Mix& from, const Mix& to, float way) {
    Mix result;
    for (std::size_t i = 0; i < basic_inks; ++i) {
        result[i] = from[i] + way * (to[i] - from[i]);
    }
    return result;
}

/// Where a cell lies between two nodes of the gamut map. The way is measured in linear light, so
/// that colours inside the gamut come out exact.
struct Position {
    int node = 0;
    float way = 0;
    double light = 0;
};

std::array<Position, table_side> cell_positions() {
    constexpr double step = 255.0 / (gamut_side - 1);
    std::array<Position, table_side> positions;
    for (int i = 0; i < table_side; ++i) {
        const int node = std::min(static_cast<int>(cell_value(i) / step), gamut_side - 2);
        const double light = linear(cell_value(i));
        const double low = linear(node * step);
        const double way = (light - low) / (linear((node + 1) * step) - low);
        positions[i] = {node, static_cast<float>(way), light};
    }
    return positions;
}

/// Mixes a gray from the two neutral inks on either side of it.
class GrayScale {
public:
    explicit GrayScale(const InkSet& inks) {
        const double black = inks[inks.index_of(Ink::Black)].xyz[1];
        for (int i = 0; i < inks.size(); ++i) {
            if (is_neutral(inks[i].ink)) {
                steps_.emplace_back((inks[i].xyz[1] - black) / (1 - black), i);
            }
        }
        std::ranges::sort(steps_);
    }

    Mix mix(double light) const {
        std::size_t upper = 1;
        while (upper + 1 < steps_.size() && steps_[upper].first < light) {
            ++upper;
        }
        const auto [low, dark_ink] = steps_[upper - 1];
        const auto [high, light_ink] = steps_[upper];
        Mix result{};
        result[light_ink] = std::clamp((light - low) / std::max(high - low, 1e-9), 0.0, 1.0);
        result[dark_ink] = 1 - result[light_ink];
        return result;
    }

private:
    std::vector<std::pair<double, int>> steps_;
};

/// Makes the cells that a nominal colour can fall in solid ink. A solid gray would be a band across
/// every gradient, so the grays are left out.
class Pins {
public:
    explicit Pins(const InkSet& inks) {
        for (int i = 0; i < inks.size(); ++i) {
            if (!is_gray(inks[i].ink)) {
                const Rgb colour = nominal(inks[i].ink);
                pins_.push_back({i, {cells_of(colour.r), cells_of(colour.g), cells_of(colour.b)}});
            }
        }
    }

    void apply(int r, int g, Line& line) const {
        for (const auto& [ink, axes] : pins_) {
            if (r < axes[0].first || r > axes[0].last || g < axes[1].first || g > axes[1].last) {
                continue;
            }
            for (int b = axes[2].first; b <= axes[2].last; ++b) {
                line[b] = {};
                line[b][ink] = 1;
            }
        }
    }

private:
    struct Cells {
        int first;
        int last;
    };
    struct Pin {
        int ink;
        std::array<Cells, 3> axes;
    };

    /// RGB565 adds 2 to the green of orange.
    static Cells cells_of(int value) {
        const auto squeezed = [](int v) { return std::min(v - v / 32, 248); };
        return {squeezed(value) / 8, (squeezed(value == 0 ? 0 : value + 2) + 7) / 8};
    }

    std::vector<Pin> pins_;
};

void interpolate(std::span<const Shares> nodes, const std::array<Position, table_side>& at, int r,
                 int g, Line& line) {
    std::array<Mix, gamut_side> along{};
    for (int corner = 0; corner < 4; ++corner) {
        const int up_r = corner / 2;
        const int up_g = corner % 2;
        const float weight = (up_r != 0 ? at[r].way : 1 - at[r].way) *
                             (up_g != 0 ? at[g].way : 1 - at[g].way) / whole_share;
        const int first = ((at[r].node + up_r) * gamut_side + at[g].node + up_g) * gamut_side;
        for (int b = 0; b < gamut_side; ++b) {
            for (std::size_t i = 0; i < basic_inks; ++i) {
                along[b][i] += weight * nodes[first + b][i];
            }
        }
    }
    for (int b = 0; b < table_side; ++b) {
        line[b] = blend(along[at[b].node], along[at[b].node + 1], at[b].way);
    }
}

constexpr int run_length = 4 * noise_side;
using NoiseRow = std::array<std::uint8_t, run_length + noise_side>;

void find_cells(const Kernels& kernels, std::span<const Rgb> pixels, const std::uint8_t* noise,
                std::uint16_t* cells) {
    const int count = static_cast<int>(pixels.size());
    for (int done = 0; done < count; done += run_length) {
        kernels.find_cells(&pixels[done], noise, std::min(run_length, count - done), &cells[done]);
    }
}

}  // namespace

void mix_cells(const InkSet& inks, Purpose purpose, Callback<void(std::span<const Mix>)> take) {
    const bool flat = purpose.intent == Intent::Graphics;
    const std::vector<Shares> nodes =
        inks.has_colour() && !flat ? map_gamut(inks, purpose.method) : std::vector<Shares>();
    const auto at = cell_positions();
    const GrayScale grays(inks);
    const FlatMixer mixer(inks);
    const Pins pins(inks);
    const bool plain_grays = !inks.mixes_grays_from_colours();
    const auto level = [](int cell) {
        return static_cast<std::uint8_t>(std::lround(cell_value(cell)));
    };
    Line line;
    for (int r = 0; r < table_side; ++r) {
        for (int g = 0; g < table_side; ++g) {
            if (!nodes.empty()) {
                interpolate(nodes, at, r, g, line);
            }
            for (int b = 0; (flat || plain_grays) && b < table_side; ++b) {
                if (flat) {
                    line[b] = mixer.mix({level(r), level(g), level(b)});
                } else if (nodes.empty() || std::max({r, g, b}) - std::min({r, g, b}) <= 1) {
                    line[b] = grays.mix(luminance({at[r].light, at[g].light, at[b].light}));
                }
            }
            pins.apply(r, g, line);
            take(line);
        }
    }
}

void find_cells(const Kernels& kernels, std::span<const Rgb> pixels, int x, int y,
                std::uint16_t* cells) {
    static constexpr auto noise = [] {
        std::array<NoiseRow, noise_side> rows{};
        for (int row = 0; row < noise_side; ++row) {
            for (int column = 0; column < run_length + noise_side; ++column) {
                // Transposed and moved, so as not to go with the noise that picks the ink.
                rows[row][column] = blue_noise(row + 23, column + 41) * 8 / noise_levels;
            }
        }
        return rows;
    }();
    find_cells(kernels, pixels, &noise[y % noise_side][x % noise_side], cells);
}

void find_nearest_cells(const Kernels& kernels, std::span<const Rgb> pixels, std::uint16_t* cells) {
    static constexpr auto half = [] {
        NoiseRow row{};
        row.fill(4);
        return row;
    }();
    find_cells(kernels, pixels, half.data(), cells);
}

}  // namespace epd
