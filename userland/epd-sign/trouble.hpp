// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <random>
#include <set>
#include <string>

#include "base/units.hpp"
#include "cli/command.hpp"

namespace epd::sign {

/// A random time from zero to `most`, so that a fleet does not act in step.
inline Duration up_to(Duration most) {
    std::random_device device;
    return Duration(std::uniform_int_distribution<Duration::rep>(0, most.count())(device));
}

/// Waits that double, each cut by up to a half at random.
class Backoff {
public:
    Backoff(Duration first, Duration longest) : first_(first), longest_(longest) {}

    Duration next() {
        last_ = std::clamp(2 * last_, first_, longest_);
        return last_ - up_to(last_ / 2);
    }
    void reset() { last_ = {}; }

private:
    Duration first_;
    Duration longest_;
    Duration last_{};
};

/// Logs each cause once, until the trouble is over.
class Complaints {
public:
    void add(const std::string& cause) {
        constexpr std::size_t most = 1000;
        if (told_.size() < most && told_.insert(cause).second) {
            complain(cause);
        }
    }
    /// Whether there was any.
    bool clear() { return !std::exchange(told_, {}).empty(); }

private:
    std::set<std::string> told_;
};

}  // namespace epd::sign
