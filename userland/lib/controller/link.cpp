// SPDX-License-Identifier: MIT
#include "controller/link.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"

namespace epd {
namespace {

using Answer = Observation::Answer;

constexpr int reset_attempts = 3;
/// Before a reset is tried again, and for the answer to that. Waveshare allows a supply 600 ms.
constexpr Duration retry_patience = 500ms;
/// How long BUSY must stand idle before the first byte. A line that gets there late may be a chip
/// of the other family whose supply has only now come, and which is busy with its own start.
constexpr Duration steady_after_wake = 10ms;
constexpr Duration steady_after_late_wake = 100ms;
/// Shorter than any power on or refresh.
constexpr Duration shortest_real_pulse = 10ms;
/// Without BUSY: for any step but a refresh. It is the longest that Pimoroni's drivers allow one.
constexpr Duration blind_step = 1s;
constexpr std::size_t kept_measurements = 64;

constexpr std::string_view check_wiring =
    "check the ribbon cable, the header, and the board's BUSY, RESET and power (PWR) lines";

std::string_view name_of(Level level) {
    return level == Level::High ? "high" : "low";
}

Level opposite(Level level) {
    return level == Level::High ? Level::Low : Level::High;
}

}  // namespace

Bytes high_first(std::initializer_list<int> values) {
    Bytes bytes;
    for (const int value : values) {
        bytes.insert(bytes.end(), {high_byte(value), low_byte(value)});
    }
    return bytes;
}

Link::Link(const Panel& panel, Bus& bus, Clock& clock, const Timing& timing,
           std::optional<std::uint8_t> status_query)
    : panel_(panel),
      bus_(bus),
      clock_(clock),
      timing_(timing),
      status_query_(status_query),
      busy_(bus, clock, panel.chip.idles_high() ? Level::High : Level::Low,
            std::min(shortest_real_pulse, timing.shortest_full)) {}

void Link::power_up(const Waits& waits) {
    bus_.set_speed(timing_.spi_hz, std::min(timing_.spi_hz, panel_.chip.max_read_hz));
    if (timing_.switches_power) {
        bus_.set_power(true);
    }
    bus_.set_reset(Level::High);
    delay(waits.before_reset);
}

void Link::power_down() {
    if (timing_.switches_power) {
        bus_.set_power(false);
    }
}

void Link::delay(Duration duration) {
    if (duration > 0s) {
        bus_.delay(duration);
    }
}

void Link::reset(const Waits& waits) {
    answer_ = Answer::None;
    addressed_ = all_chips;
    listening_ = 0;
    bool moved = false;
    for (int attempt = 1;; ++attempt) {
        const Duration limit =
            panel_.chip.boot +
            (attempt == 1 ? timing_.step_limit : std::min(timing_.step_limit, retry_patience));
        bool overshot = false;
        const Observation seen = pulse_reset(waits, limit, overshot);
        moved |= seen.moved;
        reset_unanswered_ = seen.answer == Answer::None;
        const bool doubtful =
            !seen.released || overshot || (reset_unanswered_ && !silent_at_reset_);
        if (!doubtful || attempt == reset_attempts) {
            record({.step = "reset", .limit = limit}, seen);
            if (!seen.released) {
                fail_after_reset(moved);
            }
            break;
        }
        // A chip whose supply comes late moves BUSY when it does.
        if (seen.released) {
            busy_.await_movement(retry_patience);
            delay(waits.before_reset);
        }
    }
    busy_.forget_strays();
    delay(waits.after_ready);
}

Observation Link::pulse_reset(const Waits& waits, Duration limit, bool& overshot) {
    const Duration bearable = timing_.longest_reset.value_or(Duration::max());
    const Duration length = timing_.reset_pulse.value_or(std::min(waits.reset_pulse, bearable));
    Answer answer = Answer::None;
    bool moved = false;
    busy_.forget_strays();
    if (panel_.chip.holds_select) {
        bus_.hold(false);
    }
    for (int pulse = 0; pulse < panel_.reset_pulses; ++pulse) {
        bus_.set_reset(Level::Low);
        const Time fell = clock_.now();
        bus_.delay(length);
        overshot |= length <= bearable && (clock_.now() - fell) / 2 > bearable;
        bus_.set_reset(Level::High);
        const Observation brief = busy_.glance();
        answer = std::max(answer, brief.answer);
        moved |= brief.moved;
        delay(waits.after_reset);
    }
    if (!timing_.use_busy) {
        delay(blind_step);
        return {.answer = Answer::Edge, .released = true};
    }
    // No status query here: to a chip of another family any byte may be harmful.
    Observation seen =
        busy_.follow({.start = clock_.now(),
                      .limit = limit,
                      .steady = busy_.asserted() ? steady_after_late_wake : steady_after_wake,
                      .asserts = false});
    connected_ = answer == Answer::Level && seen.released;
    seen.answer = std::max(seen.answer, answer);
    seen.moved |= moved;
    return seen;
}

void Link::send(std::uint8_t command, ByteSpan data) {
    delay(panel_.waits.before_command);
    transmit(command, data);
}

std::uint8_t Link::reach_addressed(std::uint8_t command) {
    constexpr std::uint8_t for_second_chip = 0x80;
    constexpr std::uint8_t choose_chip = 0xA2;
    const auto& [addressing, sectors] = panel_.split;
    const ChipSet every = only_chip(sectors.size()) - 1;
    const ChipSet chips = addressed_ & every;
    if (addressing == Addressing::HighBit) {
        return chips == only_chip(1) ? command | for_second_chip : command;
    }
    if (addressing == Addressing::Selects && chips != listening_) {
        bus_.select(chips);
    } else if (addressing == Addressing::Register && chips != listening_) {
        bus_.command(choose_chip);
        bus_.data(Bytes{chips == every ? ChipSet{0} : chips});
    }
    listening_ = chips;
    return command;
}

void Link::transmit(std::uint8_t command, ByteSpan data) {
    command = reach_addressed(command);
    if (panel_.chip.holds_select) {
        bus_.hold(true);
    }
    bus_.command(command);
    const std::size_t step = panel_.chip.bytewise ? 1 : data.size();
    for (std::size_t sent = 0; sent < data.size(); sent += step) {
        bus_.data(data.subspan(sent, step));
    }
    if (panel_.chip.holds_select) {
        bus_.hold(false);
    }
}

Observation Link::run(std::uint8_t command, ByteSpan data, const Wait& wait) {
    using Proof = Wait::Proof;
    const Duration limit = wait.limit > 0s ? wait.limit : timing_.step_limit;
    delay(panel_.waits.before_command);
    busy_.note_strays();
    const Time start = clock_.now();
    deadline_ = start + limit;
    transmit(command, data);
    if (!timing_.use_busy) {
        // Cold glass is several times slower than is usual.
        const Duration length = wait.limit > 0s ? std::min(limit, 4 * wait.usual) : blind_step;
        delay(length);
        return {.released = true, .took = length};
    }

    const bool proven = wait.proof >= Proof::Perhaps ||
                        (wait.proof == Proof::FirstAnswer && answer_ != Answer::None);
    const Observation seen = busy_.follow({.start = start,
                                           .limit = limit,
                                           .usual = wait.usual,
                                           .lasts = wait.proof == Proof::Level,
                                           .asserts = wait.proof != Proof::None,
                                           .status_query = status_query_});
    record({wait.step, wait.proof, limit, wait.usual}, seen);
    if (!proven && seen.answer < (wait.proof == Proof::Level ? Answer::Level : Answer::Edge)) {
        // Only the line may be at fault, with the chip driving the glass behind it.
        unseen_until_ = start + std::min(limit, 2 * wait.usual);
        fail_no_response(wait.step);
    }
    if (!seen.released && !wait.may_expire) {
        fail_stuck(wait.step, limit);
    }
    if (wait.proof != Proof::None) {
        answer_ = std::max(answer_, seen.answer);
        connected_ |= seen.answer == Answer::Level;
        silent_at_reset_ |= reset_unanswered_ && seen.answer != Answer::None;
    }
    return seen;
}

void Link::let_finish() {
    if (timing_.use_busy) {
        await_idle(deadline_);
    }
    delay((timing_.use_busy ? unseen_until_ : deadline_) - clock_.now());
}

void Link::let_stranger_finish(Duration limit) {
    deadline_ = clock_.now() + limit;
    let_finish();
}

void Link::require_answer() {
    if (!timing_.use_busy) {
        fail(
            "with use_busy = false the panel cannot answer; take that out of the settings to try "
            "it");
    }
    // An edge is no answer on a line that other commands move too.
    if (answer_ == Answer::None ||
        (answer_ == Answer::Edge && (busy_.noisy() || busy_.disturbed()))) {
        fail_no_response("first command");
    }
}

Observation Link::await_idle(Time deadline) {
    const Time now = clock_.now();
    return busy_.follow({.start = now, .limit = deadline - now, .asserts = false});
}

void Link::record(const Wait& wait, const Observation& seen) {
    if (measurements_.size() == kept_measurements) {
        measurements_.erase(measurements_.begin());
    }
    measurements_.push_back({wait, seen});
}

std::vector<Measurement> Link::take_measurements() {
    return std::exchange(measurements_, {});
}

void Link::fail_no_response(std::string_view step) const {
    const bool deaf = !reset_unanswered_ && answer_ != Answer::Level;
    throw PanelError(
        PanelError::Kind::NoResponse,
        formatted("no response from the panel: BUSY ({}) stayed {} at the {}; {}", bus_.busy_line(),
                  name_of(busy_.idle()), step,
                  deaf ? "it did answer the reset, so check chip select, the clock, data and D/C "
                         "lines, and the ribbon cable"
                       : check_wiring));
}

void Link::fail_stuck(std::string_view step, Duration limit) const {
    throw PanelError(
        PanelError::Kind::Stuck,
        formatted("BUSY ({}) is stuck {}: the {} did not end within {:g} s; {}", bus_.busy_line(),
                  name_of(opposite(busy_.idle())), step, seconds(limit), check_wiring));
}

void Link::fail_after_reset(bool moved) const {
    const std::string seen =
        formatted("BUSY ({}) is {} {} after the reset, where the {} of {} rests {}",
                  bus_.busy_line(), moved ? "resting" : "stuck", name_of(opposite(busy_.idle())),
                  panel_.chip.name, panel_.id, name_of(busy_.idle()));
    if (moved) {
        throw PanelError(PanelError::Kind::WrongFamily,
                         seen +
                             ": this looks like the wrong panel, of another controller family, "
                             "so nothing was sent; compare its label with `epdctl panels`");
    }
    throw PanelError(PanelError::Kind::NoResponse,
                     formatted("{}, so nothing was sent; {}, and that this is not the wrong panel",
                               seen, check_wiring));
}

}  // namespace epd
