// SPDX-License-Identifier: MIT
#include "picture/mixer.hpp"

#include <algorithm>
#include <cmath>

namespace epd {
namespace {

/// Minimises |sum(share * miss)|^2 + sum(share * price) by the active-set method.
class LinearMix {
public:
    LinearMix(const std::array<Vec3, basic_inks>& miss, const PerInk& price, int count,
              PerInk& shares)
        : miss_(miss), price_(price), count_(count), shares_(shares) {
        for (int ink = 0; ink < count; ++ink) {
            if (shares[ink] > 0) {
                used_[used_count_++] = ink;
            }
        }
    }

    void solve() {
        for (int round = 0; round < 4 * count_; ++round) {
            if (move_towards(unbounded_optimum()) && !add_useful_ink()) {
                return;
            }
        }
    }

private:
    /// Five inks can give one colour in many ways; this makes one of them the best.
    static constexpr double ridge = 0.01;

    /// The best shares of the inks in use, in their order, if shares could be negative.
    PerInk unbounded_optimum() const {
        // The last ink takes what the others leave, which removes the constraint on the sum.
        const int free = used_count_ - 1;
        const int last = used_[free];
        std::array<Vec3, basic_inks> edge;
        std::array<PerInk, basic_inks> matrix;
        PerInk x;
        for (int i = 0; i < free; ++i) {
            edge[i] = miss_[used_[i]] - miss_[last];
            x[i] = ridge - dot(edge[i], miss_[last]) - (price_[used_[i]] - price_[last]) / 2;
            for (int j = 0; j <= i; ++j) {
                matrix[j][i] = dot(edge[i], edge[j]) + (i == j ? 2 * ridge : ridge);
            }
        }
        for (int i = 0; i < free; ++i) {
            matrix[i][i] = 1 / matrix[i][i];
            for (int j = i + 1; j < free; ++j) {
                const double factor = matrix[i][j] * matrix[i][i];
                for (int k = j; k < free; ++k) {
                    matrix[j][k] -= factor * matrix[i][k];
                }
                x[j] -= factor * x[i];
            }
        }
        x[free] = 1;
        for (int i = free - 1; i >= 0; --i) {
            for (int j = i + 1; j < free; ++j) {
                x[i] -= matrix[i][j] * x[j];
            }
            x[i] *= matrix[i][i];
            x[free] -= x[i];
        }
        return x;
    }

    /// False if an ink ran out on the way; it is then no longer in use.
    bool move_towards(const PerInk& goal) {
        double way = 1;
        int spent = -1;
        for (int i = 0; i < used_count_; ++i) {
            const double share = shares_[used_[i]];
            if (goal[i] < 0 && share < way * (share - goal[i])) {
                way = share / (share - goal[i]);
                spent = i;
            }
        }
        for (int i = 0; i < used_count_; ++i) {
            double& share = shares_[used_[i]];
            share = i == spent ? 0 : std::max(0.0, share + way * (goal[i] - share));
        }
        if (spent >= 0) {
            used_[spent] = used_[--used_count_];
        }
        return spent < 0;
    }

    bool add_useful_ink() {
        Vec3 total{};
        for (int i = 0; i < used_count_; ++i) {
            total = total + shares_[used_[i]] * miss_[used_[i]];
        }
        const auto gradient = [&](int ink) {
            return 2 * (dot(total, miss_[ink]) + ridge * shares_[ink]) + price_[ink];
        };
        double steepest = gradient(used_[0]) - 1e-3;
        int chosen = -1;
        for (int ink = 0; ink < count_; ++ink) {
            if (shares_[ink] == 0 && gradient(ink) < steepest) {
                steepest = gradient(ink);
                chosen = ink;
            }
        }
        const auto used_end = used_.begin() + used_count_;
        if (chosen < 0 || std::find(used_.begin(), used_end, chosen) != used_end) {
            return false;
        }
        used_[used_count_++] = chosen;
        return true;
    }

    const std::array<Vec3, basic_inks>& miss_;
    const PerInk& price_;
    int count_;
    PerInk& shares_;
    std::array<int, basic_inks> used_{};
    int used_count_ = 0;
};

Vec3 mixed_xyz(const InkSet& inks, const PerInk& shares) {
    Vec3 xyz{};
    for (int i = 0; i < inks.size(); ++i) {
        xyz = xyz + shares[i] * inks[i].xyz;
    }
    return xyz;
}

}  // namespace

// Gauss-Newton: CIELAB is taken as linear around the mix so far.
PerInk best_mix(const InkSet& inks, const Aim& aim, PerInk guess) {
    constexpr int most_rounds = 6;
    const double settled = 4;  // A step under 2 in CIELAB was nearly linear.
    Vec3 xyz = mixed_xyz(inks, guess);
    for (int round = 0; round < most_rounds; ++round) {
        const LabPoint here = to_lab(xyz);
        std::array<Vec3, basic_inks> miss;
        for (int i = 0; i < inks.size(); ++i) {
            const Vec3 error = here.lab - aim.lab + here.change(inks[i].xyz - xyz);
            miss[i] = {dot(aim.metric[0], error), dot(aim.metric[1], error),
                       dot(aim.metric[2], error)};
        }
        LinearMix(miss, aim.price, inks.size(), guess).solve();
        const Vec3 next = mixed_xyz(inks, guess);
        const Vec3 step = here.change(next - xyz);
        if (dot(step, step) < settled) {
            break;
        }
        xyz = next;
    }
    return guess;
}

}  // namespace epd
