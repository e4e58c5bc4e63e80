// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "base/callback.hpp"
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

/// Drives one panel's chips. After any Error, call abandon().
class Controller {
public:
    virtual ~Controller() = default;

    /// Wakes the chip and loads a mode, as far as that is not done, and calls `refresh`. That is
    /// one of the three below, or does nothing. If the chip may have lost power before the glass
    /// was touched, does all of it once more.
    virtual void run(const Program& program, Callback<void()> refresh) = 0;

    /// Refreshes the whole glass in the prepared mode.
    virtual void show(const Frame& frame) = 0;
    /// Refreshes in a prepared mode that takes windows. `changes` cover what is to change.
    virtual void show_changes(const Frame& glass, const Frame& frame,
                              std::span<const Rect> changes) = 0;
    /// Refreshes to the clean state, where the panel has one.
    virtual void show_clean() {}

    /// For a chip that keeps the old frame itself: the last host left it at rest with that.
    virtual void trust_predecessor() {}
    /// Whether the last show_changes() found that frame lost, and so refreshed the whole glass.
    virtual bool showed_all() const { return false; }

    /// Degrees Celsius from the chip's sensor. The wiring must be able to read.
    virtual double read_temperature() = 0;
    /// Checks that a chip of the right family answers a command, and puts it to sleep. Leaves the
    /// glass alone. `program` is the full refresh.
    virtual void probe(const Program& program) = 0;

    /// Lets a refresh that a dead process may have begun run to its end. Sends nothing.
    virtual void await_predecessor() = 0;

    virtual void power_off() {}
    virtual void sleep() = 0;

    /// Since when the chip has slept with its power line still high.
    virtual std::optional<Time> idle_supply_since() const { return std::nullopt; }
    /// Lowers that line, once the chip has slept for `rest`.
    virtual void cut_power(Duration /*rest*/) {}
    /// Gets the drive voltage off and the chip asleep, as far as the bus still allows.
    virtual void abandon() noexcept = 0;

    virtual bool awake() const = 0;
    /// Whether the drive voltage stays on until power_off().
    virtual bool powered() const { return false; }
    /// Whether the last refresh took five times as long as is usual for its mode.
    virtual bool ran_overlong() const { return false; }
    /// How long the last refresh was seen to take. Zero where that is not known.
    virtual Duration refresh_time() const { return {}; }
    virtual std::vector<Measurement> take_measurements() = 0;
};

/// `panel`, `bus` and `clock` must outlive the controller. Refuses a clock that is too fast.
std::unique_ptr<Controller> make_controller(const Panel& panel, Bus& bus, Clock& clock,
                                            const Timing& timing);

}  // namespace epd
