// SPDX-License-Identifier: MIT
#pragma once

#include <ctime>

#include "bus/bus.hpp"

namespace epd::test {

inline double cpu_ms() {
    timespec now{};
    ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

/// Adds up the CPU time of what is behind a bus. Reading the clock, which costs about what a
/// system call on real wires does, is in part left to the host.
class Stopwatch final : public Bus {
    template <typename Call>
    auto timed(Call call) {
        struct Lap {
            double& sum;
            double start = cpu_ms();
            ~Lap() { sum += cpu_ms() - start; }
        };
        const Lap lap{spent};
        return call();
    }

public:
    explicit Stopwatch(Bus& bus) : bus_(bus) {}

    void command(std::uint8_t code) override {
        timed([&] { bus_.command(code); });
    }
    void data(ByteSpan bytes) override {
        timed([&] { bus_.data(bytes); });
    }
    void read(std::span<std::uint8_t> bytes) override { bus_.read(bytes); }
    void select(ChipSet chips) override { bus_.select(chips); }
    void hold(bool held) override { bus_.hold(held); }
    void send(ByteSpan bytes, bool ends) override {
        timed([&] { bus_.send(bytes, ends); });
    }
    void receive(std::span<std::uint8_t> bytes, bool ends) override { bus_.receive(bytes, ends); }
    void set_speed(std::uint32_t write, std::uint32_t read) override {
        bus_.set_speed(write, read);
    }
    void set_reset(Level level) override {
        timed([&] { bus_.set_reset(level); });
    }
    void set_power(bool on) override { bus_.set_power(on); }
    void delay(Duration duration) override { bus_.delay(duration); }
    Level busy() override {
        return timed([&] { return bus_.busy(); });
    }
    bool await_edge(Duration timeout) override {
        return timed([&] { return bus_.await_edge(timeout); });
    }
    std::string busy_line() const override { return bus_.busy_line(); }

    double spent = 0;

private:
    Bus& bus_;
};

}  // namespace epd::test
