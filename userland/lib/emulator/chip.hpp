// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>

#include "bus/bus.hpp"
#include "emulator/log.hpp"
#include "emulator/model.hpp"
#include "emulator/quirks.hpp"
#include "emulator/scan.hpp"

namespace epd::emulator {

/// What a chip shares with the board that it sits on.
struct Bench {
    Model model;
    const ChipFacts& facts;
    Quirks quirks;
    Glass glass;
    Noise noise;
    Time now;
    Faults faults;
    Log log;
};

/// What all the controllers have in common: commands with data, RAM, BUSY and deep sleep.
class Chip {
public:
    virtual ~Chip() = default;

    void command(std::uint8_t code);
    void data(ByteSpan bytes);
    void read(std::span<std::uint8_t> bytes);
    /// Checks the length of the command in progress, which takes no more data.
    void end_command();
    /// Lets the command in progress go unchecked, because the bus broke and not the host.
    void pardon_command() { pardoned_ = true; }

    void enter_reset();
    void leave_reset();
    void lose_power();

    /// Ends the work that is due by the bench's time.
    void catch_up();
    std::optional<Time> next_change() const;
    Level busy_level() const;
    bool busy_asserted() const;
    bool working() const { return work_.has_value(); }
    bool asleep() const { return asleep_; }
    bool drive_voltage_on() const { return voltage_on_ || (work_ && work_->task.high_voltage); }

    /// The host has nothing more to send.
    virtual void conclude() {}

    /// Only between commands, with no work in progress.
    virtual void keep(Archive& archive);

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
    const Quirks& quirks() const { return bench_.quirks; }
    Size glass_size() const { return bench_.model.size; }
    Log& log() const { return bench_.log; }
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

std::unique_ptr<Chip> make_solomon(Bench& bench);
std::unique_ptr<Chip> make_two_plane_ultrachip(Bench& bench);
std::unique_ptr<Chip> make_colour_ultrachip(Bench& bench);

}  // namespace epd::emulator
