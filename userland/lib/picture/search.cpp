// SPDX-License-Identifier: MIT
#include <algorithm>

#include "picture/diffusion.hpp"

// After Analoui and Allebach, "Model-based halftoning using direct binary search" (1992). The cost
// is the energy of the error as the eye blurs it. With the error kept blurred twice, the effect
// of a change can be read off at the pixels that change.

namespace epd {
namespace {

using Eye = std::array<std::int16_t, (2 * eye_radius + 1) * eye_stride>;
using Light = std::array<int, 3>;

/// Blurred errors are small, and need finer steps than diffusion does.
constexpr int gain = 5;

/// A bell that falls to `falloff` of its height one pixel from its centre.
struct Lobe {
    double height;
    double falloff;
};

Eye make_eye(Lobe core, Lobe skirt) {
    Eye eye{};
    for (int y = -eye_radius; y <= eye_radius; ++y) {
        for (int x = -eye_radius; x <= eye_radius; ++x) {
            double weight = 0;
            for (Lobe lobe : {core, skirt}) {
                for (int i = 0; i < x * x + y * y; ++i) {
                    lobe.height *= lobe.falloff;
                }
                weight += lobe.height;
            }
            eye[(y + eye_radius) * eye_stride + x + eye_radius] = static_cast<std::int16_t>(weight);
        }
    }
    return eye;
}

/// The autocorrelation of the eye's blur in each channel, 50 cm from 130 dpi, times how much that
/// channel matters. Spreads are near those of S-CIELAB (Zhang and Wandell, 1996).
std::array<Eye, 3> make_eyes() {
    return {make_eye({8000, 0.73}, {220, 0.94}), make_eye({7200, 0.82}, {370, 0.95}),
            make_eye({4600, 0.93}, {300, 0.95})};
}

class Search {
public:
    Search(const Kernels& kernels, const GoalTable& table, const Image& image, Rect area,
           const Frame& frame)
        : kernels_(kernels),
          table_(table),
          area_(area),
          size_{area.width, area.height},
          stride_(size_.width + 2 * eye_stride),
          // The blur's last vector reads on into the next row, even from the last.
          inks_(static_cast<std::size_t>(stride_) * (size_.height + 2 * eye_radius) + eye_stride),
          barred_(inks_.size(), -1) {
        for (std::size_t from = 0; from < table.inks.size(); ++from) {
            for (std::size_t to = 0; to < table.inks.size(); ++to) {
                changes_[from][to] = describe_change(table.inks[from], table.inks[to]);
            }
        }
        for (int c = 0; c < 3; ++c) {
            blurred_[c].resize(inks_.size());
        }
        load(image, frame);
    }

    /// Returns how many pixels it improved.
    int sweep() {
        int improved = 0;
        for (int y = 0; y < size_.height; ++y) {
            for (int at = index(0, y); at < index(size_.width, y); ++at) {
                improved += (barred_[at] & solid_goal) == 0 && improve(at) ? 1 : 0;
            }
        }
        return improved;
    }

    void store(Frame& frame) const {
        for (int y = 0; y < size_.height; ++y) {
            for (int x = 0; x < size_.width; ++x) {
                frame.at(area_.x + x, area_.y + y) = table_.inks[inks_[index(x, y)]].ink;
            }
        }
    }

private:
    enum Move { Alone, Beside, Diagonal };

    struct Change {
        Light step{};
        /// The part of the cost that the surroundings have no say in.
        std::array<int, 3> cost{};
    };

    int index(int x, int y) const { return (y + eye_radius) * stride_ + x + eye_stride; }

    Change describe_change(const DiffusionInk& from, const DiffusionInk& to) const {
        constexpr int centre = eye_radius * eye_stride + eye_radius;
        Change change;
        for (int c = 0; c < table_.channels; ++c) {
            const int step = gain * (to.light[c] - from.light[c]);
            const auto energy = [step](int weight) { return step * (step * weight / 32768); };
            change.step[c] = step;
            change.cost[Alone] += energy(eyes_[c][centre]) / 2;
            change.cost[Beside] += energy(eyes_[c][centre] - eyes_[c][centre + 1]);
            change.cost[Diagonal] += energy(eyes_[c][centre] - eyes_[c][centre + eye_stride + 1]);
        }
        return change;
    }

    void load(const Image& image, const Frame& frame) {
        std::array<std::uint8_t, basic_inks> index_of{};
        for (std::size_t i = 0; i < table_.inks.size(); ++i) {
            index_of[static_cast<std::size_t>(table_.inks[i].ink)] = i;
        }
        std::vector<std::uint16_t> cells(size_.width);
        std::vector<std::int16_t> error(inks_.size());
        for (int c = 0; c < table_.channels; ++c) {
            for (int y = 0; y < size_.height; ++y) {
                find_cells(kernels_, image.row(area_.y + y).subspan(area_.x, area_.width), 0, y,
                           cells.data());
                for (int x = 0; x < size_.width; ++x) {
                    const int at = index(x, y);
                    const Goal& goal = table_.cells[cells[x]];
                    inks_[at] =
                        index_of[static_cast<std::size_t>(frame.at(area_.x + x, area_.y + y))];
                    barred_[at] = goal.barred;
                    error[at] = gain * (table_.inks[inks_[at]].light[c] - goal.light[c]);
                }
            }
            for (int y = 0; y < size_.height; ++y) {
                kernels_.blur(&error[index(0, y)], stride_, eyes_[c].data(), size_.width,
                              &blurred_[c][index(0, y)]);
            }
        }
    }

    int slope(const Light& step, int at) const {
        return step[0] * blurred_[0][at] + step[1] * blurred_[1][at] + step[2] * blurred_[2][at];
    }

    /// Makes the best of the changes of one pixel and its swaps with a neighbour, if any helps.
    bool improve(int at) {
        const int ink = inks_[at];
        const int count = static_cast<int>(table_.inks.size());
        // Costs carry their move in the low bits, so that the least is found without branches.
        constexpr int moves = 32;
        std::int64_t best = -std::int64_t(200) * moves;
        const std::int64_t none = best;
        std::array<int, basic_inks> slopes;
        for (int to = 0; to < count; ++to) {
            const Change& change = changes_[ink][to];
            slopes[to] = slope(change.step, at);
            const std::int64_t barred = barred_[at] >> to & 1;
            const std::int64_t cost = slopes[to] + change.cost[Alone] + (barred << 40);
            best = std::min(best, cost * moves + to);
        }
        const std::array<int, 4> neighbours{1, stride_, stride_ - 1, stride_ + 1};
        for (int n = 0; n < 4; ++n) {
            const int other = at + neighbours[n];
            const int to = inks_[other];
            const Change& change = changes_[ink][to];
            const std::int64_t barred = (barred_[at] >> to | barred_[other] >> ink) & 1;
            const std::int64_t cost = (barred << 40) + slopes[to] - slope(change.step, other) +
                                      change.cost[n < 2 ? Beside : Diagonal];
            best = std::min(best, cost * moves + count + n);
        }
        if (best == none) {
            return false;
        }
        const int move = static_cast<int>(best & (moves - 1));
        if (move < count) {
            set(at, move);
        } else {
            const int other = at + neighbours[move - count];
            set(at, inks_[other]);
            set(other, ink);
        }
        return true;
    }

    void set(int at, int ink) {
        const Light& step = changes_[inks_[at]][ink].step;
        for (int c = 0; c < table_.channels; ++c) {
            kernels_.stamp(&blurred_[c][at], stride_, eyes_[c].data(), step[c]);
        }
        inks_[at] = ink;
    }

    const Kernels& kernels_;
    const GoalTable& table_;
    Rect area_;
    Size size_;
    int stride_;
    std::array<Eye, 3> eyes_ = make_eyes();
    std::array<std::array<Change, basic_inks>, basic_inks> changes_;
    // Planes with a margin, in which every ink is barred.
    std::vector<std::uint8_t> inks_;
    std::vector<std::int16_t> barred_;
    std::array<std::vector<std::int16_t>, 3> blurred_;
};

}  // namespace

void search(const Kernels& kernels, const GoalTable& table, const Image& image, Rect area,
            Frame& frame) {
    const int most_sweeps = 4;
    Search state(kernels, table, image, area, frame);
    for (int sweep = 0; sweep < most_sweeps && state.sweep() > 0; ++sweep) {
    }
    state.store(frame);
}

}  // namespace epd
