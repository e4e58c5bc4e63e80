// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "bus/bus.hpp"
#include "bus/clock.hpp"

namespace epd {

/// What BUSY should do after a command or a reset.
struct Expectation {
    /// Just before the command was sent.
    Time start;
    /// For the release, from `start`.
    Duration limit{};
    /// How long the step usually takes, where that is long.
    Duration usual{};
    /// How long the line must stand idle, where that is longer than the step warrants.
    Duration steady{};
    /// The step is too long to slip between two readings, so a mere edge does not end the wait for
    /// it to begin.
    bool lasts = false;
    /// Whether the line may take a while to be asserted. If not, idle is the end.
    bool asserts = true;
    /// A command that some chips need before they release BUSY. It is sent once they are overdue.
    std::optional<std::uint8_t> status_query;
};

/// What it did.
struct Observation {
    /// Weakest first.
    enum class Answer {
        None,   ///< The line never moved.
        Edge,   ///< It moved, but was never read at its asserted level. That may be noise.
        Level,  ///< It was asserted.
    };

    Answer answer = Answer::None;
    /// There was an edge. A line that is stuck is asserted without one.
    bool moved = false;
    /// False when the limit came first.
    bool released = false;
    /// Until the release.
    Duration took{};
    /// The line was still asserted at five times the usual length.
    bool overlong = false;
};

/// All reading of BUSY. Levels decide, and count only once they have stood for a while. Edges wake
/// the host, and at most arouse suspicion.
class BusyLine {
public:
    /// A pulse that came and went between two readings is believed if they lie `unseen_pulse`
    /// apart, since the host was then away for long enough to miss a real one.
    BusyLine(Bus& bus, Clock& clock, Level idle, Duration unseen_pulse);

    /// Follows one step to its end or its limit.
    Observation follow(const Expectation& expected);

    /// Call it just after a reset pulse. The chip's answer to that is too brief to be read twice.
    Observation glance();

    /// Waits until the line moves, for `time` at most.
    void await_movement(Duration time) { bus_.await_edge(time); }

    /// Call it before a command that moves the line.
    void note_strays();

    /// Whether the line has moved unasked since forget_strays(), as when the panel lost power.
    bool disturbed();
    void forget_strays();

    /// For a line that rings, or a chip that pulses it where the datasheets do not say so.
    void accept_noise() { trust_ = Trust::Noisy; }
    bool noisy() const { return trust_ == Trust::Noisy; }

    bool asserted() { return bus_.busy() != idle_; }
    Level idle() const { return idle_; }

private:
    /// What is made of edges between steps.
    enum class Trust { Quiet, Disturbed, Noisy };

    Bus& bus_;
    Clock& clock_;
    Level idle_;
    Duration unseen_pulse_;
    Trust trust_ = Trust::Quiet;
};

}  // namespace epd
