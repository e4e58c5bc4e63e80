// SPDX-License-Identifier: MIT
#include "emulator/replay.hpp"

#include <fmt/core.h>

namespace epd::emulator {
namespace {

/// For a trace that does not say how long RES# is low.
constexpr Duration usual_reset_pulse = 2ms;

void play(const TraceEvent& event, Emulator& emulator, Bus& bus) {
    switch (event.kind) {
    case TraceEvent::Kind::Reset:
        bus.set_reset(Level::Low);
        bus.delay(event.duration > 0us ? event.duration : usual_reset_pulse);
        bus.set_reset(Level::High);
        break;
    case TraceEvent::Kind::Command:
        bus.command(event.bytes.front());
        break;
    case TraceEvent::Kind::Data:
        bus.data(event.bytes);
        break;
    case TraceEvent::Kind::Read: {
        Bytes reply(event.bytes.size());
        bus.read(reply);
        break;
    }
    case TraceEvent::Kind::Wait:
        emulator.wait_until_idle();
        bus.note_wait();
        break;
    case TraceEvent::Kind::Delay:
        bus.delay(event.duration);
        break;
    }
}

}  // namespace

void replay(const Trace& trace, Emulator& emulator, Bus& bus) {
    const auto point_at = [&](int line) { emulator.set_place(fmt::format("line {}", line)); };
    int command_line = 0;
    const auto end_command = [&] {
        point_at(command_line);
        emulator.end_command();
    };
    // A trace does not record the PWR line.
    emulator.set_power(true);
    for (const TraceEvent& event : trace) {
        if (event.kind == TraceEvent::Kind::Command || event.kind == TraceEvent::Kind::Reset) {
            end_command();
            command_line = event.line;
        }
        point_at(event.line);
        play(event, emulator, bus);
    }
    end_command();
    emulator.conclude();
    emulator.set_place({});
    emulator.settle();
}

}  // namespace epd::emulator
