// SPDX-License-Identifier: MIT
#pragma once

#include "base/callback.hpp"
#include "controller/controller.hpp"

namespace epd {

/// A chip that takes commands of one byte, told from their data by D/C. It keeps track of sleep,
/// drive voltage and the loaded mode, and trusts nothing that it did not send itself.
class CommandController : public Controller {
public:
    void run(const Program& program, Callback<void()> refresh) final;
    void show_changes(const Frame& glass, const Frame& frame,
                      std::span<const Rect> changes) override;

    double read_temperature() final;
    void probe(const Program& program) final;
    void await_predecessor() final;
    void power_off() final;
    void sleep() final;
    std::optional<Time> idle_supply_since() const final { return idle_supply_since_; }
    void cut_power(Duration rest) final;
    void abandon() noexcept final;

    bool awake() const final { return state_ == State::Awake; }
    bool powered() const final { return powered_; }
    bool ran_overlong() const final { return ran_overlong_; }
    Duration refresh_time() const final { return refresh_time_; }
    std::vector<Measurement> take_measurements() final { return link_.take_measurements(); }

protected:
    CommandController(const Panel& panel, Bus& bus, Clock& clock, const Timing& timing,
                      std::optional<std::uint8_t> status_query);

    /// Follows a reset pulse: brings registers, and what we believe of them, to their defaults.
    virtual void after_reset() = 0;
    /// Sends one step of a sequence, and waits if it asserts BUSY.
    virtual void send_step(const Step& step) = 0;
    /// `proof` is what the chip owes for it.
    virtual void send_power_off(Wait::Proof proof) = 0;
    /// Makes the chip answer a command, if nothing since the reset has.
    virtual void provoke_answer() {}
    virtual void send_sleep() = 0;
    virtual double sense_temperature() = 0;

    /// Says that the registers hold neither `init` nor a mode any more.
    void forget_registers();
    void play(const Sequence& sequence);
    /// Sends the loaded mode's set-up and waveform.
    void play_mode();
    /// Call it before a command that a chip which has lost its registers would take for a refresh.
    void require_undisturbed();
    /// Sends the command that starts the refresh, and waits for its end. Returns whether that came
    /// early, which an unplugged panel's does too.
    bool run_refresh(std::uint8_t command, ByteSpan data = {});

    /// Calls `action` for each chip in turn, with commands going to that one alone.
    void for_each_chip(Callback<void()> action);
    /// Within that: which chip it is, and its part of the glass.
    std::size_t chip_index() const { return chip_index_; }
    const Sector& sector() const { return sectors_[chip_index_]; }
    /// Those that have supplies of their own.
    ChipSet supplying_chips() const;

    const Panel& panel() const { return panel_; }
    const Recipe& recipe() const { return loaded_->recipe; }
    const Waits& waits() const { return waits_; }
    Link& link() { return link_; }
    void set_powered(bool powered) { powered_ = powered; }

private:
    enum class State { Unknown, Awake, Asleep };

    struct Loaded {
        Mode mode;
        Recipe recipe;
        Sequence waveform;
    };

    void prepare(const Program& program);
    bool has_loaded(const Program& program) const;
    void forget_chip();
    void reset();
    void float_border();
    void restore_border();
    /// Leaves the chip awake with the panel's `init` and no mode.
    void start_afresh(const Waits& waits);

    const Panel& panel_;
    Clock& clock_;
    Timing timing_;
    Link link_;
    std::vector<Sector> sectors_;
    std::size_t chip_index_ = 0;
    /// Those of the mode that the chip was last reset for.
    Waits waits_;
    State state_ = State::Unknown;
    bool powered_ = false;
    /// The chip has had `init` since its reset, and nothing of a mode.
    bool fresh_ = false;
    std::optional<Loaded> loaded_;
    /// `before_sleep` has overwritten what the mode set.
    bool border_floats_ = false;
    bool ran_overlong_ = false;
    Duration refresh_time_{};
    std::optional<Time> idle_supply_since_;
};

}  // namespace epd
