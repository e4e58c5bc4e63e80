// SPDX-License-Identifier: MIT
#pragma once

#include "bus/bus.hpp"
#include "bus/clock.hpp"

namespace epd::test {

/// A panel of any size that is never busy, and costs no time.
class Sink final : public Bus {
public:
    void command(std::uint8_t) override {}
    void data(ByteSpan) override {}
    void read(std::span<std::uint8_t>) override {}
    void select(ChipSet) override {}
    void hold(bool) override {}
    void send(ByteSpan, bool) override {}
    void receive(std::span<std::uint8_t>, bool) override {}
    void set_speed(std::uint32_t, std::uint32_t) override {}
    void set_reset(Level) override {}
    void set_power(bool) override {}
    void delay(Duration) override {}
    Level busy() override { return Level::High; }
    bool await_edge(Duration timeout) override {
        clock.sleep(timeout);
        return timeout > 0s;
    }
    std::string busy_line() const override { return "none"; }

    VirtualClock clock;
};

}  // namespace epd::test
