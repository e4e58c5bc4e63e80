// SPDX-License-Identifier: MIT
#include "emulator/replay.hpp"

#include <algorithm>

#include "base/format.hpp"

namespace epd::emulator {
namespace {

/// For a trace that does not say how long RES# is low.
constexpr Duration usual_reset_pulse = 2ms;

/// `reply` is what the trace says that the frame's last bytes read, or empty.
void play_frame(const TraceEvent& frame, ByteSpan reply, Emulator& emulator, Bus& bus) {
    const ByteSpan sent = ByteSpan(frame.bytes).first(frame.bytes.size() - reply.size());
    emulator.foresee(reply);
    std::size_t done = 0;
    for (std::size_t at = 0; at <= sent.size() && at < 32 && frame.waits >> at != 0; ++at) {
        if ((frame.waits >> at & 1) != 0) {
            bus.send(sent.subspan(done, at - done), false);
            done = at;
            emulator.wait_until_idle();
            bus.note_wait();
        }
    }
    bus.send(sent.subspan(done), reply.empty());
    if (!reply.empty()) {
        Bytes ours(reply.size());
        bus.receive(ours, true);
        if (!std::ranges::equal(ours, reply)) {
            emulator.warn("a reply is not what the emulated chip gives");
        }
    }
}

void play(const TraceEvent& event, ByteSpan reply, Emulator& emulator, Bus& bus) {
    switch (event.kind) {
    case TraceEvent::Kind::Reset:
        bus.set_reset(Level::Low);
        bus.delay(event.duration > 0us ? event.duration : usual_reset_pulse);
        bus.set_reset(Level::High);
        break;
    case TraceEvent::Kind::Command:
        // A trace does not show the chip select rise, but no driver could do without that.
        bus.hold(false);
        bus.hold(true);
        bus.command(event.bytes.front());
        break;
    case TraceEvent::Kind::Data:
        bus.data(event.bytes);
        break;
    case TraceEvent::Kind::Read: {
        Bytes read(event.bytes.size());
        bus.read(read);
        break;
    }
    case TraceEvent::Kind::Wait:
        emulator.wait_until_idle();
        bus.note_wait();
        break;
    case TraceEvent::Kind::Delay:
        bus.delay(event.duration);
        break;
    case TraceEvent::Kind::Select:
        bus.select(event.bytes.front());
        break;
    case TraceEvent::Kind::Framed:
        play_frame(event, reply, emulator, bus);
        break;
    case TraceEvent::Kind::Reply:
        break;
    }
}

}  // namespace

void replay(const Trace& trace, Emulator& emulator, Bus& bus) {
    const auto point_at = [&](int line) { emulator.set_place(formatted("line {}", line)); };
    int command_line = 0;
    const auto end_command = [&] {
        point_at(command_line);
        emulator.end_command();
    };
    // A trace does not record the PWR line.
    emulator.set_power(true);
    for (std::size_t i = 0; i < trace.size(); ++i) {
        const TraceEvent& event = trace[i];
        const bool answered = i + 1 < trace.size() && trace[i + 1].kind == TraceEvent::Kind::Reply;
        if (event.kind == TraceEvent::Kind::Command || event.kind == TraceEvent::Kind::Reset) {
            end_command();
            command_line = event.line;
        }
        point_at(event.line);
        play(event, answered ? ByteSpan(trace[i + 1].bytes) : ByteSpan(), emulator, bus);
    }
    bus.hold(false);
    end_command();
    emulator.conclude();
    emulator.set_place({});
    emulator.settle();
}

}  // namespace epd::emulator
