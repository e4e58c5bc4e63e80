// SPDX-License-Identifier: MIT
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "controller/busy.hpp"
#include "controller/panel_error.hpp"
#include "controller/timing.hpp"
#include "panel/panel.hpp"

namespace epd {

constexpr std::uint8_t low_byte(int value) {
    return static_cast<std::uint8_t>(value);
}

constexpr std::uint8_t high_byte(int value) {
    return static_cast<std::uint8_t>(value >> 8);
}

/// Two bytes for each, the high one first.
Bytes high_first(std::initializer_list<int> values);

/// A step during which the chip asserts BUSY.
struct Wait {
    /// The proof that the chip took the step, without which it is an error.
    enum class Proof {
        FirstAnswer,  ///< Any movement, unless the chip has answered since its reset.
        Movement,
        Level,
        Perhaps,  ///< None, but BUSY is given its time to be asserted.
        None,     ///< The chip may or may not assert BUSY.
    };

    /// Names the step in messages.
    std::string_view step;
    Proof proof = Proof::FirstAnswer;
    /// Zero for the limit of short steps.
    Duration limit{};
    /// Zero where we have no figure.
    Duration usual{};
    bool may_expire = false;
};

/// How long one step took.
struct Measurement {
    Wait expected;
    Observation seen;
};

/// Commands, supply and reset over a Bus: what all families share. No wait is without a deadline.
class Link {
public:
    /// `status_query` is a command that some chips need before they release BUSY.
    Link(const Panel& panel, Bus& bus, Clock& clock, const Timing& timing,
         std::optional<std::uint8_t> status_query);

    void power_up(const Waits& waits);
    void power_down();

    /// Pulses RESET and checks BUSY's idle level, without sending a byte. Tries again if in doubt.
    void reset(const Waits& waits);

    /// Directs the commands that follow to some of the panel's chips, until the next reset.
    void address(ChipSet chips) { addressed_ = chips; }

    void send(std::uint8_t command, ByteSpan data = {});
    void send(std::uint8_t command, std::initializer_list<std::uint8_t> data) {
        send(command, ByteSpan(data));
    }
    void read(std::span<std::uint8_t> bytes) { bus_.read(bytes); }
    void delay(Duration duration);

    /// Sends a command that asserts BUSY, and waits for the release.
    Observation run(std::uint8_t command, ByteSpan data, const Wait& wait);

    /// Lets a step that an error interrupted run to its end, or to its deadline.
    void let_finish();

    /// Lets whatever a dead process began run to its end, or for `limit`. Sends nothing.
    void let_stranger_finish(Duration limit);

    /// Whether BUSY has moved of its own accord since the last reset, as when the panel lost power.
    bool disturbed() { return timing_.use_busy && busy_.disturbed(); }
    void accept_noise() { busy_.accept_noise(); }

    /// Whether BUSY has been seen asserted since the last reset began, and so is connected.
    bool connected() const { return connected_ || !timing_.use_busy; }

    /// Fails unless a command has been answered since the last reset.
    void require_answer();

    /// Adds a step that was not watched from here.
    void record(const Wait& wait, const Observation& seen);
    /// The newest steps since the last call.
    std::vector<Measurement> take_measurements();

private:
    /// Makes the addressed chips listen, and returns `command` as they must be sent it.
    std::uint8_t reach_addressed(std::uint8_t command);
    void transmit(std::uint8_t command, ByteSpan data);
    /// `overshot`: the host was late, and held the line low for far longer than the board bears.
    Observation pulse_reset(const Waits& waits, Duration limit, bool& overshot);
    Observation await_idle(Time deadline);
    [[noreturn]] void fail_no_response(std::string_view step) const;
    [[noreturn]] void fail_stuck(std::string_view step, Duration limit) const;
    [[noreturn]] void fail_after_reset(bool moved) const;

    const Panel& panel_;
    Bus& bus_;
    Clock& clock_;
    Timing timing_;
    std::optional<std::uint8_t> status_query_;
    BusyLine busy_;
    ChipSet addressed_ = all_chips;
    /// Those that were last made to listen, or none if that is not known.
    ChipSet listening_ = 0;
    bool connected_ = false;
    /// The best answer to a command since the last reset.
    Observation::Answer answer_ = Observation::Answer::None;
    /// The chip answers commands but not the reset, so silence then is no reason to try again.
    bool silent_at_reset_ = false;
    bool reset_unanswered_ = false;
    /// For the step in progress: when it must have ended, and before when it cannot have.
    Time deadline_{};
    Time unseen_until_{};
    std::vector<Measurement> measurements_;
};

}  // namespace epd
