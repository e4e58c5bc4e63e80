// SPDX-License-Identifier: MIT
#include "controller/command_controller.hpp"

#include <utility>

#include "base/error.hpp"
#include "panel/recipe.hpp"

namespace epd {

CommandController::CommandController(const Panel& panel, Bus& bus, Clock& clock,
                                     const Timing& timing, std::optional<std::uint8_t> status_query)
    : panel_(panel),
      clock_(clock),
      timing_(timing),
      link_(panel, bus, clock, timing, status_query),
      sectors_(sectors_of(panel)),
      waits_(panel.waits) {}

void CommandController::prepare(const Program& program) {
    if (awake() && link_.disturbed()) {
        forget_chip();
    }
    if (has_loaded(program) && border_floats_) {
        restore_border();
    }
    if (has_loaded(program)) {
        return;
    }
    start_afresh(program.recipe->waits);
    fresh_ = false;
    loaded_ = {program.mode, *program.recipe, program.table ? program.table->writes : Sequence{}};
    play_mode();
}

void CommandController::run(const Program& program, Callback<void()> refresh) {
    for (int attempt = 1;; ++attempt) {
        try {
            prepare(program);
            refresh();
            return;
        } catch (const PanelError& error) {
            if (error.kind() != PanelError::Kind::Disturbed) {
                throw;
            }
        }
        forget_chip();
        // What happens every time is the chip's habit, and no reason to show nothing.
        if (attempt == 2) {
            link_.accept_noise();
        }
    }
}

bool CommandController::has_loaded(const Program& program) const {
    return loaded_ && loaded_->mode == program.mode &&
           loaded_->recipe.setup == program.recipe->setup &&
           loaded_->recipe.update == program.recipe->update &&
           (program.table ? loaded_->waveform == program.table->writes : loaded_->waveform.empty());
}

void CommandController::show_changes(const Frame&, const Frame&, std::span<const Rect>) {
    fail("the {} has no partial refresh", panel_.chip.name);
}

double CommandController::read_temperature() {
    start_afresh(panel_.waits);
    return sense_temperature();
}

void CommandController::probe(const Program& program) {
    // What the chip answered before says nothing of now.
    forget_registers();
    run(program, [] {});
    provoke_answer();
    link_.require_answer();
    sleep();
}

void CommandController::await_predecessor() {
    if (state_ == State::Unknown) {
        link_.power_up(waits_);
        link_.let_stranger_finish(timing_.refresh_limit_of(panel_));
    }
}

void CommandController::power_off() {
    if (!powered_) {
        return;
    }
    float_border();
    // Asked first, because the power off moves BUSY too. A chip that lost power owes no answer.
    const bool disturbed = link_.disturbed();
    send_power_off(disturbed ? Wait::Proof::FirstAnswer : Wait::Proof::Movement);
    powered_ = false;
    if (disturbed) {
        forget_registers();
    }
}

void CommandController::sleep() {
    if (state_ == State::Asleep) {
        return;
    }
    if (state_ == State::Unknown) {
        reset();
    }
    float_border();
    power_off();
    send_sleep();
    state_ = State::Asleep;
    forget_registers();
    if (timing_.switches_power) {
        idle_supply_since_ = clock_.now();
    }
}

void CommandController::cut_power(Duration rest) {
    if (const auto since = std::exchange(idle_supply_since_, std::nullopt)) {
        link_.delay(*since + rest - clock_.now());
        link_.power_down();
    }
}

void CommandController::abandon() noexcept {
    const auto attempt = [](auto action) {
        try {
            action();
            return true;
        } catch (const std::exception&) {
            return false;  // The caller already holds the error that matters.
        }
    };
    // The chip may be in mid-command or hung. Only a reset is sure to be understood.
    const bool slept = awake() && attempt([this] {
                           link_.let_finish();
                           reset();
                           sleep();
                       });
    if (!slept) {
        attempt([this] { link_.power_down(); });
        idle_supply_since_.reset();
        forget_chip();
    }
}

void CommandController::float_border() {
    if (!panel_.before_sleep.empty() && !std::exchange(border_floats_, true)) {
        play(panel_.before_sleep);
    }
}

void CommandController::restore_border() {
    const Sequence setup = setup_before_waveform(panel_, recipe());
    for (const Step& step : panel_.before_sleep) {
        const Bytes* data = last_write(setup, step.command);
        if (data == nullptr || sectors_.size() > 1) {
            // Only a reset brings a default back, or a value that may differ between chips.
            forget_registers();
            return;
        }
        link_.send(step.command, *data);
    }
    border_floats_ = false;
}

void CommandController::forget_registers() {
    fresh_ = false;
    loaded_.reset();
}

void CommandController::forget_chip() {
    state_ = State::Unknown;
    powered_ = false;
    forget_registers();
}

void CommandController::reset() {
    if (!awake()) {
        idle_supply_since_.reset();
        link_.power_up(waits_);
    }
    forget_registers();
    state_ = State::Unknown;
    border_floats_ = false;
    link_.reset(waits_);
    state_ = State::Awake;
    after_reset();
}

void CommandController::start_afresh(const Waits& waits) {
    if (fresh_ && !border_floats_ && waits.wakes_within(waits_)) {
        waits_ = waits;
        return;
    }
    // Field drivers reset between modes too: nothing says which of a mode's effects outlast it.
    power_off();
    waits_ = waits;
    reset();
    play(panel_.init);
    fresh_ = true;
}

void CommandController::play(const Sequence& sequence) {
    for (const Step& step : sequence) {
        link_.address(step.chips);
        send_step(step);
        link_.delay(step.delay);
    }
    link_.address(all_chips);
}

void CommandController::for_each_chip(Callback<void()> action) {
    for (std::size_t index = 0; index < sectors_.size(); ++index) {
        chip_index_ = index;
        link_.address(only_chip(index));
        action();
    }
    link_.address(all_chips);
}

ChipSet CommandController::supplying_chips() const {
    ChipSet chips = 0;
    for (std::size_t index = 0; index < sectors_.size(); ++index) {
        chips |= sectors_[index].powered_by ? 0 : only_chip(index);
    }
    return chips;
}

void CommandController::play_mode() {
    play(recipe().setup);
    play(loaded_->waveform);
}

void CommandController::require_undisturbed() {
    if (link_.disturbed()) {
        throw PanelError(PanelError::Kind::Disturbed,
                         "BUSY moved unasked before the refresh, as when the panel loses power; "
                         "check its supply and cable");
    }
}

bool CommandController::run_refresh(std::uint8_t command, ByteSpan data) {
    require_undisturbed();
    const Observation seen = link_.run(command, data,
                                       {.step = "refresh",
                                        .proof = Wait::Proof::Level,
                                        .limit = timing_.refresh_limit_of(panel_),
                                        .usual = recipe().duration});
    // The time of a waveform in registers rests on a frame rate that is mostly unconfirmed.
    const Duration least = recipe().duration / (loaded_->waveform.empty() ? 2 : 4);
    if (seen.took < std::min(least, timing_.shortest_full)) {
        fail(
            "the refresh ended too soon to have changed the glass, as when the panel loses power "
            "or has no waveform for its temperature; {} works from {:g} to {:g} C",
            panel_.id, panel_.temperature.low, panel_.temperature.high);
    }
    refresh_time_ = timing_.use_busy ? seen.took : 0s;
    ran_overlong_ = seen.overlong && timing_.shortest_full > 0s;
    link_.delay(waits_.after_refresh);
    return seen.took < recipe().duration * 9 / 10;
}

}  // namespace epd
