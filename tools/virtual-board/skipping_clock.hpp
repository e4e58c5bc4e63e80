// SPDX-License-Identifier: MIT
#pragma once

#include "bus/clock.hpp"

namespace epd {

/// Real time, except that whoever would sleep on it jumps ahead. A test can thus give a refresh an
/// hour, do what it likes meanwhile, and then end it.
class SkippingClock final : public Clock {
public:
    Time now() const override { return real_.now() + skipped_; }
    Duration wall() const override { return real_.wall() + skipped_; }
    void sleep(Duration duration) override { skipped_ += std::max(duration, Duration{}); }

private:
    SystemClock real_;
    Duration skipped_{};
};

}  // namespace epd
