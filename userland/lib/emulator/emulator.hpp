// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>

#include "bus/bus.hpp"
#include "bus/clock.hpp"
#include "emulator/model.hpp"
#include "emulator/quirks.hpp"
#include "emulator/report.hpp"
#include "picture/raster.hpp"

namespace epd::emulator {

/// A board with a panel on it, seen from the wire. It starts with white glass and noise in RAM.
/// Whatever looks at it first brings it up to the clock's time, so few members are const.
class Emulator final : public Bus {
public:
    Emulator(Model model, Clock& clock, const Quirks& quirks = {});
    ~Emulator() override;

    void command(std::uint8_t code) override;
    void data(ByteSpan bytes) override;
    void read(std::span<std::uint8_t> bytes) override;
    void select(ChipSet chips) override;
    void hold(bool held) override;
    void send(ByteSpan bytes, bool ends) override;
    void receive(std::span<std::uint8_t> bytes, bool ends) override;
    void set_speed(std::uint32_t write_hz, std::uint32_t read_hz) override;
    void set_reset(Level level) override;
    void set_power(bool on) override;
    void delay(Duration duration) override;
    Level busy() override;
    bool await_edge(Duration timeout) override;
    std::string busy_line() const override;

    const Model& model() const;
    /// Both may be changed at any time, and hold from the next call on.
    Quirks& quirks();
    Faults& faults();
    /// apply_setting() on those two.
    void set(std::string_view setting);
    /// The panel loses power for a moment.
    void cut_power();

    /// When BUSY or the glass may next change if the host does nothing.
    std::optional<Time> next_change();
    /// Lets the clock run until the chip has finished what it is doing.
    void settle();
    /// Waits as a host does, by the line. A wait that cannot end is reported and skipped.
    void wait_until_idle();
    /// For a replay: the next read gave this. An IT8951 takes its firmware's facts from that, and
    /// finishes its work if the reply says that it has.
    void foresee(ByteSpan reply);
    void warn(const std::string& text);
    /// Ends the command in progress, so that missing data is noticed.
    void end_command();
    /// Likewise, and checks what must not be left as it is when a host has finished.
    void conclude();

    /// Changes when a refresh ends.
    const Frame& glass();
    bool asleep();
    bool drive_voltage_on();
    /// In a refresh or any other BUSY period, whatever the line says.
    bool working();

    const Report& report();
    /// Starts a new report, with the counters at zero.
    void clear_report();
    /// Put before each violation and warning from now on, such as a trace's "line 12".
    void set_place(std::string place);

    /// The chip and the glass, once settled. Quirks, faults and the report are not part of it.
    std::string save();
    /// Fails when `state` is not from save() on the same model.
    void restore(std::string_view state);

private:
    struct Board;
    std::unique_ptr<Board> board_;
};

}  // namespace epd::emulator
