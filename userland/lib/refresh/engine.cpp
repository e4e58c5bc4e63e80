// SPDX-License-Identifier: MIT
#include "refresh/engine.hpp"

#include <limits>

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "picture/render.hpp"
#include "picture/shades.hpp"
#include "refresh/changes.hpp"
#include "refresh/state_format.hpp"

namespace epd {
namespace {

constexpr Duration temperature_life = 1min;

}  // namespace

Engine::Engine(Panel panel, Settings settings, Bus& bus, Clock& clock, const StatePlace& state,
               Warn warn)
    : panel_(std::move(panel)),
      settings_(std::move(settings)),
      clock_(clock),
      warn_(std::move(warn)),
      planner_(panel_, settings_.care),
      controller_(make_controller(panel_, bus, clock, settings_.timing)),
      state_(state, settings_.save_state, panel_, clock),
      history_(blank_history(panel_)),
      last_traffic_(clock.now()) {
    try {
        history_ = state_.load();
    } catch (const Error& error) {
        warn_(formatted("{}; the next refresh is full", error.what()));
    }
    has_predecessor_ = history_.interrupted;
    if (history_.glass && !has_predecessor_) {
        controller_->trust_predecessor();
    }
    history_.mode = settings_.mode.value_or(history_.mode);
    require_mode(panel_, history_.mode);
    if (settings_.thermometer.kind != Thermometer::Kind::Controller) {
        temperature_ = read_host_sensor(settings_.thermometer);
    }
}

std::optional<Time> Engine::show(const Frame& frame, Request request) {
    require_mode(panel_, request.mode);
    note_.clear();
    if (!request.redraw && !request.within && history_.glass == frame) {
        return std::nullopt;
    }
    take_temperature();

    std::optional<Frame> without_grays;
    if (!planner_.shows_grays(request.mode, temperature_) &&
        has_grays(frame, whole(frame.size()))) {
        without_grays = dither(render_nominal(frame), panel_.inks, {Dither::Stable, Intent::Photo});
    }
    const Frame& wanted = without_grays ? *without_grays : frame;

    const Plan plan = planner_.plan(history_, wanted, request, clock_.now(), temperature_);
    if (!plan.program) {
        return std::nullopt;
    }
    if (plan.not_before > clock_.now()) {
        return plan.not_before;
    }
    note_ = plan.note;
    if (!note_.empty()) {
        warn_(note_);
    }
    guarded([&] { execute(plan, wanted); });
    if (plan.program->mode == Mode::Partial && controller_->ran_overlong()) {
        // The chip has run some other waveform, which may have read the planes otherwise.
        history_.glass.reset();
        show(frame, {.mode = Mode::Full, .urgent = true});
        note_ =
            "the partial refresh took over five times as long as it should, so it was redone in "
            "full";
        warn_(note_);
    }
    return std::nullopt;
}

void Engine::show_now(const Frame& frame, Mode mode) {
    show_when_allowed(frame, {.mode = resolve(mode), .redraw = redraws(mode), .urgent = true});
}

void Engine::redraw(Mode mode) {
    if (!history_.glass) {
        fail("what is on the glass is not known, so it cannot be redrawn; use show or clear");
    }
    show_when_allowed(Frame(*history_.glass),
                      {.mode = mode, .redraw = mode != Mode::Partial, .urgent = true});
}

void Engine::show_when_allowed(const Frame& frame, Request request) {
    while (const auto later = show(frame, request)) {
        finish();
        clock_.sleep(*later - clock_.now());
    }
}

void Engine::park() {
    show_now(Frame(panel_.size, Ink::White), Mode::Full);
    history_.parked = true;
    sleep();
}

void Engine::probe() {
    guarded([this] {
        await_predecessor();
        controller_->probe(planner_.safe_program());
    });
    sleep();
}

std::optional<Time> Engine::rest_due() const {
    const Care& care = settings_.care;
    if (controller_->powered()) {
        return last_traffic_ + std::min(care.power_off_after, care.sleep_after);
    }
    if (const auto since = controller_->idle_supply_since()) {
        return *since + rest_before_cut();
    }
    return controller_->awake() ? std::optional(last_traffic_ + care.sleep_after) : std::nullopt;
}

void Engine::rest() {
    const Duration idle = clock_.now() - last_traffic_;
    if (const auto since = controller_->idle_supply_since()) {
        if (clock_.now() >= *since + rest_before_cut()) {
            release();
        }
    } else if (idle >= settings_.care.sleep_after) {
        finish();
    } else if (idle >= settings_.care.power_off_after) {
        power_off();
    }
}

void Engine::power_off() {
    guarded([this] { controller_->power_off(); });
}

void Engine::sleep() {
    guarded([this] {
        await_predecessor();
        controller_->sleep();
    });
    unsaved_ |= std::exchange(history_.interrupted, false);
    save();
}

void Engine::finish() {
    if (controller_->awake()) {
        sleep();
    } else {
        save();
    }
}

void Engine::release() {
    try {
        finish();
    } catch (const Error&) {
        controller_->cut_power(rest_before_cut());
        throw;
    }
    controller_->cut_power(rest_before_cut());
}

Duration Engine::rest_before_cut() const {
    return settings_.care.cut_power_after.value_or(panel_.waits.after_sleep);
}

Duration Engine::time_to_next_flash() const {
    const Time now = clock_.now();
    return std::max(planner_.earliest(history_, {}, false), now) - now;
}

void Engine::await_predecessor() {
    if (std::exchange(has_predecessor_, false)) {
        controller_->await_predecessor();
    }
}

void Engine::set_mode(Mode mode) {
    require_mode(panel_, mode);
    history_.mode = mode;
    unsaved_ = true;
    // A refresh may be under way. The history is then saved when the panel sleeps.
    if (!state_.withdrawn()) {
        save();
    }
}

void Engine::clean_next() {
    if (!panel_.clean_code) {
        fail("{} has no clean pass; a full refresh clears its ghosting", panel_.id);
    }
    clean_next_ = true;
}

void Engine::guarded(Callback<void()> action) {
    const bool in_burst = controller_->powered();
    try {
        action();
    } catch (const std::exception& error) {
        // A partial refresh seems to end well on a panel that was unplugged during it. Only the
        // answer to the power off shows that the panel was there to the end.
        if (in_burst) {
            history_.glass.reset();
        }
        controller_->abandon();
        unsaved_ |= std::exchange(history_.last_error, error.what()) != error.what();
        save();
        throw;
    }
}

void Engine::before_waking() {
    // Set-up alone may turn the drive voltage on. If we die then, the next host must know.
    state_.withdraw(history_);
    unsaved_ = true;
    await_predecessor();
}

void Engine::take_temperature() {
    if (temperature_taken_ && clock_.now() - *temperature_taken_ < temperature_life) {
        return;
    }
    if (settings_.thermometer.kind == Thermometer::Kind::Controller) {
        guarded([this] {
            before_waking();
            temperature_ = calibrate(settings_.thermometer, controller_->read_temperature());
        });
        last_traffic_ = clock_.now();
    } else {
        temperature_ = read_host_sensor(settings_.thermometer);
    }
    temperature_taken_ = clock_.now();
}

void Engine::execute(Plan plan, const Frame& frame) {
    before_waking();
    const Program program = *plan.program;
    controller_->run(program, [] {});

    // Until the refresh is seen to end, the glass is unknown.
    std::optional<Frame> glass = std::exchange(history_.glass, std::nullopt);
    if (plan.flashes()) {
        if (clean_next_ || settings_.care.clean_pass) {
            controller_->run(program, [&] { controller_->show_clean(); });
        }
        controller_->run(program, [&] { controller_->show(frame); });
    } else if (!show_windows(plan, *glass, frame)) {
        plan = {.program = planner_.safe_program()};
    }
    if (plan.flashes()) {
        glass = frame;
    } else {
        for (const Rect box : plan.changes) {
            paste(glass.value(), crop(frame, box), box.x, box.y);
        }
    }
    history_.glass = std::move(glass);
    record(plan);
    if (plan.flashes()) {
        judge_flash();
    }
}

bool Engine::show_windows(const Plan& plan, const Frame& glass, const Frame& frame) {
    const auto show_in = [&](const Program& program, std::span<const Rect> windows) {
        controller_->run(program, [&] { controller_->show_changes(glass, frame, windows); });
        return !controller_->showed_all();
    };
    return (plan.windows.empty() || show_in(*plan.program, plan.windows)) &&
           (plan.shaded.empty() ||
            show_in({Mode::Gray, &panel_.modes.at(Mode::Gray)}, plan.shaded));
}

void Engine::judge_flash() {
    // GxEPD2 measures up to 4.7 s on such glass, and from 12.3 s on four-ink and Spectra glass.
    constexpr Duration longest_mono_flash = 9s;
    const bool sends_windows = panel_.chip.family == Family::Uc81xx &&
                               panel_.chip.windows == Windows::Switched &&
                               panel_.modes.contains(Mode::Partial);
    const Duration took = controller_->refresh_time();
    const bool slow = sends_windows && panel_.inks.size() == 2 && took > longest_mono_flash;
    if (!std::exchange(history_.slow_flash, slow) && slow) {
        warn_(formatted(
            "the refresh took {:.0f} s, as one of colour glass does; the commands of a partial "
            "refresh can ruin such glass, so none is made until a full one is quicker. Unless the "
            "panel is very cold, it is not {}: compare its label with `epdctl panels`",
            seconds(took), panel_.id));
    }
}

void Engine::record(const Plan& plan) {
    const Mode mode = plan.program->mode;
    last_traffic_ = clock_.now();
    clean_next_ = false;
    history_.last_refresh = last_traffic_;
    history_.parked = false;
    ++history_.refreshes[mode];
    if (plan.flashes()) {
        if (history_.last_flash && !history_.rested_at) {
            history_.rested_at = *history_.last_flash + planner_.interval();
        }
        history_.rested_at = planner_.rested_after_flash(history_, last_traffic_);
        history_.last_flash = last_traffic_;
        ranges::fill(history_.wear.pixels(), 0);
        return;
    }
    for (const Rect box : plan.changes) {
        std::uint16_t& wear = history_.wear.at(box.x / region_side, box.y / region_side);
        if (wear < std::numeric_limits<std::uint16_t>::max()) {
            ++wear;
        }
        if (plan.spends_budget) {
            wear = std::max<int>(wear, settings_.care.ghost_budget);
        }
    }
    for (const Rect window : plan.shaded) {
        const Size regions = regions_of({window.width, window.height});
        history_.wear.fill(
            {window.x / region_side, window.y / region_side, regions.width, regions.height}, 0);
    }
}

void Engine::save() {
    if (!unsaved_) {
        return;
    }
    try {
        state_.save(history_);
        unsaved_ = false;
        save_error_.clear();
    } catch (const Error& error) {
        if (std::exchange(save_error_, error.what()) != error.what()) {
            warn_(formatted("{}; without it, the next program starts with a full refresh",
                            error.what()));
        }
    }
}

}  // namespace epd
