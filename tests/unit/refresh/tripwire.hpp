// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <utility>

#include "bus/bus.hpp"

namespace epd::test {

/// A bus that calls a test back just before each transfer and each wait.
class Tripwire final : public Bus {
public:
    explicit Tripwire(Bus& bus) : bus_(bus) {}

    void command(std::uint8_t code) override {
        commands.push_back(code);
        before_transfer();
        in_reset_ = false;
        bus_.command(code);
    }
    void data(ByteSpan bytes) override {
        before_transfer();
        extra_edge_ |= edge_after_pixels && bytes.size() > 1000;
        bus_.data(bytes);
    }
    bool await_edge(Duration timeout) override {
        before_wait(timeout);
        const bool moved = std::exchange(extra_edge_, false) || bus_.await_edge(timeout);
        return moved && !(in_reset_ && hide_reset_pulse);
    }

    void read(std::span<std::uint8_t> bytes) override { bus_.read(bytes); }
    void select(ChipSet chips) override { bus_.select(chips); }
    void hold(bool held) override { bus_.hold(held); }
    void send(ByteSpan bytes, bool ends) override {
        if (!bytes.empty() && !std::exchange(in_frame_, true)) {
            before_transfer();
        }
        in_frame_ &= !ends;
        bus_.send(bytes, ends);
    }
    void receive(std::span<std::uint8_t> bytes, bool ends) override {
        in_frame_ = !ends;
        bus_.receive(bytes, ends);
    }
    void set_speed(std::uint32_t write_hz, std::uint32_t read_hz) override {
        bus_.set_speed(write_hz, read_hz);
    }
    void set_reset(Level level) override {
        commands.clear();
        in_reset_ = true;
        reset_low_ = level == Level::Low;
        bus_.set_reset(level);
    }
    void set_power(bool on) override { bus_.set_power(on); }
    void delay(Duration duration) override {
        if (reset_low_) {
            in_reset_pulse(duration);
        }
        bus_.delay(duration);
    }
    Level busy() override {
        if (in_reset_ && hide_reset_pulse) {
            bus_.delay(2ms);
        }
        return bus_.busy();
    }
    std::string busy_line() const override { return bus_.busy_line(); }

    std::function<void()> before_transfer = [] {};
    std::function<void(Duration)> before_wait = [](Duration) {};

    std::function<void(Duration)> in_reset_pulse = [](Duration) {};
    /// Those since the last reset.
    Bytes commands;
    /// Habits that no datasheet rules out, and that the emulator has no evidence for.
    bool edge_after_pixels = false;
    bool hide_reset_pulse = false;

private:
    Bus& bus_;
    bool extra_edge_ = false;
    bool in_frame_ = false;
    bool in_reset_ = false;
    bool reset_low_ = false;
};

}  // namespace epd::test
