// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "controller/link.hpp"
#include "picture/raster.hpp"

namespace epd {

/// All that the chip must be told for one kind of refresh.
struct Program {
    Mode mode = Mode::Full;
    const Recipe* recipe = nullptr;
    /// Null for a waveform from OTP.
    const WaveformTable* table = nullptr;
};

inline Rect bound_of(std::span<const Rect> areas) {
    Rect bound;
    for (const Rect area : areas) {
        bound = unite(bound, area);
    }
    return bound;
}

/// Drives one panel's chip. It keeps track of sleep, drive voltage and the loaded mode, and trusts
/// nothing that it did not send itself. After any Error, call abandon().
class Controller {
public:
    virtual ~Controller() = default;

    /// Wakes the chip and loads a mode, as far as that is not done. Leaves the glass alone.
    void prepare(const Program& program);

    /// Prepares `program` and calls `refresh`, which is one of the three below. If the chip may
    /// have lost power before the glass was touched, does both once more.
    void run(const Program& program, const std::function<void()>& refresh);

    /// Refreshes the whole glass in the prepared mode.
    virtual void show(const Frame& frame) = 0;
    /// Refreshes in the prepared partial mode. `changes` cover all that differs between the frames.
    virtual void show_changes(const Frame& glass, const Frame& frame,
                              std::span<const Rect> changes);
    /// Refreshes to the clean state, where the panel has one.
    virtual void show_clean() {}

    /// Degrees Celsius from the chip's sensor. The wiring must be able to read.
    double read_temperature();
    /// Checks that a chip of the right family answers a command, and puts it to sleep. Leaves the
    /// glass alone. `program` is the full refresh.
    void probe(const Program& program);

    /// Lets a refresh that a dead process may have begun run to its end. Sends nothing.
    void await_predecessor();

    void power_off();
    void sleep();

    /// Since when the chip has slept with its power line still high.
    std::optional<Time> idle_supply_since() const { return idle_supply_since_; }
    /// Lowers that line, once the chip has slept for `rest`.
    void cut_power(Duration rest);
    /// Gets the drive voltage off and the chip asleep, as far as the bus still allows.
    void abandon() noexcept;

    bool awake() const { return state_ == State::Awake; }
    bool powered() const { return powered_; }
    /// Whether the last refresh took five times as long as is usual for its mode.
    bool ran_overlong() const { return ran_overlong_; }
    /// How long the last refresh was seen to take. Zero where BUSY is not read.
    Duration refresh_time() const { return refresh_time_; }
    std::deque<Measurement> take_measurements() { return link_.take_measurements(); }

protected:
    Controller(const Panel& panel, Bus& bus, Clock& clock, const Timing& timing,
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
    /// Sends the command that starts the refresh, and waits for its end. Returns whether that came
    /// early, which an unplugged panel's does too.
    bool run_refresh(std::uint8_t command, ByteSpan data = {});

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

/// `panel`, `bus` and `clock` must outlive the controller. Refuses a clock that is too fast.
std::unique_ptr<Controller> make_controller(const Panel& panel, Bus& bus, Clock& clock,
                                            const Timing& timing);

}  // namespace epd
