// SPDX-License-Identifier: MIT
#pragma once

#include <initializer_list>
#include <vector>

#include "controller/link.hpp"

namespace epd {

/// An IT8951's words of 16 bits, in chip-select frames that are paced by HRDY.
class Frames {
public:
    using Words = std::vector<std::uint16_t>;

    Frames(Bus& bus, Clock& clock, Duration step_limit)
        : bus_(bus), clock_(clock), step_limit_(step_limit) {}

    /// Each argument goes in a frame of its own, as in every field driver.
    void command(std::uint16_t code, std::initializer_list<int> arguments = {});
    /// Whole words, the high byte first.
    void write(ByteSpan bytes);
    Words read(std::size_t count);

    /// Ends a frame that an error, or a dead process, may have left open.
    void close() { bus_.send({}, true); }

    bool ready() { return bus_.busy() == Level::High; }
    /// Waits for HRDY, and fails when `limit` has passed since `start`. Returns whether it stood
    /// low for longer than any ordinary word takes.
    bool await(std::string_view step, Time start, Duration limit);

private:
    void pace();
    void open(std::uint16_t preamble);

    Bus& bus_;
    Clock& clock_;
    Duration step_limit_;
};

}  // namespace epd
