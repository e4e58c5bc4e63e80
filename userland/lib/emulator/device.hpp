// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>

#include "base/ranges.hpp"
#include "bus/bus.hpp"
#include "emulator/facts.hpp"
#include "emulator/glass.hpp"
#include "emulator/log.hpp"
#include "emulator/model.hpp"
#include "emulator/quirks.hpp"

namespace epd::emulator {

/// What the chips of a panel share with each other, and with the board that they sit on.
struct Surroundings {
    Quirks quirks;
    Noise noise;
    Time now;
    Faults faults;
    Log log;
};

/// One chip's place in those.
struct Bench {
    /// Of its own part of the glass, in the order of its sources and gates.
    Model model;
    const ChipFacts& facts;
    Glass glass;
    Surroundings& around;
    std::size_t index = 0;
    /// Where that part lies, if there are others.
    std::optional<Rect> place;
};

/// What is at the far end of the wires. It hears only transfers that arrive.
class Device {
public:
    virtual ~Device() = default;

    virtual void command(std::uint8_t code) = 0;
    virtual void data(ByteSpan bytes) = 0;
    virtual void read(std::span<std::uint8_t> bytes) = 0;
    virtual void select(ChipSet /*chips*/) {}
    virtual void hold(bool /*held*/) {}

    /// A chip with D/C finds that line low.
    virtual void send(ByteSpan bytes) {
        for (const std::uint8_t code : bytes) {
            command(code);
        }
    }
    /// It has no MISO.
    virtual void receive(std::span<std::uint8_t> bytes) { ranges::fill(bytes, 0); }
    virtual void end_frame() {}
    /// Takes note of what a trace says that the next read gave. True if that shows its work done.
    virtual bool foresee(ByteSpan /*reply*/) { return false; }

    /// Checks the length of the command in progress, which takes no more data. Among several chips
    /// that is done for the selected ones.
    virtual void end_command() = 0;
    /// Lets the command in progress go unchecked, because the bus broke and not the host.
    virtual void pardon_command() = 0;
    /// The host has nothing more to send.
    virtual void conclude() {}

    virtual void enter_reset() = 0;
    virtual void leave_reset() = 0;
    virtual void lose_power() = 0;

    /// Ends the work that is due by now.
    virtual void catch_up() = 0;
    virtual std::optional<Time> next_change() const = 0;
    virtual Level busy_level() const = 0;
    virtual bool busy_asserted() const = 0;
    virtual bool working() const = 0;
    virtual bool asleep() const = 0;
    virtual bool drive_voltage_on() const = 0;

    /// Only between commands, with no work in progress.
    virtual void keep(Archive& archive) = 0;
};

std::unique_ptr<Device> make_solomon(Bench& bench);
std::unique_ptr<Device> make_two_plane_ultrachip(Bench& bench);
std::unique_ptr<Device> make_colour_ultrachip(Bench& bench);
std::unique_ptr<Device> make_it8951(Bench& bench);

}  // namespace epd::emulator
