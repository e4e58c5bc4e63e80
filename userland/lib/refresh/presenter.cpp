// SPDX-License-Identifier: MIT
#include "refresh/presenter.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>

#include "base/error.hpp"

namespace epd {
namespace {

constexpr Duration first_backoff = 1s;
constexpr Duration longest_backoff = 1min;

/// The one mode that serves two requests.
Mode merge(Mode earlier, Mode later) {
    const bool weaker = later == Mode::Auto || (later == Mode::Partial && redraws(earlier)) ||
                        (later == Mode::Fast && earlier == Mode::Full);
    return weaker ? earlier : later;
}

std::optional<Time> sooner(std::optional<Time> a, std::optional<Time> b) {
    return a && b ? std::min(a, b) : (a ? a : b);
}

}  // namespace

Presenter::Presenter(Engine& engine, Clock& clock, Rotation rotation, Complete complete, Warn warn)
    : engine_(engine),
      clock_(clock),
      orientation_{rotation, engine.settings().mirror},
      complete_(std::move(complete)),
      warn_(std::move(warn)),
      started_(clock.now()),
      scene_(engine.history().glass.value_or(Frame(engine.panel().size, Ink::White)), orientation_),
      unshown_(whole(engine.panel().size)),
      blinking_(engine.panel().size),
      must_sleep_(engine.history().interrupted) {}

void Presenter::draw(std::span<const std::uint32_t> pixels, Rect area) {
    if (!scene_.draw(pixels, area)) {
        return;
    }
    Pending& pending = owe();
    if (std::exchange(pending.held, false)) {
        pending.first_drawn = clock_.now();
    }
    if (!asked_) {
        const Care& care = engine_.settings().care;
        pending.due = std::max(retry_at_, std::min(clock_.now() + care.settle,
                                                   pending.first_drawn + care.settle_limit));
    }
}

void Presenter::finish_frame() {
    if (pending_ && !asked_ && scene_.has_new_pixels()) {
        pending_->due = std::max(retry_at_, clock_.now());
    }
}

void Presenter::request(std::span<const Mode> modes, std::uint64_t marker) {
    asked_ = {marker, asked_ ? asked_->error : 0};
    for (const Mode mode : modes) {
        if (mode != Mode::Auto && !engine_.panel().modes.contains(mode)) {
            asked_->error = EOPNOTSUPP;
            continue;
        }
        Pending& pending = owe();
        pending.request = {.mode = merge(pending.request.mode, mode),
                           .redraw = pending.request.redraw || redraws(mode),
                           .urgent = true};
        pending.due = clock_.now();
    }
    if (!pending_ || !pending_->request.urgent) {
        answer(0);
    }
}

void Presenter::set_mode(Mode mode) {
    engine_.set_mode(mode);
    scene_.forget_dither();
}

std::optional<Time> Presenter::deadline() const {
    if (must_sleep_) {
        return started_;
    }
    return sooner(
        engine_.rest_due(),
        pending_ ? pending_->due : engine_.planner().care_due(engine_.history(), started_));
}

void Presenter::run() {
    const Time now = clock_.now();
    if (!pending_) {
        const auto care = engine_.planner().care_due(engine_.history(), started_);
        if (care && *care <= now) {
            owe().request.redraw = true;
        }
    }
    try {
        if (std::exchange(must_sleep_, false)) {
            engine_.sleep();
        } else if (pending_ && pending_->due <= clock_.now()) {
            present();
        } else {
            engine_.rest();
        }
    } catch (const Error& error) {
        recover(error);
    }
}

void Presenter::attempt(Callback<void()> action) {
    try {
        action();
    } catch (const Error& error) {
        recover(error);
        throw;
    }
}

void Presenter::recover(const Error& error) {
    report(error.what());
    backoff_ = std::clamp(2 * backoff_, first_backoff, longest_backoff);
    retry_at_ = clock_.now() + backoff_;
    const History& history = engine_.history();
    if (pending_ || (!history.glass && history.last_refresh > started_)) {
        owe().due = retry_at_;
    }
    answer(EIO);
}

void Presenter::park() {
    const Time allowed = engine_.planner().earliest(engine_.history(), {.urgent = true}, false);
    if (allowed > clock_.now()) {
        fail("care.strict allows no refresh yet; park again in {:.0f} s",
             std::ceil(seconds(allowed - clock_.now())));
    }
    attempt([this] { engine_.park(); });
    scene_.replace(*engine_.history().glass);
    pending_.reset();
    answer(ECANCELED);
}

void Presenter::shut_down() {
    if (engine_.settings().clear_on_exit) {
        if (!engine_.settings().care.strict) {
            park();
        }
    } else if (pending_ && failure_.empty()) {
        pending_->request.urgent = true;
        present();
    }
    engine_.release();
}

Presenter::Pending& Presenter::owe() {
    if (!pending_) {
        pending_ = {.first_drawn = clock_.now(), .due = clock_.now()};
    }
    return *pending_;
}

/// Brings the scene up to date, and returns what to ask of the engine.
Request Presenter::prepare(Request asked) {
    const Panel& panel = engine_.panel();
    const bool named = asked.mode != Mode::Auto;
    Request request = asked;
    request.mode = engine_.resolve(asked.mode);
    // The first picture is never held up.
    request.urgent |= engine_.history().last_refresh <= started_;
    if (named || scene_.has_new_pixels() || (asked_ && !scene_.dithered())) {
        DitherOptions options = engine_.settings().picture;
        options.console &= request.mode != Mode::Gray || !panel.chip.has_shades();
        const auto changed = scene_.update(palette_for(panel, request.mode), options);
        unshown_ = unite(unshown_, bound_of(changed));
        blinking_.observe(scene_.frame(), changed, clock_.now());
    } else if (asked.redraw || scene_.inks().size() > panel.inks.size()) {
        // With no new pixels and no mode named, the frame stays as it is, grays and all.
        request.mode = Mode::Auto;
    }
    if (panel.chip.has_shades()) {
        request.within = unshown_;
    }
    return request;
}

bool Presenter::hold_back_blinking() {
    if (const Rect found = blinking_.take_new(); !is_empty(found)) {
        const Rect area = orient(found, engine_.panel().size, inverse(orientation_));
        warn_(formatted(
            "the region {},{},{},{} only blinks, so it is refreshed ever more rarely; turn off the "
            "program's blinking cursor or animation",
            area.x, area.y, area.width, area.height));
    }
    const auto later = blinking_.hold_until(clock_.now());
    if (!later || pending_->request.urgent || pending_->request.redraw ||
        !engine_.history().glass) {
        return false;
    }
    pending_->due = *later;
    pending_->held = true;
    return true;
}

void Presenter::present() {
    const Request request = prepare(pending_->request);
    if (hold_back_blinking()) {
        return;
    }
    if (const auto later = engine_.show(scene_.frame(), request)) {
        pending_->due = *later;
        pending_->held = true;
        return;
    }
    unshown_ = {};
    blinking_.shown(clock_.now());
    pending_.reset();
    backoff_ = {};
    retry_at_ = Time::min();
    if (!std::exchange(failure_, {}).empty()) {
        warn_("the panel works again");
    }
    answer(0);
}

void Presenter::answer(int error) {
    if (const auto asked = std::exchange(asked_, std::nullopt)) {
        complete_(asked->marker, error != 0 ? error : asked->error);
    }
}

void Presenter::report(const std::string& failure) {
    if (std::exchange(failure_, failure) != failure) {
        warn_(failure);
    }
}

}  // namespace epd
