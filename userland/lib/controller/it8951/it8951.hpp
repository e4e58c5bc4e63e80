// SPDX-License-Identifier: MIT
#pragma once

#include <map>

#include "base/callback.hpp"
#include "controller/controller.hpp"
#include "controller/it8951/frames.hpp"

namespace epd {

/// The IT8951, whose firmware has the waveforms, switches the drive voltage and keeps the old
/// frame. A reset would lose that, so the chip rests in standby, and is reset only when in doubt.
class It8951 final : public Controller {
public:
    It8951(const Panel& panel, Bus& bus, Clock& clock, const Timing& timing);

    void run(const Program& program, Callback<void()> refresh) override;

    void show(const Frame& frame) override;
    /// In partial mode, all that `frame` has within `changes` must be black or white.
    void show_changes(const Frame& glass, const Frame& frame,
                      std::span<const Rect> changes) override;
    void show_clean() override;

    void trust_predecessor() override;
    bool showed_all() const override { return showed_all_; }

    double read_temperature() override;
    void probe(const Program& program) override;
    void await_predecessor() override;
    void sleep() override;
    void abandon() noexcept override;

    bool awake() const override { return state_ == State::Running; }
    std::vector<Measurement> take_measurements() override { return link_.take_measurements(); }

private:
    enum class State { Unknown, Running, Standby };

    void reset();
    /// Leaves standby. False if the chip has been reset since it was set up.
    bool resume();
    void set_up();
    /// Reads what the board says of itself, and checks that against the panel.
    void identify();
    bool is_set_up();
    void require_set_up();
    int read_vcom();
    std::uint16_t read_register(std::uint16_t address);
    void write_register(std::uint16_t address, std::uint16_t value);

    /// Where a part of the glass lies in the chip's memory.
    Rect in_memory(Rect area) const;
    /// White without a frame.
    void load(const Frame* frame, Rect area);
    void refresh(Rect area, int waveform, Duration usual);
    /// A chip that says it is at work is not asked again before `soonest`.
    void await_engines(Time start, Duration limit, Time soonest);

    const Panel& panel_;
    Clock& clock_;
    Timing timing_;
    Link link_;
    Frames frames_;
    State state_ = State::Unknown;
    Mode mode_ = Mode::Full;
    /// The number of the A2 waveform, where the board's set is one that we know.
    std::optional<int> quickest_;
    /// How long each waveform took last.
    std::map<int, Duration> took_;
    bool knows_glass_ = false;
    bool showed_all_ = false;
    /// When a refresh that was not seen to end must have.
    Time busy_until_{};
};

}  // namespace epd
