// SPDX-License-Identifier: MIT
#pragma once

#include <csignal>

#include "bus/clock.hpp"

namespace epd {

/// While it lives, SIGINT, SIGTERM, SIGHUP and SIGPIPE wait, so that a refresh ends and the panel
/// sleeps before the program does.
class HeldSignals {
public:
    HeldSignals();
    HeldSignals(const HeldSignals&) = delete;
    HeldSignals& operator=(const HeldSignals&) = delete;
    ~HeldSignals();

private:
    sigset_t before_{};
};

/// The system's clock, whose sleep lets held signals in. The engine sleeps on its clock only to
/// wait out an interval, with the panel at rest.
class InterruptibleClock final : public Clock {
public:
    Time now() const override { return system_.now(); }
    Duration wall() const override { return system_.wall(); }
    void sleep(Duration duration) override;

private:
    SystemClock system_;
};

}  // namespace epd
