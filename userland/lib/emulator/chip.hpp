// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "emulator/device.hpp"
#include "emulator/scan.hpp"

namespace epd::emulator {

/// What all the controllers with D/C have in common: commands with data, RAM, BUSY and deep sleep.
class Chip : public Device {
public:
    void command(std::uint8_t code) final;
    void data(ByteSpan bytes) final;
    void read(std::span<std::uint8_t> bytes) final;
    void end_command() final;
    void pardon_command() final { pardoned_ = true; }

    void enter_reset() final;
    void leave_reset() final;
    void lose_power() final;

    void catch_up() final;
    std::optional<Time> next_change() const final;
    Level busy_level() const final;
    bool busy_asserted() const final;
    bool working() const final { return work_.has_value(); }
    bool asleep() const final { return asleep_; }
    bool drive_voltage_on() const final {
        return voltage_on_ || (work_ && work_->task.high_voltage);
    }

    void keep(Archive& archive) override;

protected:
    /// A reason for BUSY.
    struct Task {
        std::string_view name;
        /// Field drivers send commands meanwhile, and depend on their being obeyed.
        bool tolerant = false;
        bool high_voltage = false;
    };

    /// BUSY that outlasts its work.
    enum class Hold { None, UntilStatus, UntilCommand };

    explicit Chip(Bench& bench);

    /// A command other than a RAM write has the data that it needs; a RAM write is about to begin.
    virtual void execute(std::uint8_t code) = 0;
    virtual void write_ram(std::uint8_t code, ByteSpan bytes) = 0;
    /// The length of a RAM write, which the subclass judges.
    virtual void end_ram_write(const Command& command, std::size_t count) = 0;
    virtual std::uint8_t read_byte(std::uint8_t code, std::size_t index) = 0;
    virtual void restore_defaults() = 0;
    virtual bool reset_keeps_registers() const { return false; }
    /// Whether a command goes past the chip to something behind it.
    virtual bool passes_on(std::uint8_t /*code*/) { return false; }
    /// Whether a command asks only for the work that is already in progress.
    virtual bool joins_work(std::uint8_t /*code*/) const { return false; }

    /// Whether a command starts a refresh, which Waveshare's 4.2" C driver does again during one.
    virtual bool repeats_refresh(std::uint8_t /*code*/) const { return false; }

    void begin(Task task, Duration length);
    void begin_refresh(const Drive& drive, Glass::Outcome outcome);
    /// A refresh that finds no waveform ends at once and changes nothing.
    void begin_empty_refresh();
    void hold_busy(Hold hold) { hold_ = hold; }
    void fall_asleep(bool keeps_ram);
    void lose_ram();
    /// Those that the glass does not set have none.
    void reset_registers() { registers_.reset(bench_.model.defaults); }

    /// One of the glass's own waveforms, or a warning and the same where it may lack that one.
    Drive otp_drive(Mode kind);
    Film film() const;
    /// scan_planes(), with a complaint where the picture depends on noise.
    Glass::Outcome scan(Axis columns, Axis rows, const Responses& responses,
                        std::optional<int> old_plane);
    void complain_of_noise();
    void complain_of_surplus(const Command& command, std::size_t count, std::size_t room,
                             bool harmless);

    Bench& bench() const { return bench_; }
    const ChipFacts& facts() const { return bench_.facts; }
    const Quirks& quirks() const { return bench_.around.quirks; }
    Size glass_size() const { return bench_.model.size; }
    Log& log() const { return bench_.around.log; }
    RegisterFile& registers() { return registers_; }
    const RegisterFile& registers() const { return registers_; }
    std::array<Ram, 2>& planes() { return planes_; }
    bool voltage_on() const { return voltage_on_; }
    void set_voltage(bool on) { voltage_on_ = on; }

private:
    struct Work {
        Task task;
        Time asserts;
        Time ends;
        std::optional<Glass::Outcome> outcome;
    };

    bool admits(std::uint8_t code, const Command* command);
    void abort_work();
    /// The chips of a panel work side by side, so only the first one's time is counted.
    void count_busy(Duration length);

    Bench& bench_;
    RegisterFile registers_;
    std::array<Ram, 2> planes_;
    bool asleep_ = false;
    bool voltage_on_ = false;
    std::optional<Work> work_;
    Hold hold_ = Hold::None;

    /// The command that data belongs to. Null with `skipping_` after one that was refused.
    const Command* current_ = nullptr;
    bool skipping_ = false;
    bool pardoned_ = false;
    std::size_t written_ = 0;
    std::size_t read_ = 0;
};

}  // namespace epd::emulator
