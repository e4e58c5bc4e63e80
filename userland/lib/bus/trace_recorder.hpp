// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "bus/bus.hpp"
#include "bus/clock.hpp"

namespace epd {

/// Passes everything on to another bus and writes it down as a trace, which thus holds the picture.
class TraceRecorder : public Bus {
public:
    /// Takes whole lines.
    using Sink = std::function<void(std::string_view)>;

    /// `clock` times the reset pulses.
    TraceRecorder(Bus& bus, const Clock& clock, Sink sink);

    void command(std::uint8_t code) override;
    void data(ByteSpan bytes) override;
    void read(std::span<std::uint8_t> bytes) override;
    void select(ChipSet chips) override;
    void hold(bool held) override { bus_.hold(held); }
    void send(ByteSpan bytes, bool ends) override;
    void receive(std::span<std::uint8_t> bytes, bool ends) override;
    void set_speed(std::uint32_t write_hz, std::uint32_t read_hz) override;
    void set_reset(Level level) override;
    void set_power(bool on) override;
    void delay(Duration duration) override;
    Level busy() override { return bus_.busy(); }
    bool await_edge(Duration timeout) override { return bus_.await_edge(timeout); }
    void note_wait() override;
    std::string busy_line() const override { return bus_.busy_line(); }

private:
    void end_frame();

    Bus& bus_;
    const Clock& clock_;
    Sink sink_;
    std::optional<Time> reset_since_;
    /// Of the frame that is open, as text.
    std::string frame_;
    std::string reply_;
};

}  // namespace epd
