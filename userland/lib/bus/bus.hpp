// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "base/chip_set.hpp"
#include "base/units.hpp"

namespace epd {

enum class Level { Low, High };

/// The wires to one panel. Knows no protocol. Every failure is an Error.
class Bus {
public:
    virtual ~Bus() = default;

    /// One transfer with D/C low.
    virtual void command(std::uint8_t code) = 0;
    /// One transfer with D/C high, of any length.
    virtual void data(ByteSpan bytes) = 0;
    /// One transfer from the chip, with D/C high. Needs 3-wire SPI.
    virtual void read(std::span<std::uint8_t> bytes) = 0;
    /// Directs the transfers that follow to some of a panel's chip selects. It starts with all.
    virtual void select(ChipSet chips) = 0;
    /// While held, those stay low from one transfer to the next.
    virtual void hold(bool held) = 0;

    /// For a chip without D/C: part of a frame, whose chip select stays low unless it `ends`.
    /// Sending no bytes only ends a frame that is open.
    virtual void send(ByteSpan bytes, bool ends) = 0;
    /// Likewise, from the chip's MISO.
    virtual void receive(std::span<std::uint8_t> bytes, bool ends) = 0;

    /// The clock rates for the transfers that follow.
    virtual void set_speed(std::uint32_t write_hz, std::uint32_t read_hz) = 0;

    virtual void set_reset(Level level) = 0;
    /// Off lowers RESET and D/C too, through which the chip would still be fed. Does nothing on a
    /// board without a power line.
    virtual void set_power(bool on) = 0;
    /// A fixed delay.
    virtual void delay(Duration duration) = 0;

    virtual Level busy() = 0;
    /// Whether BUSY has had an edge since the last call, waiting up to `timeout` for one.
    /// A timeout of zero thus forgets earlier edges.
    virtual bool await_edge(Duration timeout) = 0;
    /// Says that the host has just waited for BUSY to be idle, for a trace to record.
    virtual void note_wait() {}

    /// The BUSY line as a message should name it, such as "line 24 of pinctrl-bcm2711".
    virtual std::string busy_line() const = 0;
};

}  // namespace epd
