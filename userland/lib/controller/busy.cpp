// SPDX-License-Identifier: MIT
#include "controller/busy.hpp"

#include <algorithm>

namespace epd {
namespace {

using Answer = Observation::Answer;

/// Field drivers have needed over 1 ms for BUSY to be asserted, so idle means nothing before this.
constexpr Duration shortest_step = 10ms;
constexpr Duration assertion_limit = 1s;
/// Between readings while the line is expected to be asserted.
constexpr Duration reading_period = 2ms;
constexpr Duration steady_assertion = 500us;
/// The longer one is that of Pimoroni's ACeP drivers. Short steps get less, in proportion.
constexpr Duration least_steady_release = 1ms;
constexpr Duration most_steady_release = 10ms;
constexpr Duration query_period = 100ms;
constexpr int overlong_factor = 5;

struct Sample {
    Time time;
    bool asserted = false;
    /// An edge has come since the last sample.
    bool moved = false;
};

/// One step as a state machine over samples. It touches no hardware.
///
///     Waiting <-> Rising -> Working <-> Falling -> Ended
class Watch {
public:
    Watch(const Expectation& expected, Duration unseen_pulse)
        : expected_(expected),
          unseen_pulse_(unseen_pulse),
          state_(expected.asserts ? State::Waiting : State::Working),
          since_(expected.start),
          last_idle_(expected.start) {}

    void take(Sample sample) {
        seen_.moved |= sample.moved;
        if (sample.moved || sample.asserted) {
            seen_.answer = std::max(seen_.answer, Answer::Edge);
        }
        // A sample may carry the machine through several states.
        for (State next = after(sample); next != state_; next = after(sample)) {
            state_ = next;
            since_ = sample.time;
        }
        if (!sample.asserted) {
            last_idle_ = sample.time;
        }
    }

    /// When the line must next be read, if no edge comes before.
    Time next_reading(Time now) const {
        switch (state_) {
        case State::Waiting:
            return now + reading_period;
        case State::Rising:
            return since_ + steady_assertion;
        case State::Falling:
            return release_counts_at();
        default:
            return std::min(deadline(), now < overlong_at() ? overlong_at() : Time::max());
        }
    }

    bool ended() const { return state_ == State::Ended; }
    bool working() const { return state_ == State::Working; }
    const Observation& seen() const { return seen_; }

private:
    enum class State { Waiting, Rising, Working, Falling, Ended };

    State after(Sample sample) {
        switch (state_) {
        case State::Waiting:
            return after_waiting(sample);
        case State::Rising:
            if (!sample.asserted) {
                return State::Waiting;
            }
            return sample.time >= since_ + steady_assertion ? begin() : state_;
        case State::Working:
            if (!sample.asserted) {
                return State::Falling;
            }
            seen_.overlong = expected_.usual > 0s && sample.time >= overlong_at();
            return sample.time >= deadline() ? end(sample.time, false) : state_;
        case State::Falling:
            if (sample.asserted) {
                return State::Working;
            }
            return sample.time >= release_counts_at() ? end(since_, true) : state_;
        case State::Ended:
            break;
        }
        return state_;
    }

    State after_waiting(Sample sample) {
        if (sample.asserted) {
            return State::Rising;
        }
        if (sample.moved && sample.time - last_idle_ >= unseen_pulse_) {
            return begin();
        }
        const bool may_be_over = !expected_.lasts && seen_.answer == Answer::Edge;
        const Duration patience = may_be_over ? shortest_step : assertion_limit;
        return sample.time >= expected_.start + patience ? end(sample.time, true) : state_;
    }

    State begin() {
        seen_.answer = Answer::Level;
        return State::Working;
    }

    State end(Time time, bool released) {
        seen_.released = released;
        seen_.took = time - expected_.start;
        return State::Ended;
    }

    Time deadline() const { return expected_.start + expected_.limit; }
    Time overlong_at() const { return expected_.start + overlong_factor * expected_.usual; }

    Time release_counts_at() const {
        const Duration steady =
            std::clamp(expected_.usual / 100, least_steady_release, most_steady_release);
        return std::max(since_ + std::max(steady, expected_.steady),
                        expected_.start + shortest_step);
    }

    const Expectation& expected_;
    Duration unseen_pulse_;
    State state_;
    /// When the state was entered.
    Time since_;
    Time last_idle_;
    Observation seen_;
};

}  // namespace

BusyLine::BusyLine(Bus& bus, Clock& clock, Level idle, Duration unseen_pulse)
    : bus_(bus), clock_(clock), idle_(idle), unseen_pulse_(unseen_pulse) {}

Observation BusyLine::follow(const Expectation& expected) {
    Watch watch(expected, unseen_pulse_);
    Time query =
        expected.status_query ? expected.start + expected.usual + 2 * query_period : Time::max();
    for (bool moved = false;;) {
        moved |= bus_.await_edge(0s);
        const bool level = asserted();
        const Time now = clock_.now();
        watch.take({now, level, moved});
        if (watch.ended()) {
            break;
        }
        if (watch.working() && now >= query) {
            bus_.command(*expected.status_query);
            query = now + query_period;
        }
        const Time next = std::min(watch.next_reading(now), watch.working() ? query : Time::max());
        moved = bus_.await_edge(next - now);
    }
    if (watch.seen().released) {
        bus_.note_wait();
    }
    return watch.seen();
}

Observation BusyLine::glance() {
    bool level = asserted();
    const bool moved = bus_.await_edge(level ? 0s : reading_period);
    level = level || asserted();
    return {.answer = level ? Answer::Level : (moved ? Answer::Edge : Answer::None),
            .moved = moved};
}

void BusyLine::note_strays() {
    if (bus_.await_edge(0s) && trust_ == Trust::Quiet) {
        trust_ = Trust::Disturbed;
    }
}

bool BusyLine::disturbed() {
    note_strays();
    return trust_ == Trust::Disturbed || (trust_ == Trust::Quiet && asserted());
}

void BusyLine::forget_strays() {
    bus_.await_edge(0s);
    if (trust_ == Trust::Disturbed) {
        trust_ = Trust::Quiet;
    }
}

}  // namespace epd
