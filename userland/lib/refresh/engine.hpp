// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>

#include "base/callback.hpp"
#include "refresh/planner.hpp"
#include "refresh/settings.hpp"
#include "refresh/state_file.hpp"

namespace epd {

/// Takes one line for the user: something that went otherwise than asked, but did not fail.
using Warn = std::function<void(const std::string&)>;

/// Carries out the planner's choices on one panel, and keeps its history. After any failure the
/// panel is powered down, and the next call starts from a reset.
class Engine {
public:
    /// Sends nothing. `bus` and `clock` must outlive the engine.
    Engine(Panel panel, Settings settings, Bus& bus, Clock& clock, const StatePlace& state,
           Warn warn);

    /// Brings the glass to `frame`, which is in native orientation. If the minimum interval is not
    /// over, does nothing and returns its end.
    std::optional<Time> show(const Frame& frame, Request request);
    /// For a command: waits out a strict interval. Naming a whole-glass mode always refreshes.
    void show_now(const Frame& frame, Mode mode);
    /// As show_now(), for the picture that the glass has. Mode::Auto keeps any grays.
    void redraw(Mode mode);
    /// White, then deep sleep. Waits out a strict interval.
    void park();
    /// Fails unless a chip of the right family answers a command. Leaves it asleep, and the glass
    /// alone.
    void probe();

    /// When rest() next has something to do.
    std::optional<Time> rest_due() const;
    /// Turns the drive voltage off, sleeps, or lowers the power line, if that is due.
    void rest();
    void power_off();
    /// Deep sleep, even if it was not this engine that woke the chip.
    void sleep();
    /// Sleeps if awake, and saves the history if it changed.
    void finish();
    /// finish(), then waits until the power line may fall, and lowers it. For the end of a process.
    void release();

    void set_mode(Mode mode);
    void install(const Waveform& waveform) { install_waveform(panel_, waveform); }
    /// Runs the clean pass before the next picture.
    void clean_next();

    /// The mode that a request for `mode` gets.
    Mode resolve(Mode mode) const { return mode == Mode::Auto ? history_.mode : mode; }
    /// How long until an unrequested refresh of the whole glass is allowed.
    Duration time_to_next_flash() const;

    /// The steps since the last call, with how long BUSY lasted for each.
    std::vector<Measurement> take_measurements() { return controller_->take_measurements(); }

    const Panel& panel() const { return panel_; }
    const Settings& settings() const { return settings_; }
    const History& history() const { return history_; }
    const Planner& planner() const { return planner_; }
    const Controller& controller() const { return *controller_; }
    /// The last reading. It is renewed before a refresh, when it is older than a minute.
    const Reading& temperature() const { return temperature_; }
    /// What the planner said of the last refresh, or empty.
    const std::string& note() const { return note_; }

private:
    void guarded(Callback<void()> action);
    void show_when_allowed(const Frame& frame, Request request);
    void before_waking();
    void await_predecessor();
    Duration rest_before_cut() const;
    void take_temperature();
    void execute(Plan plan, const Frame& frame);
    /// Returns false if the chip had to refresh the whole glass instead.
    bool show_windows(const Plan& plan, const Frame& glass, const Frame& frame);
    /// A UC81xx's windows burn the OTP of chips that BUSY cannot tell from it. Their glass is slow.
    void judge_flash();
    void record(const Plan& plan);
    void save();

    Panel panel_;
    Settings settings_;
    Clock& clock_;
    Warn warn_;
    Planner planner_;
    std::unique_ptr<Controller> controller_;
    StateFile state_;
    History history_;
    bool unsaved_ = false;
    std::string save_error_;

    Reading temperature_;
    std::optional<Time> temperature_taken_;
    Time last_traffic_;
    /// A dead process may have left a refresh running.
    bool has_predecessor_ = false;
    bool clean_next_ = false;
    std::string note_;
};

/// Whether asking for a mode by name means a refresh even when no pixel changed.
inline bool redraws(Mode mode) {
    return mode != Mode::Auto && mode != Mode::Partial;
}

}  // namespace epd
